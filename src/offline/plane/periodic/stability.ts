// Newton's method also finds steady flows that no experiment would show. A disturbance e^(λt) u of a steady flow obeys
// ρλ M u = −J u, with J the Jacobian and M the mass matrix, and the flow is stable if no λ has a positive real part.
import { assemble, withForm } from '../../../fem/assemble.js';
import { convectionForm } from '../../../fem/convection.js';
import { term } from '../../../fem/forms.js';
import { known } from '../../../fem/known.js';
import { value } from '../../../fem/operators.js';
import { hasGrowingMode } from '../../../linalg/growing-mode.js';
import { Discretisation } from './energy.js';
import { PeriodicStokes } from './flow.js';
import { raisedTo, type SteadyFlow } from './inertia.js';

const RESIDUAL_TOLERANCE = 1e-8;

export interface Disturbances {
  density: number;
  /** The shift s: a rate like those of the disturbances that could grow, such as the flow's mean rate of shear. */
  shift: number;
}

function growsAtDegree(flow: SteadyFlow, degree: number, { density, shift }: Disturbances): boolean {
  const { workspace, mesh } = flow.setting;
  const setting = new Discretisation(workspace, mesh, degree);
  return workspace.scope(() => {
    const stokes = new PeriodicStokes(setting, degree);
    const { space, velocity, matrix } = stokes;
    const steady = raisedTo(space, flow);
    const massTerm = term(setting.domain, value(velocity), value(velocity), density * shift);
    const { terms } = convectionForm(setting.domain, velocity, {
      of: (operator) => known(operator, steady),
      isNewton: true,
      density,
    });
    const shifted = withForm({ matrix, load: steady }, space, { terms: [...terms, massTerm], loads: [] });
    const solve = stokes.holdingFlux(shifted.matrix);
    const mass = assemble(workspace, space, [massTerm]);
    const weigh = (x: Float64Array): Float64Array => workspace.scope(() => mass.residual(x).map((entry) => -entry));
    return hasGrowingMode(space.size, weigh, (load) => solve([0, 0], load, RESIDUAL_TOLERANCE));
  });
}

/**
 * Whether disturbances with the cell's own period die away while the flux is held. A mesh that resolves the flow may not resolve them, so
 * growth counts only if a higher degree confirms it.
 */
export function isStable(flow: SteadyFlow, disturbances: Disturbances): boolean {
  const { degree } = flow.space.fields[0].element;
  return !growsAtDegree(flow, degree, disturbances) || !growsAtDegree(flow, degree + 2, disturbances);
}
