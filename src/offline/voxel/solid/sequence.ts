// Tensors without a unit, from ever finer grids of a cell with exact shapes. Their errors follow from the sequence alone.
import { option } from '../../../base/option-names.js';
import { voxelCount } from '../../../geometry/pore-image.js';
import type { SolidCell } from '../../../geometry/solid-field.js';
import type { Run } from '../flow/run.js';
import { type Failure, type GridTensor, isFailure, type Outcome } from '../grid-tensors.js';
import { errorOf, type GridValue, ZERO } from '../grid-value.js';
import { estimateMemory } from '../memory.js';
import { type Division, divisionsOf } from './division.js';
import { fit, FITTED_GRIDS, SEEN_WIDTH, worstError, plateMargin } from './limit.js';

/** The voxels of a grid that takes seconds. A finer one is tried only if it promises success. */
const QUICK_VOXELS = 80_000;

export interface SequenceProblem {
  /** Those of the tensors, for messages. */
  names: string[];
  tolerance: number;
  /** The order at which the error is taken to fall, between 1 and 2. */
  order: number;
  /** The error of the limit, over the difference between the limits for the orders 1 and 2. */
  margin: number;
  /** Limits on a grid. */
  mostVoxels: number;
  bytesPerVoxel: number;
  /** The axes along which a zero only means that the grid shuts a narrow passage. */
  openAxes?: number[];
  /** The tensors with these numbers on one grid, each by one rule or by two. */
  solve(division: Division, wanted: number[]): (GridTensor[] | Failure)[];
}

interface Term {
  voxel: number;
  rules: GridTensor[];
}

function limitOfEntry(voxels: number[], entries: GridValue[], { order, margin }: SequenceProblem): GridValue {
  const last = entries[entries.length - 1];
  if (last.value === 0 && errorOf(last) === 0) return ZERO;
  const finest = voxels[voxels.length - 1];
  const limitAt = (power: number): GridValue =>
    fit(
      voxels.map((voxel) => (voxel / finest) ** power),
      entries,
      0,
    );
  const limit = limitAt(order);
  return { ...limit, grid: margin * Math.abs(limitAt(1).value - limitAt(2).value) + 2 * limit.grid };
}

/**
 * The better of two estimates, with an error that reaches well into that of the other. Where they stay apart, the grids miss
 * a thin wall, or converge slowly at a contact.
 */
function reconciled(a: GridValue, b: GridValue): GridValue {
  const difference = Math.abs(a.value - b.value);
  // A rule that finds the way blocked has no error of its own, and cannot vouch for that.
  const [better, other] = a === ZERO || (b !== ZERO && errorOf(b) < errorOf(a)) ? [b, a] : [a, b];
  return { ...better, grid: Math.max(better.grid, difference - errorOf(other) / 2) };
}

function limitOf(terms: Term[], problem: SequenceProblem, cell: SolidCell): GridTensor {
  const fitted = terms.slice(-FITTED_GRIDS);
  const voxels = fitted.map(({ voxel }) => voxel);
  const { rules } = fitted[fitted.length - 1];
  const limitAt = (i: number, j: number): GridValue =>
    rules
      .map((_, rule) =>
        limitOfEntry(
          voxels,
          fitted.map((term) => term.rules[rule][i][j] ?? ZERO),
          problem,
        ),
      )
      .reduce(reconciled);
  const margin = plateMargin(cell, voxels[0]);
  const widened = (limit: GridValue): GridValue => ({ ...limit, grid: margin * limit.grid });
  return rules[0].map((row, i) => row.map((entry, j) => entry && widened(limitAt(i, j))));
}

/** The grids that fit, from the first that misses no grain. If too few do that, the finest. */
function usableDivisions(run: Run, cell: SolidCell, problem: SequenceProblem): Division[] {
  const fitting = divisionsOf(cell.size, cell.uniformAxes.slice(0, 2)).filter(({ shape }) => {
    const voxels = voxelCount(shape);
    return voxels <= problem.mostVoxels && estimateMemory(shape, voxels, { bytesPerPore: problem.bytesPerVoxel }).fits;
  });
  const seeing = fitting.filter(({ unit }) => cell.narrowest >= SEEN_WIDTH * unit);
  if (seeing.length >= FITTED_GRIDS) return seeing;
  if (seeing.length < 2)
    run.fail(
      `The grids for ${problem.names[0]} are too coarse for the thinnest of the solids, so the errors given may be far too low.`,
    );
  return fitting.slice(-FITTED_GRIDS);
}

/** Each tensor for a vanishing voxel. The grids are refined until it meets the tolerance, or plainly cannot. */
export function solveSequence(run: Run, cell: SolidCell, problem: SequenceProblem): Outcome[] {
  const { names, tolerance, openAxes = [] } = problem;
  const divisions = usableDivisions(run, cell, problem);
  const terms = names.map((): Term[] => []);
  const outcomes = names.map((): Outcome => ({ cause: 'too few grids give it.' }));

  /** Takes in what a grid gave for a tensor. Says whether a finer grid is wanted for it. */
  function takeIn(number: number, division: Division, found: GridTensor[] | Failure): boolean {
    const finest = divisions[divisions.length - 1];
    const isSlow = voxelCount(division.shape) > QUICK_VOXELS;
    if (isFailure(found)) {
      [terms[number], outcomes[number]] = [[], found];
      return !found.isFinal && !isSlow;
    }
    const count = terms[number].push({ voxel: division.unit, rules: found });
    if (count < (division === finest ? FITTED_GRIDS - 1 : FITTED_GRIDS)) return true;
    const limit = (outcomes[number] = limitOf(terms[number], problem, cell));
    const isShut = openAxes.some((axis) => limit[axis][axis]?.value === 0);
    const error = worstError({ dimensionless: limit });
    if (error <= tolerance && !isShut) return false;
    // An error of half the value means a narrow gap, and falls fast once that is resolved.
    const isHopeless = isSlow && error < 0.5 && error * (finest.unit / division.unit) ** 2 > tolerance;
    if (division !== finest && !isHopeless) return true;
    const problemText = isShut
      ? 'shuts a narrow passage, so a value of 0 is too low'
      : `leaves an error of ${error.toExponential(1)}, which is above the tolerance: raise ${option('tol')}`;
    run.fail(`For ${names[number]}, a grid of ${division.shape.join('×')} voxels ${problemText}.`);
    return false;
  }

  let wanted = names.map((_, number) => number);
  for (const division of divisions) {
    if (wanted.length === 0) break;
    const found = problem.solve(division, wanted);
    wanted = wanted.filter((number, k) => takeIn(number, division, found[k]));
  }
  return outcomes;
}
