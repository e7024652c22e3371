import type { Rheology } from '../../model/rheology.js';
import type { RheologyDescription } from './rheology-schema.js';
import type { Path, Values } from './values.js';

/** A power law levels off at this fraction of its reference rate, by default. */
const LEAST_RATE = 1e-9;

const at = (key: string): Path => ['fluid', 'rheology', key];

export function readRheology(given: RheologyDescription, viscosity: number, values: Values): Rheology {
  if (given.model === 'bingham') {
    return {
      model: given.model,
      yieldStress: values.notNegative(given.yieldStress, at('yieldStress'), 'pressure'),
      regularization: values.positive(given.regularization, at('regularization'), 'time'),
    };
  }
  if (given.model === 'power-law') {
    const rate = values.positive(given.rate ?? 1, at('rate'), 'rate');
    return {
      ...given,
      rate,
      leastRate: values.positive(given.leastRate ?? LEAST_RATE * rate, at('leastRate'), 'rate'),
    };
  }
  const infiniteViscosity = values.notNegative(given.infiniteViscosity ?? 0, at('infiniteViscosity'), 'viscosity');
  if (infiniteViscosity > viscosity)
    throw values.error(at('infiniteViscosity'), 'must not exceed fluid.viscosity, which is that at rest');
  return { ...given, time: values.positive(given.time, at('time'), 'time'), infiniteViscosity };
}
