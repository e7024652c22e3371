import { expect } from 'vitest';
import { difference } from '../../src/linalg/vector.js';

/** Expects each probe within its stated errors of `exact`, which gives the velocity and then p; and within `most` of it. */
export function expectCovered({ probes }, exact, most) {
  probes.forEach(({ at, velocity, pressure, error }, k) => {
    const values = exact(at, k);
    expect(Math.hypot(...difference(velocity, values))).toBeLessThan(Math.min(error.velocity, most.velocity));
    expect(Math.abs(pressure - values[at.length])).toBeLessThan(Math.min(error.pressure, most.pressure));
  });
}
