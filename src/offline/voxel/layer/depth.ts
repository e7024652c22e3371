import type { Triple } from '../../../geometry/pore-image.js';
import { type Bed, hasPressureJump } from './bed.js';
import { checkMemory, estimateMemory } from '../memory.js';
import { type GridValues, exact, lengthPower, plus, times } from '../grid-value.js';
import type { Run } from '../flow/run.js';
import { solveShear } from './shear.js';

/** In periods. A layer that is deeper still never ends. */
const MAX_DEPTH = 16;

/** The length against which the errors of the interface constants are judged. */
export function layerLength(constants: GridValues): number {
  const sizes = [...constants].map(([name, { value }]) => {
    const power = lengthPower(name);
    return power > 0 ? Math.abs(value) ** (1 / power) : 0;
  });
  return Math.max(...sizes);
}

/** The depth of a stripe that suffices, in voxels. */
export interface LayerDepth {
  depth: number;
  /** What a deeper stripe changes. Given once two grids have found the same depth, and then not measured again. */
  changes?: GridValues;
}

interface Comparison {
  /** Those of the deeper stripe, with the changes added to their errors. */
  constants: GridValues;
  changes: GridValues;
  isSettled: boolean;
}

function changesFrom(shallow: GridValues, deep: GridValues): GridValues {
  return new Map([...deep].map(([name, entry]) => [name, plus(entry, times(shallow.get(name) ?? entry, -1))]));
}

function compare(deep: GridValues, changes: GridValues, tolerance: number): Comparison {
  const length = layerLength(deep);
  const constants: GridValues = new Map();
  let isSettled = true;
  for (const [name, entry] of deep) {
    const change = changes.get(name) ?? exact(Infinity);
    const allowed = Math.max(tolerance * length ** lengthPower(name), entry.grid / 4);
    isSettled &&= Math.abs(change.value) <= allowed + change.solver;
    constants.set(name, { ...entry, solver: entry.solver + Math.abs(change.value) });
  }
  return { constants, changes, isSettled };
}

/** Voxels below the crest, and above it. */
type Stripe = [depth: number, height: number];

/** N, Ns and Q at the crest, in voxels. The stripe is doubled until they settle, from what a `coarser` grid found. */
export function solveBoundaryLayer(
  run: Run,
  bed: Bed,
  tolerance: number,
  coarser?: LayerDepth,
): LayerDepth & { constants: GridValues } {
  const { width, period } = bed;
  const tangential = run.axes.slice(0, -1);
  const groups = bed.isMirrored ? tangential.map((axis) => [axis]) : [tangential];
  // Above the bed, the longest wave dies as exp(−2π z / period).
  const stripeOf = (depth: number): Stripe => [depth, Math.max(3, Math.min(depth, Math.ceil(period.along)))];
  const sizeOf = ([depth, height]: Stripe): [Triple, number] => {
    const shape: Triple = run.axes.length === 2 ? [width[0], depth + height, 1] : [...width, depth + height];
    return [shape, Math.round(width[0] * width[1] * (bed.porosity * depth + height))];
  };
  const fits = (stripe: Stripe): boolean => estimateMemory(...sizeOf(stripe)).fits;

  const solved = new Map<string, GridValues>();
  function constantsOf(stripe: Stripe): GridValues {
    const solve = (axes: number[]): GridValues => solveShear(run, bed, ...stripe, axes, tolerance);
    const constants =
      solved.get(stripe.join()) ?? new Map(groups.flatMap((axes) => [...run.workspace.scope(() => solve(axes))]));
    solved.set(stripe.join(), constants);
    return constants;
  }

  /**
   * The stripes that must agree with one of this depth. Ns is the pressure of the pores that lead all the way down, and
   * only a whole period tells those from dead ends. That costs more, so it waits until a shallower stripe agrees.
   */
  function judgesOf(depth: number): Stripe[] {
    const doubled = stripeOf(2 * depth);
    const whole: Stripe = [period.down, doubled[1]];
    if (!hasPressureJump(bed) || period.down <= 2 * depth || !fits(whole)) return [doubled];
    return depth === coarser?.depth || period.down <= 4 * depth ? [whole] : [doubled, whole];
  }

  function comparison(depth: number, judge: Stripe): Comparison {
    const deep = constantsOf(judge);
    const known = depth === coarser?.depth && coarser.changes && compare(deep, coarser.changes, tolerance);
    return known && known.isSettled ? known : compare(deep, changesFrom(constantsOf(stripeOf(depth)), deep), tolerance);
  }

  const firstDepth = coarser?.depth ?? Math.max(4, Math.ceil(period.along / 16));
  checkMemory(...sizeOf(stripeOf(2 * firstDepth)), {}, 'For --interface, a stripe');
  for (let depth = firstDepth; ; depth *= 2) {
    const judges = judgesOf(depth);
    const judge = judges.find((stripe) => !comparison(depth, stripe).isSettled) ?? judges[judges.length - 1];
    const { constants, changes, isSettled } = comparison(depth, judge);
    const mayDeepen = depth <= MAX_DEPTH * Math.max(period.along, period.down) && fits(stripeOf(4 * depth));
    if (!isSettled && mayDeepen) continue;

    if (!isSettled) {
      run.fail(
        `The interface coefficients still change ${judge[0]} voxels below the crest, and no deeper bed was tried.`,
      );
    } else if (hasPressureJump(bed) && judge[0] < period.down) {
      run.warnings.add(
        `Only the top ${judge[0]} voxels of the bed fit in memory. If pores end below that, Ns and the part of M ` +
          'across the interface may be out by more than their errors.',
      );
    }
    return { constants, depth, changes: depth === coarser?.depth ? changes : undefined };
  }
}
