// The iterations on inertia: that of the free fluid, and that of the beds under Forchheimer's law.
import { unreachable } from '../../base/errors.js';
import { withForm } from '../../fem/assemble.js';
import { dotAt, type Linearisation } from '../../fem/convection.js';
import type { Domain } from '../../fem/domains.js';
import { load, term, type WeakForm } from '../../fem/forms.js';
import {
  DEFAULT_ITERATION,
  iterateInertia,
  ROUGHLY,
  type IterationRecord,
  type IterationSettings,
} from '../../fem/inertial-iteration.js';
import { valueOf } from '../../fem/known.js';
import { along, normal, otherSide, sharing, value } from '../../fem/operators.js';
import type { Field } from '../../fem/space.js';
import type { Coupling } from '../bed.js';
import type { Problem } from '../problem.js';
import type { DiscreteFlow, Discretisation, Inertia } from '../schemes/scheme.js';
import type { LinearSystem } from '../schemes/parts/system.js';
import type { ForchheimerTerms, SolveLinear } from './forchheimer.js';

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

/** Oseen's system, in which the velocity of a flow on another mesh carries this one's. */
export function carriedBy(
  other: Pick<DiscreteFlow, 'at'>,
  { flowCase }: Problem,
  { system, inertia }: Discretisation,
): LinearSystem {
  const { space, form } = inertia ?? unreachable('a scheme claims inertia, and lacks its terms');
  const velocityAt = sharing(({ x }) => (other.at(x, 'fluid') ?? other.at(x, 'bed'))?.velocity ?? x.map(() => 0));
  const of: Linearisation['of'] = (operator) =>
    operator.map(
      (atoms) => (point) =>
        atoms.reduce((sum, { factor, component }) => sum + valueOf(factor, point) * velocityAt(point)[component], 0),
    );
  return withForm(system, space, form({ of, isNewton: false, density: flowCase.fluid.density ?? 0 }));
}

/** Iterates on a system that lacks only the terms of inertia. `solveLinear` solves each step's. */
export function solveWithInertia(
  { flowCase, size }: Problem,
  { space, velocity, pressure, form }: Inertia,
  system: LinearSystem,
  solveLinear: SolveLinear,
  settings?: IterationSettings,
  start?: Float64Array,
  isRestSolved?: () => boolean,
): { values: Float64Array; record: IterationRecord } {
  const { density = 0, viscosity } = flowCase.fluid;
  const solve = (about?: Linearisation): Float64Array =>
    system.matrix.workspace.scope(() => solveLinear(about ? withForm(system, space, form(about)) : system).slice());
  return iterateInertia(
    {
      velocity,
      pressure,
      density,
      speedPerPressure: size / viscosity,
      solve,
      isRestSolved,
      onStep: system.matrix.workspace.onStep,
    },
    settings,
    start,
  );
}

/**
 * Iterates on a system that lacks Forchheimer's law, and the fluid's `inertia` if that is given. The beds go first, with
 * a creeping fluid. `instant` is the problem at the time that is solved for.
 */
export function solveWithForchheimer(
  instant: Problem,
  { beds, inertia }: { beds: ForchheimerTerms; inertia?: Inertia },
  system: LinearSystem,
  solveLinear: SolveLinear,
  settings: IterationSettings = {},
  start?: Float64Array,
): { values: Float64Array; record: IterationRecord } {
  const { tolerance = DEFAULT_ITERATION.tolerance, maxSteps = DEFAULT_ITERATION.maxSteps } = settings;
  const defects: number[] = [];
  function step(linear: LinearSystem): Float64Array {
    const { values, defect } = beds.step(linear, instant, solveLinear);
    defects.push(defect);
    return values;
  }
  const isWithin = (limit: number, back = 1): boolean => (defects.at(-back) ?? Infinity) <= limit;
  // The defect leaves out the interface's terms. They are linearised about the step before, so that must be near too.
  const areBedsSolved = (): boolean => isWithin(tolerance) && isWithin(Math.sqrt(tolerance), 2);

  let values = inertia && start;
  if (!values) {
    do values = step(system);
    while (!(inertia ? isWithin(ROUGHLY) : areBedsSolved()) && defects.length < maxSteps);
  }
  const history = defects.map((change) => ({ change, share: 1 }));
  if (!inertia) return { values, record: { iteration: 'newton', converged: areBedsSolved(), history } };
  const whole = solveWithInertia(instant, inertia, system, step, settings, values, areBedsSolved);
  return { ...whole, record: { ...whole.record, history: [...history, ...whole.record.history] } };
}
