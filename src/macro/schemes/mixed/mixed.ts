// Taylor–Hood elements in the fluid and Raviart–Thomas elements in the bed, joined by the bed's pressure λ on the
// interface (Layton, Schieweck and Yotov, 2003). The test functions are w for velocities, and q for pressures.
import { overCells, overFacets } from '../../../fem/domains.js';
import { joined, symmetric, term, type WeakForm } from '../../../fem/forms.js';
import { constrainNormalTraces } from '../../../fem/hdiv/traces.js';
import { along, normal, value } from '../../../fem/operators.js';
import { stokesLoads, tractionLoads, velocityTraces, type StokesFields } from '../../../fem/stokes.js';
import { constrainTraces } from '../../../fem/traces.js';
import type { Region } from '../../../geometry/case/case.js';
import type { Workspace } from '../../../kernels/dense.js';
import { Constraints } from '../../../linalg/constraints.js';
import { brokenInterfaceForm, confine } from '../broken-pressure.js';
import { fluidStretches, pressureTraces } from '../continuous/boundary.js';
import { stokesForm } from '../continuous/forms.js';
import { inertiaOf } from '../continuous/physics.js';
import { closedBed, darcyTerms } from '../darcy-velocity.js';
import type { Discretisation, Scheme } from '../scheme.js';
import { systemOf } from '../system.js';
import { velocityFlow } from '../velocity-flow.js';
import { settingOf, type Setting } from './setting.js';

/** μK⁻¹v + ∇p = f and ∇·v = s */
function darcyForm({ problem, mesh, cells, rim, flux, head, trace }: Setting): WeakForm {
  const [bed, v] = [overCells(mesh, cells.bed), value(flux)];
  return {
    terms: [
      ...darcyTerms(problem, bed, { velocity: flux, pressure: head }),
      symmetric(term(overFacets(mesh, rim), value(trace), along(v, normal(2)))), // ⟨λ, w·n⟩ + ⟨q, v·n⟩
    ],
    loads: stokesLoads(bed, { velocity: flux, pressure: head }, problem.flow.loads.bed),
  };
}

function essentialConditions(setting: Setting): Constraints {
  const { space, walls, rim, velocity, flux, trace, smoothTrace } = setting;
  const constraints = new Constraints(space.size);
  constrainTraces(constraints, velocity, velocityTraces(walls.fluid, fluidStretches(setting)));
  constrainTraces(constraints, trace, pressureTraces(setting));
  for (const { facets, outflowAt } of closedBed(setting)) constrainNormalTraces(constraints, flux, facets, outflowAt);
  confine(constraints, trace, rim);
  if (smoothTrace) confine(constraints, smoothTrace, rim.slice(0, setting.interface.length));
  return constraints;
}

function discretise(workspace: Workspace, setting: Setting): Discretisation {
  const { velocity, pressure, flux, head } = setting;
  const fields: Record<Region, StokesFields> = {
    fluid: { velocity, pressure },
    bed: { velocity: flux, pressure: head },
  };
  const inCells = joined([stokesForm(setting), darcyForm(setting)]);
  const open = { terms: [], loads: tractionLoads(velocity, fluidStretches(setting)) };
  const form = joined([inCells, brokenInterfaceForm(setting, setting.trace), open]);
  const pressures = { fluid: pressure, bed: head, traces: [setting.trace, setting.smoothTrace] };
  const system = systemOf(workspace, setting, form, essentialConditions(setting), pressures);
  return {
    system,
    partition: setting,
    inertia: inertiaOf(setting),
    flowOf: (values) => velocityFlow(setting, fields, inCells.loads, system, values),
  };
}

/** The degree is the order of the bed's velocity. Degree 1 is the lowest-order element with a quadratic fluid. */
export const mixed: Scheme = {
  degrees: [1, 6],
  usualDegree: 2,
  nextDegree: (degree) => Math.max(3, degree + 1),
  steps: 144,
  takesMeshes: true,
  // It sets λ by a penalty in the fluid's equations, which hold too few of λ's unknowns or too many.
  refusedLaws: ['forced-infiltration'],
  partitioned: true,
  physics: ['inertia'],
  discretise: (workspace, problem, { resolution, degree }) =>
    discretise(workspace, settingOf(problem, problem.meshAt(resolution), degree)),
};
