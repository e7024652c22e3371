// How well the difference between two laws' errors is known. Both are measured from one reference r, so on a window it is
//   d(r) = |a − r| − |b − r|,
// where a and b are their values. An error in r cancels wherever a and b lie on the same side of it, and can never move d
// by more than 2|a − b|. The same holds for the part of the macroscale mesh's error that the two laws share.
import type { Comparison, Samples } from './comparison.js';
import { type Difference, type Errors, type Quantity, QUANTITIES } from './ranking.js';
import { combinations } from '../../base/combinations.js';
import { recordOf } from '../../base/records.js';

/** A law's flow on the mesh of the comparison, and on another, which shows that mesh's error. */
export interface LawSamples {
  samples: Samples;
  onOtherMesh: Samples;
}

type Values = readonly number[];

/** The corners of the cube [−1, 1]ⁿ, its centre, and the middles of its edges and faces. */
function cubePoints(dimension: number): number[][] {
  return combinations(Array.from({ length: dimension }, () => [-1, 0, 1]));
}

const SHIFTS = [0, 1, 2, 3].map(cubePoints);

function distanceDifference(a: Values, b: Values, reference: Values): number {
  let [toA, toB] = [0, 0];
  reference.forEach((value, k) => {
    toA += (a[k] - value) ** 2;
    toB += (b[k] - value) ** 2;
  });
  return Math.sqrt(toA) - Math.sqrt(toB);
}

/** The errors of the first law, less those of the second. */
export function differenceOf(comparison: Comparison, law: LawSamples, other: LawSamples): Record<Quantity, Difference> {
  const { values, errors } = comparison.reference;
  const { dimension } = comparison.plan.flow;
  return recordOf(QUANTITIES, (quantity) => {
    const [from, to] = quantity === 'velocity' ? [0, dimension] : [dimension, dimension + 1];
    const sum = { least: 0, most: 0, ofMesh: 0 };
    for (const i of comparison.plan.overall) {
      const rows = [law.samples, other.samples, law.onOtherMesh, other.onOtherMesh, values, errors];
      const [a, b, otherA, otherB, reference, error] = rows.map((samples) => samples[i].slice(from, to));
      const shifted = SHIFTS[to - from].map((signs) => reference.map((value, k) => value + signs[k] * error[k]));
      const gaps = shifted.map((possible) => distanceDifference(a, b, possible));
      const weight = comparison.weightOf(i, quantity);
      sum.least += weight * Math.min(...gaps);
      sum.most += weight * Math.max(...gaps);
      sum.ofMesh +=
        weight * Math.abs(distanceDifference(a, b, reference) - distanceDifference(otherA, otherB, reference));
    }
    return sum;
  });
}

/** The reference's error and the mesh's together, on each window. */
export function noiseOf({ reference }: Comparison, { samples, onOtherMesh }: LawSamples): Samples {
  return reference.errors.map((row, i) => row.map((error, k) => error + Math.abs(samples[i][k] - onOtherMesh[i][k])));
}

export function meshErrorsOf(comparison: Comparison, { samples, onOtherMesh }: LawSamples): Errors {
  return comparison.overall(comparison.differences(samples, onOtherMesh));
}
