import type { CellBed, PermeableBed } from '../../geometry/case/case.js';
import { placeTolerance, type Domain } from '../../geometry/case/domain.js';
import { readCell, type BedCell } from './cell.js';
import { AXES } from './domain.js';
import { readPermeability } from './permeability.js';
import type { CaseDescription } from './schema.js';
import type { Values } from './values.js';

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

export async function readBed(
  given: Given,
  domain: Domain,
  folder: string,
  values: Values,
): Promise<{ bed: CellBed | PermeableBed; cell?: BedCell }> {
  const top = readTop(given, domain, values);
  if (given.cell === undefined) {
    if (given.permeability === undefined) throw values.fault(['bed'], 'give its "cell" or its "permeability"');
    const stray = (['scale', 'image'] as const).find((key) => given[key] !== undefined);
    if (stray) throw values.fault(['bed', stray], 'only a cell takes it. Leave it out');
    if (top !== undefined) checkSurface(top, domain, values);
    return { bed: { kind: 'permeability', permeability: readPermeability(given.permeability, values), top } };
  }
  if (given.permeability !== undefined) throw values.fault(['bed'], 'give "cell" or "permeability", not both');

  const { cell, grains, headroom, dimension, length } = await readCell(given, folder, values);
  if (dimension !== values.dimension)
    throw values.fault(
      ['bed', 'cell'],
      `it is ${dimension}D, and the domain is ${values.dimension}D. Give a cell to match`,
    );
  const scale = given.scale === undefined ? length : values.positive(given.scale, ['bed', 'scale'], 'length');
  if (scale === null) throw values.fault(['bed', 'scale'], 'is missing. Give the length of one cell unit');
  if (top !== undefined) checkSurface(top - scale * headroom, domain, values);
  return { bed: { kind: 'cell', grains, headroom, scale, top }, cell };
}
