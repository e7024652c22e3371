// Navier–Stokes flow over a bed. Inertia acts in the free fluid alone.
import { withForm } from '../../fem/assemble.js';
import { dotAt, type Linearisation } from '../../fem/convection.js';
import type { Domain } from '../../fem/domains.js';
import { load, term, type WeakForm } from '../../fem/forms.js';
import { iterateInertia, type IterationRecord, type IterationSettings } from '../../fem/inertial-iteration.js';
import { along, normal, otherSide, value } from '../../fem/operators.js';
import type { Field } from '../../fem/space.js';
import type { Coupling } from '../bed.js';
import type { Problem } from '../problem.js';
import type { Inertia } from '../schemes/scheme.js';
import type { LinearSystem } from '../schemes/parts/system.js';

/**
 * The balances of normal forces of Chidyagwai (2010): p_pm = −n·Tn + X, where X is 0, ρ|v|²/2 or ρ(v·n)²/2.
 * This is ⟨X, w·n⟩, on a `surface` that has the fluid as its second side.
 */
export function dynamicPressureForm(
  { balance }: Coupling,
  surface: Domain,
  velocity: Field,
  about: Linearisation,
): WeakForm {
  if (balance === 'static') return { terms: [], loads: [] };
  const { of, isNewton, density } = about;
  const v = otherSide(value(velocity));
  const across = along(v, normal(v.length));
  const moving = balance === 'total' ? v : across;
  const z = of(moving);
  return {
    terms: [term(surface, along(moving, z), across, isNewton ? density : density / 2)],
    loads: isNewton ? [load(surface, across, [(point) => (density / 2) * dotAt(z, z, point)])] : [],
  };
}

/** Iterates on a system that lacks only the terms of inertia. `solveLinear` solves each step's. */
export function solveWithInertia(
  { flowCase, size }: Problem,
  { space, velocity, pressure, form }: Inertia,
  system: LinearSystem,
  solveLinear: (system: LinearSystem) => Float64Array,
  settings?: IterationSettings,
  start?: Float64Array,
): { values: Float64Array; record: IterationRecord } {
  const { density = 0, viscosity } = flowCase.fluid;
  const solve = (about?: Linearisation): Float64Array =>
    system.matrix.workspace.scope(() => solveLinear(about ? withForm(system, space, form(about)) : system).slice());
  return iterateInertia({ velocity, pressure, density, speedPerPressure: size / viscosity, solve }, settings, start);
}
