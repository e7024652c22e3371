import { isAbsolute, join } from 'node:path';
import type { CellBed, PermeableBed } from '../../geometry/case/case.js';
import { placeTolerance, type Domain } from '../../geometry/case/domain.js';
import { grainsOf } from '../../geometry/plane/cell.js';
import { parseCell, type CellDescription } from '../cell-file.js';
import type { CellResult } from '../cell-result.js';
import { readDocument } from '../document.js';
import { AXES } from './domain.js';
import { readPermeability } from './permeability.js';
import type { CaseDescription } from './schema.js';
import type { Values } from './values.js';

type Given = NonNullable<CaseDescription['bed']>;

/** Where the coefficients of a bed of cells come from. */
export interface CellSource {
  /** What messages call it. */
  name: string;
  description: CellDescription;
  /** If the case names a stored result. */
  stored?: CellResult;
}

/** A path in a case file is relative to that file. */
export const pathFrom = (folder: string, path: string): string => (isAbsolute(path) ? path : join(folder, path));

async function readCellSource(cell: NonNullable<Given['cell']>, folder: string, values: Values): Promise<CellSource> {
  const name = typeof cell === 'string' ? pathFrom(folder, cell) : `${values.source}: bed.cell`;
  const document = typeof cell === 'string' ? await readDocument(name) : cell;
  const stored = document as CellResult | null;
  if (stored?.format !== 'interstice/cell-result') return { name, description: document as CellDescription };
  return { name, description: stored.input?.cell as CellDescription, stored };
}

function readTop(given: Given, domain: Domain, values: Values): number | undefined {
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

export async function readBed(
  given: Given,
  domain: Domain,
  folder: string,
  values: Values,
): Promise<{ bed: CellBed | PermeableBed; cell?: CellSource }> {
  const top = readTop(given, domain, values);
  if (given.cell === undefined) {
    if (given.permeability === undefined) throw values.fault(['bed'], 'give its "cell" or its "permeability"');
    if (given.scale !== undefined) throw values.fault(['bed', 'scale'], 'only a cell has a scale. Leave it out');
    if (top !== undefined) checkSurface(top, domain, values);
    return { bed: { kind: 'permeability', permeability: readPermeability(given.permeability, values), top } };
  }
  if (given.permeability !== undefined) throw values.fault(['bed'], 'give "cell" or "permeability", not both');

  const source = await readCellSource(given.cell, folder, values);
  const { cell, length } = parseCell(source.description, source.name);
  const scale = given.scale === undefined ? length : values.positive(given.scale, ['bed', 'scale'], 'length');
  if (scale === null) throw values.fault(['bed', 'scale'], 'is missing. Give the length of one cell unit');
  if (top !== undefined) {
    const grainTop = grainsOf(cell).reduce((highest, { box }) => Math.max(highest, box.high[1]), -Infinity);
    checkSurface(top + scale * (grainTop - cell.size[1]), domain, values);
  }
  return { bed: { kind: 'cell', grains: { kind: 'shapes', cell }, scale, top }, cell: source };
}
