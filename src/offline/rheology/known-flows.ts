// The cell problems that have been solved, from which those at nearby gradients are taken or started.
import { dot } from '../../linalg/vector.js';
import type { Answer, CellBatch } from './batch.js';

export interface Solved extends Answer {
  gradient: number[];
}

/** The most solutions that are kept. Each holds three flows, and the search among them is linear. */
const MOST_KEPT = 4096;
/**
 * Beyond this relative distance between two gradients, the tangent at one gives no useful initial guess at the other.
 */
const PREDICTS_WITHIN = 0.3;

/** The square of the distance between two gradients, over that of the first. */
function remoteness([x, y]: number[], other: number[]): number {
  const square = (x - other[0]) ** 2 + (y - other[1]) ** 2;
  return square && square / (x * x + y * y);
}

function nearest<Entry extends { gradient: number[] }>(entries: Entry[], gradient: number[]): Entry | undefined {
  const [x, y] = gradient;
  let [best, least] = [entries.at(0), Infinity];
  for (const entry of entries) {
    const square = (x - entry.gradient[0]) ** 2 + (y - entry.gradient[1]) ** 2;
    if (square < least) [best, least] = [entry, square];
  }
  return best;
}

function startFrom(
  { gradient: from, flows: [values, byX, byY] }: Solved,
  gradient: number[],
): Float64Array | undefined {
  if (dot(from, gradient) <= 0) return undefined;
  if (remoteness(gradient, from) > PREDICTS_WITHIN ** 2) return values;
  const [x, y] = gradient.map((part, axis) => part - from[axis]);
  return values.map((value, k) => value + x * byX[k] + y * byY[k]);
}

export class KnownFlows {
  private kept: Solved[] = [];

  constructor(readonly batch: CellBatch) {}

  /**
   * For each gradient, a solved problem so near that its tangent gives the flux to about the relative `tolerance`.
   * That in `last` stays if it is near enough, so that an iteration can settle.
   */
  near(gradients: number[][], last: readonly Solved[], tolerance: number): Solved[] {
    const isNear = (gradient: number[], other: { gradient: number[] }): boolean =>
      remoteness(gradient, other.gradient) <= tolerance / 4;
    const requests: { gradient: number[]; start?: Float64Array; index: number }[] = [];
    const sources = gradients.map((gradient, k) => {
      if (last[k] && isNear(gradient, last[k])) return last[k];
      const known = nearest(
        [last.at(k), nearest(this.kept, gradient)].filter((entry) => entry !== undefined),
        gradient,
      );
      if (known && isNear(gradient, known)) return known;
      const asked = nearest(requests, gradient);
      if (asked && isNear(gradient, asked)) return asked.index;
      return requests.push({ gradient, start: known && startFrom(known, gradient), index: requests.length }) - 1;
    });
    const solved = this.batch
      .solve(requests, tolerance)
      .map((answer, k) => ({ ...answer, gradient: requests[k].gradient }));
    this.kept = this.kept.concat(solved).slice(-MOST_KEPT);
    return sources.map((source) => (typeof source === 'number' ? solved[source] : source));
  }
}
