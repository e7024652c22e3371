// Taylor–Hood elements in the fluid and Raviart–Thomas elements in the bed, joined by the bed's pressure λ on the
// interface (Layton, Schieweck and Yotov, 2003). The test functions are w for velocities, and q for pressures.
import { overFacets } from '../../fem/domains.js';
import { joined, plusTranspose, term, type WeakForm } from '../../fem/forms.js';
import { constrainNormalTraces } from '../../fem/hdiv/traces.js';
import { along, normal, value } from '../../fem/operators.js';
import { tractionLoads } from '../../fem/stokes.js';
import { imposeDirichlet } from '../../fem/dirichlet.js';
import type { Workspace } from '../../kernels/dense.js';
import { Constraints } from '../../linalg/constraints.js';
import { interfaceOf, type CoupledMesh } from '../meshes/coupled-mesh.js';
import { inertiaOf } from './continuous/physics.js';
import { closedBed, fluidConditions, piecesIn, bedPressureConditions, openFacets } from './parts/boundary.js';
import { brokenInterfaceForm, confine, smoothTraceFor } from './parts/coupling.js';
import { darcyVelocityForm } from './parts/darcy.js';
import { HEAP, taylorHoodPair } from './parts/footprint.js';
import { stokesForm } from './parts/stokes.js';
import { assembleSystem } from './parts/system.js';
import { velocityFlow } from './parts/cellwise-flow.js';
import type { Discretisation, Scheme, Partition } from './scheme.js';
import { brokenPolynomials, polynomials } from '../../fem/elements.js';
import { edgePolynomials } from '../../fem/facet-elements.js';
import { raviartThomas } from '../../fem/hdiv/elements.js';
import { createSpace, type Field } from '../../fem/space.js';
import type { Facet } from '../../mesh/mesh.js';
import type { Problem, OnMesh } from '../problem.js';

interface MixedSetting extends Partition, OnMesh {
  /** The bed's velocity and pressure. */
  flux: Field;
  bedPressure: Field;
  /** The bed's facets on which the trace lives: the interface, and where the pressure is given. */
  boundaryFacets: Facet[];
  /** The trace jumps between edges. A law that needs its slope takes that of this continuous projection. */
  smoothTrace?: Field;
}

/** The fluid's velocity has this degree, but at least 2. */
function mixedSetting(problem: Problem, coupled: CoupledMesh, degree: number): MixedSetting {
  const { mesh, cells } = coupled;
  const boundaryFacets = [...interfaceOf(coupled, 'bed'), ...openFacets({ ...coupled, problem }, 'bed')];
  const fluidDegree = Math.max(2, degree);
  const space = createSpace(mesh, [
    { element: polynomials(2, fluidDegree), components: 2, cells: cells.fluid },
    { element: polynomials(2, fluidDegree - 1), cells: cells.fluid },
    { element: raviartThomas(degree - 1), cells: cells.bed },
    { element: brokenPolynomials(2, degree - 1), cells: cells.bed },
    { element: edgePolynomials(degree - 1), cells: boundaryFacets.map(({ cell }) => cell) },
    ...smoothTraceFor(problem, coupled, Math.max(1, degree - 1)),
  ]);
  const [velocity, pressure, flux, bedPressure, trace] = space.fields;
  const fields = { velocity, pressure, flux, bedPressure, trace, smoothTrace: space.fields.at(5) };
  return { ...coupled, ...fields, problem, space, boundaryFacets, bedFields: [flux, bedPressure, trace] };
}

function darcyFormWithTrace(setting: MixedSetting): WeakForm {
  const { mesh, boundaryFacets, flux, bedPressure, trace } = setting;
  const { terms, loads } = darcyVelocityForm(setting, { velocity: flux, pressure: bedPressure });
  const onBoundary = plusTranspose(term(overFacets(mesh, boundaryFacets), value(trace), along(value(flux), normal(2)))); // ⟨λ, w·n⟩ + ⟨q, v·n⟩
  return { terms: [...terms, onBoundary], loads };
}

function velocityAndTraceConstraints(setting: MixedSetting): Constraints {
  const { space, boundaryFacets, velocity, flux, trace, smoothTrace } = setting;
  const constraints = new Constraints(space.size);
  imposeDirichlet(constraints, velocity, fluidConditions(setting));
  imposeDirichlet(constraints, trace, bedPressureConditions(setting));
  for (const { facets, outflowAt } of closedBed(setting)) constrainNormalTraces(constraints, flux, facets, outflowAt);
  confine(constraints, trace, boundaryFacets);
  if (smoothTrace) confine(constraints, smoothTrace, interfaceOf(setting, 'bed'));
  return constraints;
}

function discretise(workspace: Workspace, setting: MixedSetting): Discretisation {
  const { velocity, pressure, flux, bedPressure } = setting;
  const fields = { fluid: { velocity, pressure }, bed: { velocity: flux, pressure: bedPressure } };
  const inCells = joined([stokesForm(setting), darcyFormWithTrace(setting)]);
  const open = { terms: [], loads: tractionLoads(velocity, piecesIn(setting, 'fluid')) };
  const form = joined([inCells, brokenInterfaceForm(setting, setting.trace), open]);
  const pressures = { fluid: pressure, bed: bedPressure, others: [setting.trace, setting.smoothTrace] };
  const system = assembleSystem(workspace, setting, form, velocityAndTraceConstraints(setting), pressures);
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
  defaultDegree: 2,
  nextDegree: (degree) => Math.max(3, degree + 1),
  steps: 144,
  footprints: (degree) => ({
    fluid: taylorHoodPair(Math.max(2, degree)),
    bed: { unknowns: degree * (3 * degree + 2), shared: degree, heap: HEAP.triangles },
  }),
  role: 'reproduces a paper',
  // It sets λ by a penalty in the fluid's equations, which hold too few of λ's unknowns or too many.
  lacksLaws: ['fixesBedPressure'],
  takes: ['inertia'],
  discretise: (workspace, problem, { resolution, degree }) =>
    discretise(workspace, mixedSetting(problem, problem.meshAt(resolution), degree)),
};
