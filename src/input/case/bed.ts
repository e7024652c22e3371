import type { CellBed, PermeableBed } from '../../model/case.js';
import { placeTolerance, type Domain } from '../../model/domain.js';
import { readCell, type BedCell } from './cell.js';
import { AXES } from './domain.js';
import type { BedPlace } from './gridded-permeability.js';
import { readPermeability } from './permeability.js';
import type { CaseDescription } from './schema.js';
import type { Path, Values } from './values.js';

type Given = NonNullable<CaseDescription['bed']>;

function readTop(given: Given, domain: Domain, values: Values): number | undefined {
  if (domain.kind === 'boxes' && given.tag !== undefined)
    throw values.fault(['bed', 'tag'], 'only a mesh has tags. Leave it out');
  if (domain.kind === 'boxes' && given.top !== undefined) return values.number(given.top, ['bed', 'top'], 'length');
  if (domain.kind === 'boxes') throw values.fault(['bed', 'top'], "is missing. Give the height of the bed's top");
  if (given.top !== undefined) throw values.fault(['bed', 'top'], "the mesh's regions place the bed. Leave it out");
  return undefined;
}

/** The bed may fill the domain, but its `surface` cannot lie outside. */
function checkSurface(surface: number, domain: Domain, values: Values): void {
  const up = values.dimension - 1;
  const [low, high] = [domain.bounds.low[up], domain.bounds.high[up]];
  if (surface > low + placeTolerance(domain) && surface <= high + placeTolerance(domain)) return;
  const place = `${AXES[up]} = ${Number(surface.toPrecision(12))}`;
  throw values.fault(
    ['bed', 'top'],
    `the bed's surface, at ${place}, is outside the domain, which runs from ${low} to ${high}. Move it inside`,
  );
}

/** A bed whose K is known only once its cells are solved. */
export interface CellMap {
  cells: { cell: BedCell; bed: Omit<CellBed, 'top'> }[];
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
  given: Given,
  folder: string,
  values: Values,
  path: Path,
): Promise<CellMap['cells'][number]> {
  const { cell, grains, headroom, dimension, length } = await readCell(given, folder, values, path);
  if (dimension !== values.dimension)
    throw values.fault(path, `it is ${dimension}D, and the domain is ${values.dimension}D. Give a cell to match`);
  // The scale of an image is that of its file's voxels, however they are binned.
  const bin = given.image?.bin ?? 1;
  const scale = given.scale === undefined ? length : bin * values.positive(given.scale, ['bed', 'scale'], 'length');
  if (scale === null) throw values.fault(['bed', 'scale'], 'is missing. Give the length of one cell unit');
  return { cell, bed: { kind: 'cell', grains, headroom, scale } };
}

async function readPermeableBed(given: Given, place: BedPlace, values: Values): Promise<ReadBed> {
  const { permeability: written } = given;
  if (written === undefined) throw values.fault(['bed'], 'give its "cell" or its "permeability"');
  const K: typeof written = typeof written === 'string' && FILE_NAME.test(written) ? { file: written } : written;
  const isGrid = typeof K === 'object' && !Array.isArray(K);
  const stray = (['scale', 'image'] as const).find((key) => given[key] !== undefined && !(isGrid && K.cells));
  if (stray) throw values.fault(['bed', stray], 'only a cell takes it. Leave it out');
  if (place.top !== undefined) checkSurface(place.top, place.domain, values);
  const common = { kind: 'permeability', top: place.top } as const;
  if (!isGrid) return { bed: { ...common, ...readPermeability(K, values) } };

  const { readGrid, bedOfValues, bedOfCells } = await import('./gridded-permeability.js');
  const grid = await readGrid(K, place, values);
  if (!K.cells) return { bed: { ...common, ...bedOfValues(grid, K, values) } };
  const ofTensors = bedOfCells(grid, K, values);
  const cellMap: CellMap = { cells: [], bedOf: (tensors) => ({ ...common, ...ofTensors(tensors) }) };
  for (const [k, cell] of K.cells.entries())
    cellMap.cells.push(
      await readScaledCell({ ...given, cell }, place.folder, values, ['bed', 'permeability', 'cells', k]),
    );
  return { bed: cellMap.bedOf([]), cellMap };
}

export async function readBed(given: Given, domain: Domain, folder: string, values: Values): Promise<ReadBed> {
  const top = readTop(given, domain, values);
  if (given.cell === undefined) return readPermeableBed(given, { domain, top, folder }, values);
  if (given.permeability !== undefined) throw values.fault(['bed'], 'give "cell" or "permeability", not both');
  const { cell, bed } = await readScaledCell(given, folder, values, ['bed', 'cell']);
  if (top !== undefined) checkSurface(top - bed.scale * bed.headroom, domain, values);
  return { bed: { ...bed, top }, cell };
}
