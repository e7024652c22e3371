// What a bed is made of: a cell, a permeability, or a map of cells.
import { isGrdecl } from '../../io/grdecl/keywords.js';
import { identity } from '../../linalg/small-matrix.js';
import { uniform, type CellBed, type FlowCase, type PermeableBed } from '../../model/case.js';
import type { BedEntry } from './bed-list.js';
import { checkSurface, readCellAxes, type BedPlace } from './bed-place.js';
import { readCell, type BedCell } from './cell.js';
import { readPermeability, type MeasureOfK } from './permeability.js';
import type { Path } from './values.js';

/** A bed whose K is known only once its cells are solved. */
export interface CellMap {
  cells: { cell: BedCell; bed: CellBed }[];
  /** Takes the K of each cell, row by row and in the case's units. */
  bedOf(tensors: number[][]): PermeableBed;
}

export interface ReadBed {
  bed: CellBed | PermeableBed;
  cell?: BedCell;
  cellMap?: CellMap;
}

/** No formula ends like this. */
const FILE_NAME = /\.[a-z]{3,6}$/i;

async function readScaledCell(
  entry: BedEntry,
  { top, folder, domain }: BedPlace,
  path: Path,
): Promise<CellMap['cells'][number]> {
  const { given, isListed, values } = entry;
  const { cell, grains, headroom, dimension, length } = await readCell(given, folder, values, path);
  if (dimension < values.dimension) throw values.error(path, 'it is 2D, and the domain is 3D. Give a cell to match');
  // The scale of an image is that of its file's voxels, however they are binned.
  const bin = given.image?.bin ?? 1;
  const scale = given.scale === undefined ? length : bin * values.positive(given.scale, ['bed', 'scale'], 'length');
  if (scale === null) throw values.error(['bed', 'scale'], 'is missing. Give the length of one cell unit');
  const axes = readCellAxes(entry, dimension, domain);
  const firstAxis = domain.kind === 'mesh' ? given.firstAxis : undefined;
  const isUpright = axes[values.dimension - 1][dimension - 1] === 1;
  const facesInterface = given.firstAxis
    ? firstAxis !== undefined
    : !isListed && isUpright && given.angle === undefined;
  // A cell that is not upright stands in no rows, so `top` is that of its grains.
  return {
    cell,
    bed: { kind: 'cell', grains, headroom: isUpright ? headroom : 0, scale, top, axes, facesInterface, firstAxis },
  };
}

async function readPermeableBed(entry: BedEntry, place: BedPlace, measure: MeasureOfK): Promise<ReadBed> {
  const { given, values } = entry;
  const written = given.permeability ?? given.conductivity;
  if (written === undefined) throw values.error(['bed'], 'give its "cell", its "permeability" or its "conductivity"');
  const K: typeof written = typeof written === 'string' && FILE_NAME.test(written) ? { file: written } : written;
  const isGrid = typeof K === 'object' && !Array.isArray(K);
  if (isGrid && given.conductivity !== undefined && (K.cells ?? isGrdecl(K.file ?? '')))
    throw values.error(['bed', 'conductivity'], 'cells and GRDECL files hold a permeability. Give them under that key');
  const ofCells = ['scale', 'image', 'angle', 'about', 'firstAxis', 'plane'] as const;
  const stray = ofCells.find((key) => given[key] !== undefined && !(isGrid && K.cells));
  if (stray) throw values.error(['bed', stray], 'only a cell takes it. Leave it out');
  if (place.top !== undefined) checkSurface(place.top, place.domain, values);
  const common = { kind: 'permeability', top: place.top } as const;
  if (!isGrid) return { bed: { ...common, ...readPermeability(K, measure, values) } };

  const { readGrid, bedOfValues, bedOfCells } = await import('./gridded-permeability.js');
  const grid = await readGrid(K, place, values);
  if (!K.cells) return { bed: { ...common, ...bedOfValues(grid, K, measure, values) } };
  const ofTensors = bedOfCells(grid, K, values);
  const cellMap: CellMap = { cells: [], bedOf: (tensors) => ({ ...common, ...ofTensors(tensors) }) };
  for (const [k, cell] of K.cells.entries()) {
    const path = ['bed', 'permeability', 'cells', k];
    cellMap.cells.push(await readScaledCell({ ...entry, given: { ...given, cell } }, place, path));
  }
  return { bed: cellMap.bedOf([]), cellMap };
}

/** The result of a grid has a K in m², and no grains or interface coefficients. */
function upscaledBed(stored: CellMap['cells'][number], { values }: BedEntry, { top, domain }: BedPlace): ReadBed {
  if (stored.bed.scale !== 1) throw values.error(['bed', 'scale'], 'an upscaled K is in m² already. Leave it out');
  if (top !== undefined) checkSurface(top, domain, values);
  const bedOf: CellMap['bedOf'] = ([K = identity(values.dimension).flat()]) => ({
    kind: 'permeability',
    top,
    permeability: uniform(K),
    content: [JSON.stringify(K)],
  });
  return { bed: bedOf([]), cellMap: { cells: [stored], bedOf } };
}

export async function readBed(
  entry: BedEntry,
  place: BedPlace,
  { fluid, hydraulics }: Pick<FlowCase, 'fluid' | 'hydraulics'>,
): Promise<ReadBed> {
  const { given, values } = entry;
  const [first, second] = (['cell', 'permeability', 'conductivity'] as const).filter((key) => given[key] !== undefined);
  if (second) throw values.error(['bed'], `give "${first}" or "${second}", not both`);
  if (first === 'conductivity' && hydraulics) {
    const measure = {
      quantity: 'hydraulic conductivity',
      factor: fluid.viscosity / hydraulics.specificWeight,
    } as const;
    return readPermeableBed({ ...entry, values: values.forConductivity() }, place, measure);
  }
  if (first !== 'cell') return readPermeableBed(entry, place, { quantity: 'permeability', factor: 1 });
  const { cell, bed } = await readScaledCell(entry, place, ['bed', 'cell']);
  if ('stored' in cell && cell.stored.upscaling) return upscaledBed({ cell, bed }, entry, place);
  if (place.top !== undefined) checkSurface(place.top - bed.scale * bed.headroom, place.domain, values);
  return { bed, cell };
}
