import vtkOutlineFilter from '@kitware/vtk.js/Filters/General/OutlineFilter.js';
import type vtkPolyData from '@kitware/vtk.js/Common/DataModel/PolyData.js';
import vtkImageData from '@kitware/vtk.js/Common/DataModel/ImageData.js';
import { sideLengths, type Box } from '../geometry/box.js';
import type { Triple } from '../geometry/pore-image.js';
import { paint, type ColourScale } from '../report/pictures/colours.js';
import { arrayOf, axesIn, sliceOf, type GridFields, type NamedArray } from '../geometry/grid-fields.js';
import { frameOf, pixelsFor, rasterise } from '../report/pictures/raster.js';
import { edgesBetweenRegions } from '../report/pictures/region-edges.js';
import { streamlines, voxelAt } from '../report/pictures/streamlines.js';
import { interfaceSurface, pointsOn, type Solid } from '../report/pictures/surfaces.js';
import { voxelise } from '../report/pictures/tetrahedra.js';
import type { SampledFields } from '../mesh/sampled.js';
import {
  actorOf,
  linesActor,
  pictureActor,
  rgbOf,
  trianglesActor,
  trianglesShape,
  tubesActor,
  type Actor,
} from './actors.js';
import { FOREIGN_FILE, type VtkFile } from './vtk-file.js';

/** One number for each point or voxel, and its colours. */
export interface Colouring {
  values: NamedArray['values'];
  scale: ColourScale;
}

/** The geometry of a file, on which its fields are drawn. */
export interface Sample extends Box {
  /** If it is a grid, with the one array `pore`. */
  grid?: GridFields;
  /** The surface between the fluid and the beds; in 2D, also the lines between beds. */
  interface?: Actor;
  /** A field of the file, at the sample's points or voxels. */
  read(name: string): Promise<NamedArray>;
  /** The whole of a flat sample; the outline of a volume. */
  body(colouring: Colouring): Actor;
  streamlines(velocity: NamedArray, colouring: Colouring): Actor | undefined;
}

const VTK_TRIANGLE = 5;
const VTK_QUADRATIC_TETRA = 24;
/** A 3D mesh is drawn from a grid with so many voxels along its longest side. */
const MESH_VOXELS = 96;
const LONGEST_TEXTURE = 4096;
const TRACED_PIXELS = 900;
const LINES_ACROSS = { flat: 30, volume: 14 };
const MOST_TUBES = 150;
const INTERFACE_COLOUR = '#c98a4b';

const longestSide = (frame: Box): number => Math.max(...sideLengths(frame));

function flatLines(picture: GridFields, name: string, frame: Box, { ink }: ColourScale): Actor {
  return linesActor(streamlines(picture, name, LINES_ACROSS.flat), 1e-3 * longestSide(frame), ink);
}

/** In a volume the solid is left clear, so that one sees through to the rest. */
export function sliceActor(grid: GridFields, normal: number, index: number, { values, scale }: Colouring): Actor {
  const data = [...grid.data, { name: 'shown', components: 1, values }];
  const slice = sliceOf({ ...grid, data }, normal, index, LONGEST_TEXTURE);
  const pore = arrayOf(slice, 'pore').values;
  const pixels = paint(scale, arrayOf(slice, 'shown').values, pore);
  const isFlat = grid.shape[2] === 1;
  if (!isFlat) pore.forEach((isPore, pixel) => (pixels[4 * pixel + 3] *= isPore));

  const place = isFlat ? 0 : grid.origin[normal] + (index + 0.5) * grid.spacing[normal];
  const corner = grid.origin.with(normal, place);
  const ends = axesIn(normal).map((axis) => corner.with(axis, corner[axis] + grid.shape[axis] * grid.spacing[axis]));
  return pictureActor(pixels, slice.shape, [corner, ...ends] as Triple[]);
}

function outlineActor({ shape, spacing, origin }: GridFields): Actor {
  // The bounds of an image reach half a voxel beyond its points.
  const box = vtkImageData.newInstance({
    origin: origin.map((start, axis) => start + spacing[axis] / 2) as Triple,
    spacing,
  });
  box.setDimensions(shape);
  const outline = vtkOutlineFilter.newInstance();
  outline.setInputData(box);
  const actor = actorOf(outline.getOutputData() as vtkPolyData);
  actor.getProperty().setColor(0.35, 0.38, 0.42);
  return actor;
}

function gridSample(grid: GridFields, read: Sample['read']): Sample {
  const { shape, spacing, origin } = grid;
  const isFlat = shape[2] === 1;
  const low = origin.slice(0, isFlat ? 2 : 3);
  const frame = { low, high: low.map((start, axis) => start + shape[axis] * spacing[axis]) };
  return {
    ...frame,
    grid,
    read,
    body: (colouring) => (isFlat ? sliceActor(grid, 2, 0, colouring) : outlineActor(grid)),
    streamlines(velocity, { values, scale }) {
      const flow = { ...grid, data: [...grid.data, velocity] };
      if (isFlat) return flatLines(flow, velocity.name, frame, scale);
      const lines = streamlines(flow, velocity.name, LINES_ACROSS.volume, MOST_TUBES);
      const shown = lines.flat().map((point) => values[voxelAt(grid, point)]);
      return lines.length > 0 ? tubesActor(lines, longestSide(frame) / 350, scale, shown) : undefined;
    },
  };
}

function meshSample(mesh: SampledFields, read: Sample['read']): Sample {
  const frame = frameOf(mesh);
  return {
    ...frame,
    read,
    body: ({ values, scale }) => trianglesActor(mesh, scale, values),
    streamlines(velocity, { scale }) {
      const flow = { ...mesh, data: [velocity] } as SampledFields;
      return flatLines(rasterise(flow, frame, pixelsFor(frame, TRACED_PIXELS)), velocity.name, frame, scale);
    },
  };
}

async function interfaceActor(file: VtkFile, solid: Solid): Promise<Actor | undefined> {
  if (!file.fields.some(({ name }) => name === 'region')) return undefined;
  const surface = interfaceSurface(solid, (await file.read('region')).values);
  if (surface.length === 0) return undefined;
  const actor = actorOf(trianglesShape({ points: pointsOn(solid, surface), triangles: [...surface.keys()] }), true);
  actor.getProperty().setColor(...rgbOf(INTERFACE_COLOUR));
  actor.getProperty().setAmbient(0.25);
  return actor;
}

/** A flat sample with its interface: at the height `level`, or else along the edges between its regions. */
async function withFlatInterface(sample: Sample, file: VtkFile, level?: number, mesh?: SampledFields): Promise<Sample> {
  if (sample.low.length === 3) return sample;
  const marks = ['bed', 'region'].find((wanted) => file.fields.some(({ name }) => name === wanted));
  const across = level === undefined ? [] : [[sample.low, sample.high].map(([x]) => [x, level])];
  const lines = mesh && marks ? edgesBetweenRegions(mesh, (await file.read(marks)).values) : across;
  if (lines.length === 0) return sample;
  const actor = linesActor(lines, 2e-3 * longestSide(sample), '#000000');
  actor.getProperty().setOpacity(1);
  actor.getProperty().setLineWidth(2);
  return { ...sample, interface: actor };
}

/** `level` is the height of the interface, if the file does not mark its regions. */
export async function readSample(file: VtkFile, level?: number): Promise<Sample> {
  if (file.grid)
    return withFlatInterface(gridSample({ ...file.grid, data: [await file.read('pore')] }, file.read), file, level);
  const arrays = await Promise.all(['points', 'connectivity', 'types'].map(file.read));
  const [points, cells, types] = arrays.map(({ values }) => values) as [Float64Array, Int32Array, Uint8Array];
  if (types.every((type) => type === VTK_TRIANGLE)) {
    const mesh = { points, triangles: cells, data: [] };
    return withFlatInterface(meshSample(mesh, file.read), file, level, mesh);
  }
  if (types.some((type) => type !== VTK_QUADRATIC_TETRA)) throw new Error(FOREIGN_FILE);
  const { grid, resample } = voxelise(points, cells, MESH_VOXELS);
  const sample = gridSample(grid, async (name) => resample(await file.read(name)));
  return { ...sample, interface: await interfaceActor(file, { points, tetrahedra: cells }) };
}
