// Coefficients that come from a solution: a convecting velocity, a shear rate, the last time step.
import { unreachable } from '../base/errors.js';
import type { Atom, Coefficient, Operator, QuadraturePoint } from './operators.js';

export type KnownValue = (point: QuadraturePoint) => number;

/** An atom without its factor. All the points of an item are computed at once, and kept until the next item. */
function knownAtom(atom: Atom, values: Float64Array): KnownValue {
  let lastSides: QuadraturePoint['sides'];
  let samples: number[] = [];
  return ({ sides, index }) => {
    if (!sides || index === undefined) return unreachable('a solution is read outside an integral');
    if (sides !== lastSides) [lastSides, samples] = [sides, sides[atom.side].sample(atom, values)];
    return samples[index];
  };
}

export function valueOf(coefficient: Coefficient, point: QuadraturePoint): number {
  return typeof coefficient === 'number' ? coefficient : coefficient(point);
}

/**
 * Each entry of an operator, applied to a solution: `known(grad(u), values)` is ∇u at the quadrature points.
 * The fields may belong to any space on the domain's mesh. `values` must not change while the coefficients are in use.
 */
export function known(operator: Operator, values: Float64Array): KnownValue[] {
  return operator.map((entry) => {
    const atoms = entry.map((atom) => knownAtom(atom, values));
    return (point) => {
      let sum = 0;
      for (let k = 0; k < atoms.length; k++) sum += valueOf(entry[k].factor, point) * atoms[k](point);
      return sum;
    };
  });
}
