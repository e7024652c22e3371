import { integrals, integrate } from '../../../fem/assemble.js';
import { overCells, overFacets } from '../../../fem/domains.js';
import { valueAt, vectorAt, type Location } from '../../../fem/evaluate.js';
import { load } from '../../../fem/forms.js';
import { valueOf } from '../../../fem/known.js';
import { normal, value, type Operator } from '../../../fem/operators.js';
import { coefficientOf } from '../../../fem/stokes.js';
import type { Region } from '../../../model/case.js';
import type { Workspace } from '../../../kernels/dense.js';
import { dot, total } from '../../../linalg/vector.js';
import { centroid, type Facet } from '../../../mesh/mesh.js';
import { interfaceOf } from '../../meshes/coupled-mesh.js';
import { floatingRegion } from '../../openings.js';
import { givenOutflow } from '../parts/boundary.js';
import { cellwiseFlow } from '../parts/cellwise-flow.js';
import { resistance } from '../parts/resistance.js';
import type { Balance, DiscreteFlow, FlowValues } from '../scheme.js';
import { freeVelocity } from './forms.js';
import type { FullyMixedSetting } from './setting.js';

/** That of the loads. */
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
export function flowOf(workspace: Workspace, setting: FullyMixedSetting, values: Float64Array): DiscreteFlow {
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
