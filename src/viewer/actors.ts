import vtkDataArray from '@kitware/vtk.js/Common/Core/DataArray.js';
import vtkImageData from '@kitware/vtk.js/Common/DataModel/ImageData.js';
import vtkPolyData from '@kitware/vtk.js/Common/DataModel/PolyData.js';
import vtkTubeFilter from '@kitware/vtk.js/Filters/General/TubeFilter.js';
import vtkPlaneSource from '@kitware/vtk.js/Filters/Sources/PlaneSource.js';
import vtkActor from '@kitware/vtk.js/Rendering/Core/Actor.js';
import vtkColorTransferFunction from '@kitware/vtk.js/Rendering/Core/ColorTransferFunction.js';
import vtkMapper from '@kitware/vtk.js/Rendering/Core/Mapper.js';
import vtkTexture from '@kitware/vtk.js/Rendering/Core/Texture.js';
import type { Triple } from '../geometry/pore-image.js';
import { channelsOf, placeOn, type ColourScale } from '../report/pictures/colours.js';
import type { Streamline } from '../report/pictures/streamlines.js';

export type Actor = vtkActor;

export const rgbOf = (colour: string): Triple => channelsOf(colour).map((channel) => channel / 255) as Triple;

/** An actor for a shape. By default it is unlit, so that a colour is exactly that of the bar. */
export function actorOf(shape: vtkPolyData, isLit = false): Actor {
  const mapper = vtkMapper.newInstance();
  mapper.setInputData(shape);
  const actor = vtkActor.newInstance();
  actor.setMapper(mapper);
  actor.getProperty().setLighting(isLit);
  return actor;
}

/** `cells` holds each cell's count of points, and then their numbers. */
function polyData(points: ArrayLike<number>, cells: ArrayLike<number>, kind: 'getPolys' | 'getLines'): vtkPolyData {
  const shape = vtkPolyData.newInstance();
  shape.getPoints().setData(Float32Array.from(points), 3);
  shape[kind]().setData(Uint32Array.from(cells));
  return shape;
}

function withValues(shape: vtkPolyData, scale: ColourScale, values: ArrayLike<number>): vtkPolyData {
  const places = Float32Array.from(values, (value) => placeOn(scale, value));
  shape.getPointData().setScalars(vtkDataArray.newInstance({ name: 'place', values: places }));
  return shape;
}

function coloured(actor: Actor, { colours }: ColourScale): Actor {
  const table = vtkColorTransferFunction.newInstance();
  colours.forEach((colour, i) => table.addRGBPoint(i / (colours.length - 1), ...rgbOf(colour)));
  const mapper = actor.getMapper() as vtkMapper;
  mapper.setLookupTable(table);
  mapper.setInterpolateScalarsBeforeMapping(true);
  return actor;
}

interface Triangles {
  points: ArrayLike<number>;
  triangles: ArrayLike<number>;
}

export function trianglesShape({ points, triangles }: Triangles): vtkPolyData {
  const cells = new Uint32Array((4 * triangles.length) / 3).map((_, i) => (i % 4 ? triangles[i - 1 - (i >> 2)] : 3));
  return polyData(points, cells, 'getPolys');
}

export function trianglesActor(mesh: Triangles, scale: ColourScale, values: ArrayLike<number>): Actor {
  return coloured(actorOf(withValues(trianglesShape(mesh), scale, values)), scale);
}

function polylines(lines: Streamline[]): vtkPolyData {
  let next = 0;
  const cells = lines.flatMap((line) => [line.length, ...line.map(() => next++)]);
  return polyData(lines.flat(2), cells, 'getLines');
}

/** Lines, a little in front of a flat picture. */
export function linesActor(lines: Streamline[], height: number, ink: string): Actor {
  const actor = actorOf(polylines(lines.map((line) => line.map(([x, y]) => [x, y, height]))));
  actor.getProperty().setColor(...rgbOf(ink));
  actor.getProperty().setOpacity(0.75);
  return actor;
}

export function tubesActor(lines: Streamline[], radius: number, scale: ColourScale, values: number[]): Actor {
  const tubes = vtkTubeFilter.newInstance({ radius, numberOfSides: 6 });
  tubes.setInputData(withValues(polylines(lines), scale, values));
  const shape = tubes.getOutputData() as vtkPolyData;
  shape.getPointData().setActiveScalars('place');
  const actor = coloured(actorOf(shape, true), scale);
  actor.getProperty().setAmbient(0.35);
  actor.getProperty().setDiffuse(0.7);
  return actor;
}

/** Pixels of red, green, blue and opacity, on the rectangle with a corner at `origin` and its neighbours. */
export function pictureActor(pixels: Uint8Array, [width, height]: number[], [origin, point1, point2]: Triple[]): Actor {
  const image = vtkImageData.newInstance();
  image.setDimensions(width, height, 1);
  image.getPointData().setScalars(vtkDataArray.newInstance({ values: pixels, numberOfComponents: 4 }));
  const texture = vtkTexture.newInstance();
  texture.setInputData(image);
  const plane = vtkPlaneSource.newInstance({ origin, point1, point2, xResolution: 1, yResolution: 1 });
  const actor = actorOf(plane.getOutputData() as vtkPolyData);
  actor.addTexture(texture);
  actor.setForceOpaque(true);
  return actor;
}
