// Steady flow with inertia in a periodic cell: ρ u·∇u − Δu + ∇π = f, with the uniform force f that gives a unit flux.
// The force does all the work, so its component along the flux is the mean dissipation, and that is 1/K.
import { ComputationError } from '../../../base/errors.js';
import { withForm } from '../../../fem/assemble.js';
import { convectionForm, type Linearisation } from '../../../fem/convection.js';
import { iterateInertia } from '../../../fem/inertial-iteration.js';
import { transfer, type Space } from '../../../fem/space.js';
import { identity } from '../../../linalg/small-matrix.js';
import { UNSYMMETRIC_MARGIN } from './dispersion.js';
import { compareDegrees, type Discretisation } from './energy.js';
import { dissipationField, flowExponent, PeriodicStokes } from './flow.js';
import type { CellProblem } from './refinement.js';

/** Newton's iteration has found no steady flow. */
export class NoSteadyFlowError extends ComputationError {}

export interface SteadyFlow {
  setting: Discretisation;
  space: Space;
  values: Float64Array;
}

const NEWTON = { tolerance: 1e-8, maxSteps: 30 };

/** A flow in a space of no lower degree on the same mesh. */
export function raisedTo(space: Space, flow: SteadyFlow): Float64Array {
  const values = new Float64Array(space.size);
  transfer(flow.values, flow.space, values, space);
  return values;
}

function solveSteady(
  setting: Discretisation,
  degree: number,
  { axis, density }: { axis: number; density: number },
  start?: SteadyFlow,
): SteadyFlow {
  const { workspace, domain, mesh } = setting;
  return workspace.scope(() => {
    const stokes = new PeriodicStokes(setting, degree);
    const { space, matrix } = stokes;
    const [velocity, pressure] = space.fields;
    const creeping = { matrix, load: new Float64Array(space.size) };
    const solve = (about?: Linearisation): Float64Array =>
      workspace.scope(() => {
        const system = about ? withForm(creeping, space, convectionForm(domain, velocity, about)) : creeping;
        return stokes.holdingFlux(system.matrix)(identity(2)[axis], system.load);
      });
    if (density === 0) return { setting, space, values: solve() };
    const flow = { velocity, pressure, density, speedPerPressure: Math.max(...mesh.size), solve };
    const { values, record } = iterateInertia(flow, NEWTON, start && raisedTo(space, start));
    if (!record.converged) throw new NoSteadyFlowError("Newton's iteration finds no steady flow.");
    return { setting, space, values };
  });
}

/** The flows of a rising series of densities ρ = Re/ℓ. Each starts from the last, if that is on the same mesh. */
export class InertialFlows {
  /** The last solution at the lower of the two degrees. */
  last?: SteadyFlow;

  constructor(private readonly axis: number) {}

  /** Its tensor has the one entry 1/K. */
  problem(name: string, density: number): CellProblem {
    const drive = { axis: this.axis, density };
    return {
      name,
      exponentAt: flowExponent,
      approximate: (setting, remainders) => {
        const start = this.last?.setting.mesh === setting.mesh ? this.last : undefined;
        const lower = solveSteady(setting, setting.degree - 1, drive, start);
        const [coarse, fine] = [lower, solveSteady(setting, setting.degree, drive, lower)].map(({ space, values }) => [
          dissipationField(setting, space.fields[0], values),
        ]);
        this.last = lower;
        const widened = remainders.map((remainder) => UNSYMMETRIC_MARGIN * remainder);
        return compareDegrees(coarse, fine, widened);
      },
    };
  }
}
