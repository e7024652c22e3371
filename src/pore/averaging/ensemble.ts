// Ensemble averaging, as in Eggenweiler (2022): the mean of flows over a bed that is moved sideways, step by step.
import { total } from '../../linalg/vector.js';
import type { PoreBed } from '../bed.js';
import { blend, type Means } from './average.js';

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
