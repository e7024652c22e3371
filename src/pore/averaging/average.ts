import type { Point } from '../../geometry/plane/point.js';
import { total } from '../../linalg/vector.js';
import { evenPoints } from '../even-points.js';
import { estimatedErrors } from '../flow-errors.js';
import type { Approximation, ResolvedFlow } from '../resolved-flow.js';
import type { Window } from './windows.js';
import type { PoreBed } from '../bed.js';

/** The velocity per whole volume, the pressure per pore volume (0 if there is no pore), and the porosity. */
export type Mean = [u: number, v: number, p: number, porosity: number];

/** The means of a resolved flow over windows, and the sizes of their errors. */
export interface Means {
  values: Mean[];
  errors: [u: number, v: number, p: number][];
}

const POINTS_PER_GRAIN = 140;
const POINTS_ON_LINE = 30;
const MAX_POINTS = 4000;

function meanOver(flow: ResolvedFlow, { x, y }: Window, points: readonly Point[]): Mean {
  let [u, v, p, inPores] = [0, 0, 0, 0];
  for (const [across, up] of points) {
    const values = flow.at([x[0] + across * (x[1] - x[0]), y[0] + up * (y[1] - y[0])]);
    if (!values) continue;
    u += values.velocity[0];
    v += values.velocity[1];
    p += values.pressure;
    inPores++;
  }
  return [u / points.length, v / points.length, inPores && p / inPores, inPores / points.length];
}

/** A box is sampled on even points and on their mirror image. The difference is the error of the sampling. */
export function meansOver(solution: Approximation, windows: readonly Window[], grainsPerCell: number): Means {
  const { flow, hiddenError } = solution;
  const counts = [1, POINTS_ON_LINE * Math.sqrt(grainsPerCell), POINTS_PER_GRAIN * grainsPerCell];
  const [point, line, box] = counts.map((count) => evenPoints(Math.min(count, MAX_POINTS)));
  const mirrored = box.map(([across, up]): Point => [across, 1 - up]);
  const means: Means = { values: [], errors: [] };
  for (const window of windows) {
    const isBox = window.y[1] > window.y[0];
    const points = isBox ? box : window.x[1] > window.x[0] ? line : point;
    const first = meanOver(flow, window, points);
    const second = isBox ? meanOver(flow, window, mirrored) : first;
    const differences = estimatedErrors(solution, (other) => {
      const [u, v, p, porosity] = meanOver(other, window, points);
      return [first[0] - u, first[1] - v, first[3] > 0 && porosity > 0 ? first[2] - p : 0];
    });
    const errorOf = (k: number): number =>
      differences[k] + Math.abs(first[k] - second[k]) / 2 + hiddenError * Math.abs(first[k]);
    means.values.push(blend([first, second]));
    means.errors.push([errorOf(0), errorOf(1), errorOf(2)]);
  }
  return means;
}

/** The mean of equally large samples. */
export function blend(samples: readonly Mean[]): Mean {
  const sumOf = (part: (sample: Mean) => number): number => total(samples.map(part));
  const [u, v, pores] = [0, 1, 3].map((k) => sumOf((sample) => sample[k]));
  const count = samples.length;
  return [u / count, v / count, pores && sumOf(([, , p, porosity]) => p * porosity) / pores, pores / count];
}

// Ensemble averaging, as in Eggenweiler (2022): the mean of flows over a bed that is moved sideways, step by step.

/** A fraction of the length after which a bed repeats. An image moves by whole pixels. */
function shiftOf({ grains, scale, width }: PoreBed, fraction: number): number {
  if (grains.kind === 'shapes') return fraction * width;
  const period = (grains.isMirrored ? 2 : 1) * grains.image.shape[0];
  return scale * Math.round(fraction * period);
}

/** The beds of an ensemble, which together move by one period. The first is the bed itself. */
export function ensembleOf(bed: PoreBed, members: number): PoreBed[] {
  return Array.from({ length: members }, (_, k) => ({ ...bed, left: bed.left + shiftOf(bed, k / members) }));
}

export function ensembleMeans(members: readonly Means[]): Means {
  const meanError = (window: number, k: number): number =>
    total(members.map(({ errors }) => errors[window][k])) / members.length;
  return {
    values: members[0].values.map((_, window) => blend(members.map(({ values }) => values[window]))),
    errors: members[0].errors.map((_, window) => [meanError(window, 0), meanError(window, 1), meanError(window, 2)]),
  };
}
