import type { Field, Fluid } from '../../model/case.js';

/** What moves the fluid, beside its boundaries, in the user's units. */
export interface Drive {
  fluid: Fluid;
  /** The body force per volume, with one entry for each axis. */
  force?: Field[];
  /** The factor of a further force per volume, −drag u, such as 12μ/h² in a layer of depth h. */
  drag?: number;
  /** A pressure that balances itself, such as a level or a hydrostatic one. The lattice holds only the rest. */
  restingPressure?: Field;
}

/** The steady flow depends on the two relaxation times only through Λ = (τ⁺ − ½)(τ⁻ − ½). */
export const MAGIC = 3 / 16;

/** How much of each of the user's units the lattice's unit is. The lattice's own density, step and voxel are 1. */
export interface Units {
  /** The lattice's viscosity, (τ⁺ − ½)/3. */
  viscosity: number;
  velocity: number;
  pressure: number;
  force: number;
}

/** The factor of the force −σu, in the lattice's units. */
export function dragOnLattice({ drag = 0 }: Drive, { velocity, force }: Units): number {
  return (drag * velocity) / force;
}

export function unitsOf({ fluid }: Drive, spacing: number, viscosity: number, velocity: number): Units {
  const pressure = (fluid.viscosity * velocity) / (viscosity * spacing);
  return { viscosity, velocity, pressure, force: pressure / spacing };
}
