import type { Domain } from './domains.js';
import { load, term, type WeakForm } from './forms.js';
import type { KnownValue } from './known.js';
import { along, grad, transformed, value, type Operator, type QuadraturePoint } from './operators.js';
import type { Field } from './space.js';

/** The flow z about which the terms of inertia are made linear. */
export interface Linearisation {
  /** An operator on the velocity, applied to z. Picard's method asks for values only. */
  of(operator: Operator): KnownValue[];
  /** Newton's method takes the whole derivative. Picard's lags one factor of each product. */
  isNewton: boolean;
  density: number;
}

export function dotAt(a: readonly KnownValue[], b: readonly KnownValue[], point: QuadraturePoint): number {
  let sum = 0;
  for (let k = 0; k < a.length; k++) sum += a[k](point) * b[k](point);
  return sum;
}

/** ρ (v·∇v, w), as ρ (z·∇v, w), to which Newton's method adds ρ (v·∇z − z·∇z, w). */
export function convectionForm(fluid: Domain, velocity: Field, { of, isNewton, density }: Linearisation): WeakForm {
  const v = value(velocity);
  const z = of(v);
  const carried = term(fluid, along(grad(velocity), z), v, density);
  if (!isNewton) return { terms: [carried], loads: [] };
  const gradient = of(grad(velocity));
  const acceleration = z.map((_, i): KnownValue => {
    const row = gradient.slice(i * z.length, (i + 1) * z.length);
    return (point) => density * dotAt(row, z, point);
  });
  return { terms: [carried, term(fluid, transformed(gradient, v), v, density)], loads: [load(fluid, v, acceleration)] };
}
