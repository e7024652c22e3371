// Random cells with awkward contacts, each against a copy of itself that is moved sideways and solved more finely.
import { computeCell, InputError } from '../../src/index.js';
import { hardCell } from '../hard-cells.js';
import { listed } from '../plane-references.js';
import type { Check } from './check.js';

const COUNT = Number(process.env.HARD_CELLS ?? 1000);

function movedSideways({ size, solids }, distance: number) {
  const move = ([x, y]) => [x + distance, y];
  const moved = (solid) => (solid.center ? { center: move(solid.center) } : { vertices: solid.vertices.map(move) });
  return { size, solids: solids.map((solid) => ({ ...solid, ...moved(solid) })) };
}

async function verdictOn(seed: number): Promise<'right' | 'wrong' | 'refused' | 'unconverged'> {
  const cell = hardCell(seed);
  try {
    const result = await computeCell(cell, { tol: 1e-2 });
    const copy = await computeCell(movedSideways(cell, 0.3137), { tol: 1e-3 });
    const [ours, theirs] = [result, copy].map((each) => listed(each, 'value'));
    const [ourErrors, theirErrors] = [result, copy].map((each) => listed(each, 'error'));
    if (ours.some((value, i) => !(Math.abs(value - theirs[i]) <= ourErrors[i] + theirErrors[i]))) return 'wrong';
    return result.converged ? 'right' : 'unconverged';
  } catch (error) {
    if (error instanceof InputError) return 'refused';
    throw error;
  }
}

export async function* hardCells(): AsyncIterable<Check> {
  const seeds = { right: [], wrong: [], refused: [], unconverged: [] };
  for (let seed = 1; seed <= COUNT; seed++) seeds[await verdictOn(seed)].push(seed);
  const row = (what: string, found: number[], most: number): Check => ({
    kind: 'consistency',
    source: 'A shifted copy',
    quantity: `${what}, of ${COUNT} awkward cells${found.length > 0 ? ` (seeds ${found.join(', ')})` : ''}`,
    expected: most,
    ours: found.length,
    tolerance: 0,
    bound: 'at most',
  });
  yield row('outside their error estimate', seeds.wrong, 0);
  yield row('refused or not converged', [...seeds.refused, ...seeds.unconverged], Math.ceil(COUNT / 100) - 1);
}
