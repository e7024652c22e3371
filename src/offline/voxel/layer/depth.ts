import { option } from '../../../base/option-names.js';
import type { Triple } from '../../../geometry/pore-image.js';
import { type Bed, hasPressureJump } from './bed.js';
import { checkMemory, estimateMemory } from '../memory.js';
import { type GridValues, type Place, entriesOf, entryAt, lengthPower, mapEntries } from '../grid-tensors.js';
import { type GridValue, exact, plus, times } from '../grid-value.js';
import type { Run } from '../flow/run.js';
import { type Stripe, solveShear } from './shear.js';

/** The greatest depth of a stripe, in periods. A boundary layer that is deeper still is taken never to end. */
const MAX_DEPTH = 16;
/**
 * The boundary layer decays exponentially, so doubling the depth squares the relative error. Once the change is small,
 * this fraction of it amply covers the error of the deeper stripe.
 */
const REMAINING_FRACTION = 1 / 4;

/** The length against which the errors of the interface constants are judged. */
export function layerLength(constants: GridValues): number {
  const sizes = entriesOf(constants).map(([{ value }, place]) => {
    const power = lengthPower(place);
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
  /** Those of the deeper stripe, with the error of its finite depth. */
  constants: GridValues;
  changes: GridValues;
  converged: boolean;
}

function changesFrom(shallow: GridValues, deep: GridValues): GridValues {
  return mapEntries(deep, (entry, place) => plus(entry, times(entryAt(shallow, place) ?? entry, -1)));
}

function compare(deep: GridValues, changes: GridValues, tolerance: number): Comparison {
  const length = layerLength(deep);
  const changeAt = (place: Place): GridValue => entryAt(changes, place) ?? exact(Infinity);
  const converged = entriesOf(deep).every(([entry, place]) => {
    const allowed = Math.max(tolerance * length ** lengthPower(place), entry.grid / 4);
    return Math.abs(changeAt(place).value) <= allowed + changeAt(place).solver;
  });
  const remaining = converged ? REMAINING_FRACTION : 1;
  const constants = mapEntries(deep, (entry, place) => ({
    ...entry,
    solver: entry.solver + remaining * Math.abs(changeAt(place).value),
  }));
  return { constants, changes, converged };
}

/** N, Ns and Q at the crest, in voxels. The stripe is doubled until they converge, from what a `coarser` grid found. */
export function solveBoundaryLayer(
  run: Run,
  bed: Bed,
  tolerance: number,
  coarser?: LayerDepth,
): LayerDepth & { constants: GridValues } {
  const { width, period } = bed;
  // Above the bed, the longest wave dies as exp(−2π z / period).
  const stripeOf = (depth: number): Stripe => [depth, Math.max(3, Math.min(depth, Math.ceil(period.along)))];
  const sizeOf = ([depth, height]: Stripe): [Triple, number] => {
    const shape: Triple = run.axes.length === 2 ? [width[0], depth + height, 1] : [...width, depth + height];
    return [shape, Math.round(width[0] * width[1] * (bed.porosity * depth + height))];
  };
  const fits = (stripe: Stripe): boolean => estimateMemory(...sizeOf(stripe)).fits;

  const solved = new Map<string, GridValues>();
  function constantsOf(stripe: Stripe): GridValues {
    const constants = solved.get(stripe.join()) ?? solveShear(run, bed, stripe, tolerance);
    solved.set(stripe.join(), constants);
    return constants;
  }

  /**
   * The stripes that must agree with one of this depth. Ns is the pressure of the pores that lead all the way down, and
   * only a whole period tells those from dead ends. That costs more, so it waits until a shallower stripe agrees.
   */
  function deeperStripes(depth: number): Stripe[] {
    const doubled = stripeOf(2 * depth);
    const whole: Stripe = [period.down, doubled[1]];
    if (!hasPressureJump(bed) || period.down <= 2 * depth || !fits(whole)) return [doubled];
    return depth === coarser?.depth || period.down <= 4 * depth ? [whole] : [doubled, whole];
  }

  function comparison(depth: number, deeper: Stripe): Comparison {
    const deep = constantsOf(deeper);
    const known = depth === coarser?.depth && coarser.changes && compare(deep, coarser.changes, tolerance);
    return known && known.converged ? known : compare(deep, changesFrom(constantsOf(stripeOf(depth)), deep), tolerance);
  }

  const firstDepth = coarser?.depth ?? Math.max(4, Math.ceil(period.along / 16));
  checkMemory(...sizeOf(stripeOf(2 * firstDepth)), {}, `For ${option('interface')}, a stripe`);
  for (let depth = firstDepth; ; depth *= 2) {
    const deeperOnes = deeperStripes(depth);
    const deeper =
      deeperOnes.find((stripe) => !comparison(depth, stripe).converged) ?? deeperOnes[deeperOnes.length - 1];
    const { constants, changes, converged } = comparison(depth, deeper);
    const mayDeepen = depth <= MAX_DEPTH * Math.max(period.along, period.down) && fits(stripeOf(4 * depth));
    if (!converged && mayDeepen) continue;

    if (!converged) {
      run.fail(
        `The interface coefficients still change ${deeper[0]} voxels below the crest, and no deeper bed was tried.`,
      );
    } else if (hasPressureJump(bed) && deeper[0] < period.down) {
      run.warnings.add(
        `Only the top ${deeper[0]} voxels of the bed fit in memory. If pores end below that, Ns and the part of M ` +
          'across the interface may be out by more than their errors.',
      );
    }
    return { constants, depth, changes: depth === coarser?.depth ? changes : undefined };
  }
}
