import { memo } from '../../base/memo.js';
import { total } from '../../linalg/vector.js';
import { axesSpannedBy, evenPoints, placedIn } from '../even-points.js';
import { estimatedErrors } from '../flow-errors.js';
import type { Approximation, ResolvedFlow } from '../resolved-flow.js';
import { cellsPerRepeat, type PoreBed } from '../bed.js';
import { turnedPoints, type Window } from './windows.js';

/** The means of a resolved flow over windows. */
export interface Means {
  /** The components of the velocity per whole volume, then the pressure per pore volume (0 if there is no pore). */
  values: number[][];
  porosities: number[];
  /** The sizes of the errors of the `values`. */
  errors: number[][];
}

export interface Mean {
  values: number[];
  porosity: number;
}

/** The points for each grain on a line, an area and a volume; and the most in one window. */
const POINTS_PER_GRAIN = [1, 30, 140, 500];
const MAX_POINTS = 4000;

function meanOver(flow: ResolvedFlow, points: readonly number[][]): Mean {
  const dimension = points[0].length;
  const sums = new Array<number>(dimension + 1).fill(0);
  let inPores = 0;
  for (const point of points) {
    const found = flow.at(point);
    if (!found) continue;
    for (let axis = 0; axis < dimension; axis++) sums[axis] += found.velocity[axis];
    sums[dimension] += found.pressure;
    inPores++;
  }
  const values = sums.map((sum, k) => (k < dimension ? sum / points.length : inPores && sum / inPores));
  return { values, porosity: inPores / points.length };
}

/** The mean of equally large samples. */
function blend(samples: readonly Mean[]): Mean {
  const pores = total(samples.map(({ porosity }) => porosity));
  const dimension = samples[0].values.length - 1;
  const values = samples[0].values.map((_, k) => {
    if (k < dimension) return total(samples.map((sample) => sample.values[k])) / samples.length;
    return pores && total(samples.map((sample) => sample.values[k] * sample.porosity)) / pores;
  });
  return { values, porosity: pores / samples.length };
}

/** The points of the unit cube that sample a window, and for an area or a volume their mirror image too. */
function rulesFor(spanned: number, grains: number): number[][][] {
  const points = evenPoints(Math.min(MAX_POINTS, POINTS_PER_GRAIN[spanned] * grains), spanned);
  return spanned < 2 ? [points] : [points, points.map((point) => point.with(-1, 1 - point[spanned - 1]))];
}

/** The mean over a window by one rule, with no estimate of its error. */
export function roughMean(flow: ResolvedFlow, window: Window): Mean {
  const [rule] = rulesFor(axesSpannedBy(window).length, window.grains ?? 1);
  return meanOver(flow, turnedPoints(window, placedIn(window, rule)));
}

/** The difference between a rule and its mirror image is the error of the sampling. */
export function meansOver(solution: Approximation, windows: readonly Window[]): Means {
  const { flow, hiddenError } = solution;
  const rules = new Map<string, number[][][]>();
  const known = new Map<string, Mean & { errors: number[] }>();

  function measure(window: Window): Mean & { errors: number[] } {
    const { grains = 1, low } = window;
    const spanned = axesSpannedBy(window).length;
    const samples = memo(rules, `${spanned} ${grains}`, () => rulesFor(spanned, grains)).map((rule) =>
      turnedPoints(window, placedIn(window, rule)),
    );
    const [first, second = first] = samples.map((points) => meanOver(flow, points));
    const differences = estimatedErrors(solution, (other) => {
      const { values, porosity } = meanOver(other, samples[0]);
      const hasPressure = first.porosity > 0 && porosity > 0;
      return values.map((value, k) => (k < low.length || hasPressure ? first.values[k] - value : 0));
    });
    const errors = first.values.map(
      (value, k) => differences[k] + Math.abs(value - second.values[k]) / 2 + hiddenError * Math.abs(value),
    );
    return { ...blend([first, second]), errors };
  }

  // In a domain that is one cell wide, many windows are the same.
  const means = windows.map((window) => memo(known, `${window.low} ${window.high}`, () => measure(window)));
  return {
    values: means.map(({ values }) => values),
    porosities: means.map(({ porosity }) => porosity),
    errors: means.map(({ errors }) => errors),
  };
}

// Ensemble averaging, as in Eggenweiler (2022): the mean of flows over beds that are moved sideways, step by step.

/** A bed moved by fractions of the lengths after which it repeats. An image moves by whole voxels. */
function shifted(bed: PoreBed, fractions: readonly number[]): PoreBed {
  const { grains, scale, period } = bed;
  const origin = bed.origin.map((place, axis) => {
    if (axis >= fractions.length) return place;
    if (grains.kind !== 'image') return place + fractions[axis] * period[axis];
    return place + scale * Math.round(fractions[axis] * cellsPerRepeat(bed) * grains.image.shape[axis]);
  });
  return { ...bed, origin };
}

/** The step of a lattice rule of this size: the one nearest to the golden section that shares no factor with it. */
function goldenStep(size: number): number {
  const steps = Array.from({ length: size }, (_, k) => k + 1);
  const isCoprime = (step: number): boolean => steps.every((k) => k === 1 || step % k !== 0 || size % k !== 0);
  const miss = (step: number): number => Math.abs(step / size - (Math.sqrt(5) - 1) / 2);
  return steps.filter(isCoprime).reduce((best, step) => (miss(step) < miss(best) ? step : best));
}

/** The beds of each member of an ensemble, which together move by one period along each level axis. The first is the case's own. */
export function ensembleOf(beds: readonly PoreBed[], members: number): PoreBed[][] {
  const steps = [1, goldenStep(members)].slice(0, beds[0].period.length - 1);
  return Array.from({ length: members }, (_, k) => {
    const fractions = steps.map((step) => ((k * step) % members) / members);
    return beds.map((bed) => shifted(bed, fractions));
  });
}

export function ensembleMeans(members: readonly Means[]): Means {
  const means = members[0].values.map((_, window) =>
    blend(members.map(({ values, porosities }) => ({ values: values[window], porosity: porosities[window] }))),
  );
  return {
    values: means.map(({ values }) => values),
    porosities: means.map(({ porosity }) => porosity),
    errors: members[0].errors.map((row, window) =>
      row.map((_, k) => total(members.map(({ errors }) => errors[window][k])) / members.length),
    ),
  };
}
