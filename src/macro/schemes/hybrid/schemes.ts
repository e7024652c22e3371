// Three schemes on one core. They differ in the fluid's velocity on the edges.
import { prescribedAlong } from '../../../fem/prescribed.js';
import { continuousTraces, edgePolynomials } from '../../../fem/facet-elements.js';
import { along, directed, edgeDirection, normal, ofShape, sum, times, value } from '../../../fem/operators.js';
import { total } from '../../../linalg/vector.js';
import { HEAP, modeCount } from '../parts/footprint.js';
import type { Scheme, DiscreteFlow, Discretisation } from '../scheme.js';
import { hybridSetting, allContinua, type EdgeVelocity, type HybridSetting } from './setting.js';
import { integrals } from '../../../fem/assemble.js';
import type { Workspace } from '../../../kernels/dense.js';
import { assembleSystem, type LinearSystem } from '../parts/system.js';
import { velocityFlow } from '../parts/cellwise-flow.js';
import { edgeConstraints, openFluidFacets, hybridMatrixForm, volumeLoads, hybridForm } from './forms.js';

function flowOf(setting: HybridSetting, system: LinearSystem, values: Float64Array): DiscreteFlow {
  const inCells = allContinua(setting).flatMap((continuum) => volumeLoads(setting, continuum));
  const flow = velocityFlow(setting, { ...setting.continua, matrix: setting.matrix }, inCells, system, values);
  const { exchange } = hybridMatrixForm(setting);
  if (exchange) flow.balance.exchange = total(integrals(system.matrix.workspace, exchange, values));
  return flow;
}

/**
 * Cells meet only through the unknowns on their edges. Each cell is one block of the matrix, so the direct solver
 * condenses its velocity and pressure in the first front that holds it.
 */
function discretiseHybrid(workspace: Workspace, setting: HybridSetting): Discretisation {
  const { continua, kind } = setting;

  const system = assembleSystem(workspace, setting, hybridForm(setting), edgeConstraints(setting), {
    fluid: continua.fluid.pressure,
    bed: continua.bed.pressure,
    others: [setting.matrix?.pressure, ...allContinua(setting).map(({ edgePressure }) => edgePressure)],
  });
  if (!kind.crosses)
    for (const unknown of continua.fluid.edgePressure.unknownsOn(openFluidFacets(setting)))
      system.unitPressure[unknown] = 0;
  return { system, flowOf: (values) => flowOf(setting, system, values) };
}

function hybridScheme(kind: EdgeVelocity): Scheme {
  return {
    degrees: [1, 8],
    defaultDegree: 2,
    steps: 96,
    footprints(degree) {
      const [inCell, onEdge] = [2 * modeCount(degree) + modeCount(degree - 1), degree + 1];
      const bed = { unknowns: 2 * inCell + 3 * onEdge, shared: onEdge, heap: HEAP.triangles };
      const { unknowns, shared } = kind.footprint(degree);
      return { bed, fluid: { ...bed, unknowns: bed.unknowns + unknowns, shared: bed.shared + shared } };
    },
    role: 'reproduces a paper',
    takes: ['dual-porosity'],
    discretise: (workspace, problem, { resolution, degree }) =>
      discretiseHybrid(workspace, hybridSetting(problem, problem.meshAt(resolution), kind, degree)),
  };
}

const WHOLE_VECTOR: Omit<EdgeVelocity, 'unknowns' | 'footprint'> = {
  vector: (unknowns) => value(unknowns),
  difference: (unknowns, velocity) => sum(value(velocity), times(-1, value(unknowns))),
  onAxes: (traction) => traction,
  trace: (ofVelocity) => ofVelocity,
  crosses: true,
  penalty: (degree) => 20 * degree ** 2,
  ruleDegree: (degree) => 2 * degree,
};

/** Cesmelioglu, Lee, Rhebergen and Tabaku (2023): each edge has a velocity of its own. */
export const hdg = hybridScheme({
  ...WHOLE_VECTOR,
  unknowns: (degree) => ({ element: edgePolynomials(degree), components: 2 }),
  footprint: (degree) => ({ unknowns: 6 * (degree + 1), shared: 2 * (degree + 1) }),
});

/** Cesmelioglu, Rhebergen and Wells (2020): the velocity on the edges is continuous at the vertices. */
export const edgHdg = hybridScheme({
  ...WHOLE_VECTOR,
  unknowns: (degree) => ({ element: continuousTraces(2, degree), components: 2 }),
  footprint: (degree) => ({ unknowns: 6 * degree - 4, shared: 2 * degree }),
});

const DIRECTION = [0, 1].map((axis) => ofShape((point) => edgeDirection(point)[axis]));

/**
 * Fu and Lehrenfeld (2018): an edge has only the velocity along it, of one degree less. The pressure on the edges makes
 * u·n continuous, so u is their H(div) velocity.
 */
export const hdivHdg = hybridScheme({
  unknowns: (degree) => ({ element: edgePolynomials(degree - 1) }),
  footprint: (degree) => ({ unknowns: 3 * degree, shared: degree }),
  vector: (unknowns, velocity) =>
    sum(directed(value(unknowns), DIRECTION), directed(along(value(velocity), normal(2)), normal(2))),
  difference: (unknowns, velocity) => sum(along(value(velocity), DIRECTION), times(-1, value(unknowns))),
  onAxes: (traction) => along(traction, DIRECTION),
  trace: ({ facets, prescribedAt }) => ({
    facets,
    prescribedAt(point) {
      const given = prescribedAlong(prescribedAt(point), edgeDirection(point));
      return given === undefined ? [] : [{ direction: [1], value: given }];
    },
  }),
  crosses: false,
  penalty: (degree) => 10 * degree ** 2,
  // The Legendre polynomial of the top degree vanishes at these Gauss points, so the penalty sees the difference's projection.
  ruleDegree: (degree) => 2 * degree - 1,
});
