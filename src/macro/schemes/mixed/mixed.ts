// Taylor–Hood elements in the fluid and Raviart–Thomas elements in the bed, joined by the bed's pressure λ on the
// interface (Layton, Schieweck and Yotov, 2003). The test functions are w for velocities, and q for pressures.
import { assemble, assembleSum } from '../../../fem/assemble.js';
import { acrossFacets, overCells, overFacets } from '../../../fem/domains.js';
import { joined, load, symmetric, term, type WeakForm } from '../../../fem/forms.js';
import { constrainNormalTraces } from '../../../fem/hdiv/traces.js';
import { along, div, grad, normal, sum, TANGENT, times, transformed, value } from '../../../fem/operators.js';
import type { Field } from '../../../fem/space.js';
import { stokesLoads, tractionLoads, velocityTraces, type StokesFields } from '../../../fem/stokes.js';
import { constrainTraces } from '../../../fem/traces.js';
import type { Region } from '../../../geometry/case/case.js';
import { givenVelocity, isOpen } from '../../../geometry/case/conditions.js';
import type { Workspace } from '../../../kernels/dense.js';
import { Constraints } from '../../../linalg/constraints.js';
import { dot } from '../../../linalg/vector.js';
import type { Facet } from '../../../mesh/mesh.js';
import { fluidStretches, pressureTraces } from '../continuous/boundary.js';
import { fluidStates, stokesForm } from '../continuous/forms.js';
import { inertiaOf } from '../continuous/physics.js';
import { lawForm } from '../coupling.js';
import { resistance } from '../resistance.js';
import type { Discretisation, LinearSystem, Scheme } from '../scheme.js';
import { velocityFlow } from '../velocity-flow.js';
import { settingOf, type Setting } from './setting.js';

/** μK⁻¹v + ∇p = f and ∇·v = s */
function darcyForm({ problem, mesh, cells, rim, flux, head, trace }: Setting): WeakForm {
  const [bed, v] = [overCells(mesh, cells.bed), value(flux)];
  return {
    terms: [
      symmetric(term(bed, transformed(resistance(problem), v), v, 1 / 2)), //       μ (K⁻¹v, w)
      symmetric(term(bed, value(head), div(flux), -1)), //                         −(p, ∇·w) − (q, ∇·v)
      symmetric(term(overFacets(mesh, rim), value(trace), along(v, normal(2)))), // ⟨λ, w·n⟩ + ⟨q, v·n⟩
    ],
    loads: stokesLoads(bed, { velocity: flux, pressure: head }, problem.flow.loads.bed),
  };
}

function interfaceForm(setting: Setting): WeakForm {
  const { problem, mesh, trace, smoothTrace } = setting;
  const surface = acrossFacets(mesh, setting.interface);
  const bedPressureSlope = smoothTrace ? along(grad(smoothTrace), TANGENT) : [[]];
  const law = lawForm(problem, surface, { ...fluidStates(setting), bedPressure: value(trace), bedPressureSlope });
  if (!smoothTrace) return law;
  const projection = term(surface, sum(value(smoothTrace), times(-1, value(trace))), value(smoothTrace));
  return { ...law, terms: [...law.terms, projection] };
}

/** A trace has unknowns on all edges of its cells. Those that lie elsewhere are zero. */
function confine(constraints: Constraints, field: Field, facets: Facet[]): void {
  const used = new Set(field.unknownsOn(facets));
  for (let unknown = field.start; unknown < field.end; unknown++) if (!used.has(unknown)) constraints.fix(unknown, 0);
}

function essentialConditions(setting: Setting): Constraints {
  const { problem, space, pieces, walls, rim, velocity, flux, trace, smoothTrace } = setting;
  const constraints = new Constraints(space.size);
  constrainTraces(constraints, velocity, velocityTraces(walls.fluid, fluidStretches(setting)));
  constrainTraces(constraints, trace, pressureTraces(setting));
  constrainNormalTraces(constraints, flux, walls.bed, () => 0);
  problem.flow.boundary.forEach(({ condition }, k) => {
    if (isOpen(condition)) return;
    constrainNormalTraces(constraints, flux, pieces[k].bed, ({ x, normal }) =>
      dot(givenVelocity(condition, x, normal), normal),
    );
  });
  confine(constraints, trace, rim);
  if (smoothTrace) confine(constraints, smoothTrace, rim.slice(0, setting.interface.length));
  return constraints;
}

/** Up to three modes come first and sum to 1: a cell's constant or its vertex functions, or the edges' constants. */
function unitPressureOf({ space, mesh, pressure, head, trace, smoothTrace }: Setting): Float64Array {
  const unit = new Float64Array(space.size);
  for (const field of [pressure, head, trace, ...(smoothTrace ? [smoothTrace] : [])]) {
    const modes = Math.min(3, field.element.modes.length);
    for (const cell of mesh.cells.keys())
      for (let mode = 0; mode < modes && field.livesOn(cell); mode++) unit[field.unknown(cell, mode)] = 1;
  }
  return unit;
}

function discretise(workspace: Workspace, setting: Setting): Discretisation {
  const { space, mesh, cells, velocity, pressure, flux, head } = setting;
  const fields: Record<Region, StokesFields> = {
    fluid: { velocity, pressure },
    bed: { velocity: flux, pressure: head },
  };
  const inCells = joined([stokesForm(setting), darcyForm(setting)]);
  const { terms, loads } = joined([inCells, interfaceForm(setting)]);
  const system: LinearSystem = {
    constraints: essentialConditions(setting),
    matrix: assemble(workspace, space, terms),
    load: assembleSum(workspace, space, [...loads, ...tractionLoads(velocity, fluidStretches(setting))]),
    unitPressure: unitPressureOf(setting),
    pressureWeights: (region) =>
      assembleSum(workspace, space, [load(overCells(mesh, cells[region]), value(fields[region].pressure), [1])]),
  };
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
