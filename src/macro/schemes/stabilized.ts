// Burman and Hansbo (2007): in each region a continuous linear velocity, and a pressure that is constant in each cell
// and whose jumps are penalised. Nitsche's method joins the two, so their meshes need not match.
import { assembleSum, integrate } from '../../fem/assemble.js';
import { acrossFacets, facetsWithin, overCells, overFacets } from '../../fem/domains.js';
import { brokenPolynomials, polynomials } from '../../fem/elements.js';
import { joined, load, plusTranspose, term, type Term, type WeakForm } from '../../fem/forms.js';
import { known, type KnownValue } from '../../fem/known.js';
import { along, jump, normal, sum, times, value } from '../../fem/operators.js';
import { createSpace, type Space } from '../../fem/space.js';
import { tractionLoads, type StokesFields } from '../../fem/stokes.js';
import { imposeDirichlet, type DirichletCondition } from '../../fem/dirichlet.js';
import type { Region } from '../../model/case.js';
import { distance, type Point } from '../../geometry/plane/point.js';
import type { Workspace } from '../../kernels/dense.js';
import { Constraints } from '../../linalg/constraints.js';
import { total } from '../../linalg/vector.js';
import { edgeLengthAt, REGIONS, type CoupledMesh } from '../meshes/coupled-mesh.js';
import type { Problem, OnMesh } from '../problem.js';
import { closedBed, fluidConditions, piecesIn } from './parts/boundary.js';
import { fluidStates, lawFluxes, lawForm } from './parts/coupling.js';
import { darcySlope, darcyVelocityForm, openBedLoads, meanMobility, sidesOf } from './parts/darcy.js';
import { HEAP } from './parts/footprint.js';
import { stokesForm } from './parts/stokes.js';
import { assembleSystem } from './parts/system.js';
import { velocityFlow } from './parts/cellwise-flow.js';
import type { DiscreteFlow, Discretisation, Scheme } from './scheme.js';

/** The paper's δ in each region, and γ₀, for which it gives no value. */
const JUMP_WEIGHTS = { fluid: 0.1, bed: 10 };
const DIFFERENCE_WEIGHT = 10;
/** The degree of the quadrature of a given flux. */
const RULE_DEGREE = 5;
const FOOTPRINT = { unknowns: 4, shared: 3, heap: HEAP.withEdges };

interface StabilizedSetting extends OnMesh, Record<Region, StokesFields> {
  space: Space;
  /** The domain's. It is the L² of the bed's weights, for which the paper has a unit square. */
  area: number;
}

/** −2δ h ⟨[p], [q]⟩ over the viscosity; in the bed over μL²/K. */
function jumpPenalty(setting: StabilizedSetting, region: Region): Term {
  const { problem, mesh, area } = setting;
  const fluidity: KnownValue = (point) => {
    if (region === 'fluid') return 1 / problem.flowCase.fluid.viscosity;
    const [a, b] = sidesOf(point).map((side) => meanMobility(problem, side));
    return (2 * a * b) / (a + b) / area;
  };
  const difference = jump(value(setting[region].pressure));
  const weight: KnownValue = (point) => -2 * JUMP_WEIGHTS[region] * edgeLengthAt(point) * fluidity(point);
  return term({ ...facetsWithin(mesh, region), ruleDegree: 0 }, difference, difference, weight);
}

/** The law acts on the bed's own pressure, and the flux that it asks of the bed is met weakly. */
function nitscheInterfaceForm({ problem, mesh, interface: pairs, fluid, bed, area }: StabilizedSetting): WeakForm {
  const surface = acrossFacets(mesh, pairs);
  const slope = darcySlope(problem, bed.velocity);
  const states = { ...fluidStates(fluid), bedPressure: value(bed.pressure), bedPressureSlope: slope.operator };
  const asked = lawFluxes(problem, states, [slope.known]).bedNormalVelocity;
  const outflow = along(value(bed.velocity), normal(2));
  const weight: KnownValue = (point) =>
    (DIFFERENCE_WEIGHT * (problem.flowCase.fluid.viscosity + area / meanMobility(problem, point))) /
    edgeLengthAt(point);
  const differenceTest = times(weight, sum(outflow, times(-1, states.normalVelocity)));
  const nitsche = {
    terms: [
      plusTranspose(term(surface, states.bedPressure, outflow)), //              ⟨p_pm, w_pm·n⟩ + ⟨q, v_pm·n⟩
      term(surface, sum(outflow, times(-1, asked.operator)), differenceTest), //  (γ/h) ⟨[v·n], [w·n]⟩
    ],
    loads: [load(surface, differenceTest, asked.known)],
  };
  return joined([lawForm(problem, surface, states, [slope.known]), nitsche]);
}

/** The linear function on an edge that has the data's values at its ends. */
function interpolated(data: KnownValue): KnownValue {
  return (point) => {
    const ends = point.cell.corners.toSpliced(point.facet ?? 0, 1);
    const [a, b] = ends.map((x) => data({ ...point, x }));
    const [toA, toB] = ends.map((end) => distance(end as Point, point.x as Point));
    return (a * toB + b * toA) / (toA + toB);
  };
}

/**
 * ⟨p, w·n⟩ + ⟨q, v·n − g⟩ where the bed's flux is given as g. Both vanish on a straight boundary. On a bent one they stop
 * the leak between the vertices.
 */
function sealingForm(setting: StabilizedSetting): WeakForm {
  const [pressure, outflow] = [value(setting.bed.pressure), along(value(setting.bed.velocity), normal(2))];
  return joined(
    closedBed(setting).map(({ facets, outflowAt }) => {
      const side = { ...overFacets(setting.mesh, facets), ruleDegree: RULE_DEGREE };
      return {
        terms: [plusTranspose(term(side, pressure, outflow))],
        loads: [load(side, pressure, [interpolated(outflowAt)])],
      };
    }),
  );
}

function velocityConstraints(setting: StabilizedSetting): Constraints {
  const { space, fluid, bed } = setting;
  const constraints = new Constraints(space.size);
  const closed = closedBed(setting).map(({ facets, outflowAt }): DirichletCondition => ({
    facets,
    prescribedAt: (at) => [{ direction: at.normal, value: outflowAt(at) }],
  }));
  imposeDirichlet(constraints, fluid.velocity, fluidConditions(setting));
  imposeDirichlet(constraints, bed.velocity, closed);
  return constraints;
}

function discretise(workspace: Workspace, problem: Problem, coupled: CoupledMesh): Discretisation {
  const { mesh, cells } = coupled;
  const space = createSpace(
    mesh,
    REGIONS.flatMap((region) => [
      { element: polynomials(2, 1), components: 2, cells: cells[region] },
      { element: brokenPolynomials(2, 0), cells: cells[region] },
    ]),
  );
  const [fluid, bed] = [0, 2].map((k) => ({ velocity: space.fields[k], pressure: space.fields[k + 1] }));
  const area = total(integrate(workspace, overCells(mesh), 1));
  const setting: StabilizedSetting = { ...coupled, problem, space, fluid, bed, area };

  const inCells = joined([stokesForm({ ...setting, ...fluid }), darcyVelocityForm(setting, bed)]);
  const onEdges = {
    terms: REGIONS.map((region) => jumpPenalty(setting, region)),
    loads: [...tractionLoads(fluid.velocity, piecesIn(setting, 'fluid')), ...openBedLoads(setting, bed.velocity)],
  };
  const form = joined([inCells, onEdges, sealingForm(setting), nitscheInterfaceForm(setting)]);
  const system = {
    ...assembleSystem(workspace, setting, form, velocityConstraints(setting), {
      fluid: fluid.pressure,
      bed: bed.pressure,
    }),
    levelLoad: assembleSum(workspace, space, openBedLoads(setting, bed.velocity, -1)),
  };
  function flowOf(values: Float64Array): DiscreteFlow {
    const flow = velocityFlow(setting, setting, inCells.loads, system, values);
    const [outflow] = known(along(value(bed.velocity), normal(2)), values);
    for (const { piece, facets, outflowAt } of closedBed(setting)) {
      if (piece === undefined) continue;
      const side = { ...overFacets(mesh, facets), ruleDegree: RULE_DEGREE };
      const given = interpolated(outflowAt);
      flow.balance.pieces[piece] += total(integrate(workspace, side, (point) => given(point) - outflow(point)));
    }
    return flow;
  }
  return { system, flowOf };
}

export const stabilizedP1P0: Scheme = {
  steps: 96,
  footprints: () => ({ fluid: FOOTPRINT, bed: FOOTPRINT }),
  role: 'reproduces a paper',
  takes: ['non-matching'],
  // Under these, the flux is not handed from one region to the other.
  lacksLaws: ['oneWay'],
  discretise: (workspace, problem, { resolution }) => discretise(workspace, problem, problem.meshAt(resolution)),
};
