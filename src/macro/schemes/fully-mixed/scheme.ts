// Gatica, Oyarzúa and Sayas (2011): the rows of the fluid's pseudostress σ and the bed's velocity are lowest-order
// Raviart–Thomas fields. The fluid's velocity and the bed's pressure are constant in each cell, and have traces φ and λ.
import { memo } from '../../../base/memo.js';
import { assemble, assembleSum, integrals, integrate } from '../../../fem/assemble.js';
import { overCells, overFacets } from '../../../fem/domains.js';
import { load } from '../../../fem/forms.js';
import { constrainNormalTraces } from '../../../fem/hdiv/traces.js';
import { times, value, normal, type Operator } from '../../../fem/operators.js';
import { velocityConditions, coefficientOf } from '../../../fem/stokes.js';
import { reconcile, type PrescribedComponent } from '../../../fem/prescribed.js';
import type { Workspace } from '../../../kernels/dense.js';
import { Constraints } from '../../../linalg/constraints.js';
import { chordOf, interfaceOf } from '../../meshes/coupled-mesh.js';
import { edgesOf } from '../../meshes/refine.js';
import { closedBed, givenOutflow } from '../parts/boundary.js';
import { openBedLoads, resistance } from '../parts/darcy.js';
import { HEAP } from '../parts/footprint.js';
import { unitOf, type LinearSystem } from '../parts/system.js';
import type { Scheme, Balance, DiscreteFlow, FlowValues } from '../scheme.js';
import { estimateResiduals } from './estimator.js';
import { wholeForm, freeVelocity } from './forms.js';
import { fullyMixedSetting, type FullyMixedSetting } from './setting.js';
import { valueAt, vectorAt, type Location } from '../../../fem/evaluate.js';
import { valueOf } from '../../../fem/known.js';
import type { Region } from '../../../model/case.js';
import { dot, total } from '../../../linalg/vector.js';
import { centroid, type Facet } from '../../../mesh/mesh.js';
import { floatingRegion } from '../../openings.js';
import { cellwiseFlow } from '../parts/cellwise-flow.js';

/** The degree of the quadrature that the loads are assembled with. */
const RULE_DEGREE = 4;

function sourceIn(workspace: Workspace, { problem, mesh, cells }: FullyMixedSetting, region: Region): number {
  const { source } = problem.loads[region];
  const inside = { ...overCells(mesh, cells[region]), ruleDegree: region === 'fluid' ? RULE_DEGREE : 2 };
  return source ? total(integrate(workspace, inside, coefficientOf(source))) : 0;
}

function balanceOnBoundary(workspace: Workspace, setting: FullyMixedSetting, values: Float64Array): Balance {
  const { problem, mesh, pieces, free, bed } = setting;
  const through = (facets: readonly Facet[], velocity: Operator): Float64Array =>
    integrals(workspace, load({ ...overFacets(mesh, facets), ruleDegree: RULE_DEGREE }, velocity, normal(2)), values);
  const fluxes = problem.flowCase.boundary.map(({ condition }, k) => {
    const facets = pieces[k].fluid;
    const stretch = free.find((one) => one.facets === facets);
    const side = { ...overFacets(mesh, facets), ruleDegree: RULE_DEGREE };
    const outOfFluid = stretch
      ? through(facets, freeVelocity(setting, stretch))
      : integrate(workspace, side, givenOutflow(condition));
    return total(outOfFluid) + total(through(pieces[k].bed, value(bed.velocity)));
  });
  return {
    pieces: fluxes,
    interface: through(interfaceOf(setting, 'bed'), setting.boundaryVelocity.value),
    sources: sourceIn(workspace, setting, 'fluid') + sourceIn(workspace, setting, 'bed'),
  };
}

/** The fluid's velocity and the bed's pressure are constant in a cell. They are handed out with the slope that their flux gives. */
function flowOf(workspace: Workspace, setting: FullyMixedSetting, values: Float64Array): DiscreteFlow {
  const { problem, mesh, cells, rows, velocity, bed } = setting;
  const { loads } = problem;
  const { fluid } = problem.flowCase;
  const drag = resistance(problem);

  // p = −tr σ/2 + bulk s, and only the first part has been given a mean of zero.
  const bulk = (problem.stress === 'gradient' ? 1 / 2 : 3 / 2) * fluid.viscosity;
  const area = (): number => total(integrate(workspace, overCells(mesh, cells.fluid), 1));
  const level = floatingRegion(problem) === 'fluid' ? (bulk * sourceIn(workspace, setting, 'fluid')) / area() : 0;

  function valuesAt(location: Location, region: Region, point: ArrayLike<number>): FlowValues {
    const cell = mesh.cells[location.cell];
    const centre = centroid(cell);
    const offset = centre.map((coordinate, axis) => point[axis] - coordinate);
    if (region === 'bed') {
      const flux = vectorAt(bed.velocity, values, location);
      const [a, b, c, d] = drag.map((entry) => valueOf(entry, { x: centre, normal: [0, 0], cell }));
      const slope = [dot([a, b], flux), dot([c, d], flux)].map(
        (loss, axis) => (loads.bed.force?.[axis](centre) ?? 0) - loss,
      );
      return { velocity: flux, pressure: valueAt(bed.pressure, values, location) + dot(slope, offset) - level };
    }
    const source = loads.fluid.source?.(point) ?? 0;
    const stress = rows.map((row) => vectorAt(row, values, location));
    const mean = (stress[0][0] + stress[1][1]) / 2;
    const rise = (axis: number): number =>
      (dot(stress[axis], offset) - mean * offset[axis]) / fluid.viscosity + (source * offset[axis]) / 2;
    return {
      velocity: vectorAt(velocity, values, location).map((part, axis) => part + rise(axis)),
      pressure: bulk * source - mean - level,
    };
  }
  return { ...cellwiseFlow(setting.curved.mesh, 1, valuesAt), balance: balanceOnBoundary(workspace, setting, values) };
}

/** At the ends of the segments, φ has no part in the direction that a slip or a pressure holds. */
function constrainBoundaryVelocity(
  constraints: Constraints,
  { mesh, free, boundaryVelocity }: FullyMixedSetting,
): void {
  const nodes = new Map<number, { unknowns: number[]; position: number[]; prescribed: PrescribedComponent[][] }>();
  for (const stretch of free) {
    const [, ...held] = velocityConditions([], [stretch]);
    for (const { prescribedAt } of held) {
      for (const { facets } of stretch.segments) {
        [facets[0], facets[facets.length - 1]].forEach((facet, end) => {
          const [unknowns, { middle, normal }] = [boundaryVelocity.unknownsAt(facet, end), chordOf(mesh, facet)];
          const node = memo(nodes, unknowns[0], () => ({ unknowns, position: middle, prescribed: [] }));
          node.prescribed.push(prescribedAt({ x: middle, normal, cell: mesh.cells[facet.cell] }));
        });
      }
    }
  }
  for (const { unknowns, position, prescribed } of nodes.values()) {
    for (const { direction } of reconcile(prescribed, 2))
      constraints.add({ unknowns, weights: [...direction], value: 0, position });
  }
}

/** A pressure of 1 is σ = −I, with p_pm = λ = 1. */
function unitPressureOf({ mesh, cells, space, rows, bed, interfacePressure }: FullyMixedSetting): Float64Array {
  const unit = unitOf(space, [bed.pressure, ...interfacePressure.ends]);
  for (const facet of cells.fluid.flatMap(edgesOf)) {
    // An edge's unknown is the flux across it, to the right of the way from its lower vertex to its higher.
    const [from, to] = mesh.cells[facet.cell].corners.toSpliced(facet.index, 1);
    const fluxes = [from[1] - to[1], to[0] - from[0]];
    rows.forEach((row, axis) => (unit[row.unknown(facet.cell, 2 - facet.index)] = fluxes[axis]));
  }
  return unit;
}

function pseudostressSystem(workspace: Workspace, setting: FullyMixedSetting): LinearSystem {
  const { mesh, cells, space, stress, bed } = setting;
  const constraints = new Constraints(space.size);
  constrainBoundaryVelocity(constraints, setting);
  for (const { facets, outflowAt } of closedBed(setting))
    constrainNormalTraces(constraints, bed.velocity, facets, outflowAt);
  const { terms, loads } = wholeForm(setting);
  const pressures = { fluid: times(-1 / 2, stress.trace), bed: value(bed.pressure) };
  return {
    constraints,
    matrix: assemble(workspace, space, terms),
    load: assembleSum(workspace, space, loads),
    unitPressure: unitPressureOf(setting),
    levelLoad: assembleSum(workspace, space, openBedLoads(setting, bed.velocity, -1)),
    pressureWeights: (region) =>
      assembleSum(workspace, space, [load(overCells(mesh, cells[region]), pressures[region], [1])]),
  };
}

export const fullyMixed: Scheme = {
  steps: 96,
  footprints: () => ({
    fluid: { unknowns: 10, shared: 2, heap: HEAP.triangles },
    bed: { unknowns: 5, shared: 1, heap: HEAP.triangles },
  }),
  role: 'reproduces a paper',
  // They hand one region a stress or a flux of the other, which is here of too low an order on the interface.
  lacksLaws: ['oneWay'],
  options: ['adapt'],
  discretise(workspace, problem, { resolution, adapt }) {
    const setting = fullyMixedSetting(problem, problem.meshAt(resolution));
    return {
      system: pseudostressSystem(workspace, setting),
      flowOf: (values) => ({
        ...flowOf(workspace, setting, values),
        residuals: adapt && estimateResiduals(workspace, setting, values),
      }),
    };
  },
};
