// Darcy's law on a broken pressure. As in every mass balance here, the equation is written with a minus sign.
import { integrals } from '../../../fem/assemble.js';
import { acrossFacets, overFacets, pairsWithin, type Domain } from '../../../fem/domains.js';
import { joined, load, type WeakForm } from '../../../fem/forms.js';
import { valueOf, type KnownValue } from '../../../fem/known.js';
import {
  along,
  grad,
  jump,
  otherSide,
  sharing,
  sum,
  times,
  value,
  type Coefficient,
  type Operator,
  type QuadraturePoint,
} from '../../../fem/operators.js';
import { dot, total } from '../../../linalg/vector.js';
import { openBed } from '../parts/boundary.js';
import { edgeWeights, penaltyForm, type PenalisedEdges } from '../parts/interior-penalty.js';
import { mobilityIn, sidesOf } from '../parts/darcy.js';
import { totalOf } from '../parts/outflows.js';
import type { PenaltySetting } from './fluid.js';
import type { LinearSystem } from '../parts/system.js';

/** The flux is {n·K∇p}/μ, and `forced` is {n·Kf}/μ. */
type BedEdges = PenalisedEdges & { forced: KnownValue };

function edgesOf(setting: PenaltySetting, domain: Domain, given?: Coefficient): BedEdges {
  const { problem, bedPressure, volumes } = setting;
  const { force } = problem.bed.loads;
  function conormal(side: QuadraturePoint, [x, y]: readonly number[]): number[] {
    const [a, b, c, d] = mobilityIn(problem, side);
    return [x * a + y * c, x * b + y * d];
  }
  const { weights, penalty } = edgeWeights(setting, (side, cell) =>
    volumes.has(cell) ? Infinity : dot(conormal(side, side.normal), side.normal),
  );
  const conormalsAt = sharing((point) =>
    sidesOf(point).map((side, k) => conormal(side, point.normal).map((entry) => weights[k](point) * entry)),
  );
  const fluxOf = (gradient: Operator, side: number): Operator =>
    along(
      gradient,
      [0, 1].map((axis) => (point) => conormalsAt(point)[side][axis]),
    );
  const forceAt = ({ x }: QuadraturePoint): number[] => force?.map((part) => part(x)) ?? [0, 0];
  const forced: KnownValue = (point) =>
    total(sidesOf(point).map((side, k) => dot(conormalsAt(point)[k], forceAt(side))));
  const [p, own] = [value(bedPressure), fluxOf(grad(bedPressure), 0)];
  if (given !== undefined) return { domain, penalty, forced, flux: own, difference: p, given: [given] };
  const flux = sum(own, fluxOf(otherSide(grad(bedPressure)), 1));
  return { domain, penalty, forced, flux, difference: jump(p) };
}

const openEdges = (setting: PenaltySetting, level?: number): (BedEdges & { piece: number })[] =>
  openBed(setting).map(({ piece, facets, pressureAt }) => ({
    piece,
    ...edgesOf(setting, overFacets(setting.mesh, facets), level ?? pressureAt),
  }));

/** The terms between the bed's cells, and where its pressure is given. */
export function bedEdgeForm(setting: PenaltySetting): WeakForm {
  const { problem, mesh, volumes, form } = setting;
  const pairs = pairsWithin(mesh, 'bed').filter((pair) => !pair.every(({ cell }) => volumes.has(cell)));
  const all = [edgesOf(setting, acrossFacets(mesh, pairs)), ...openEdges(setting)];
  const forces = problem.bed.loads.force
    ? all.map(({ domain, difference, forced }) => load(domain, difference, [forced]))
    : [];
  return joined([...all.map((edges) => penaltyForm(edges, form, -1)), { terms: [], loads: forces }]);
}

/** The loads of a pressure of −1 on the bed's open boundary. */
export function levelLoads(setting: PenaltySetting): WeakForm['loads'] {
  return openEdges(setting, -1).flatMap((edges) => penaltyForm(edges, setting.form, -1).loads);
}

/** For each piece, the flux out of the open bed that conserves mass: −n·K(∇p − f)/μ + penalty (p − g). */
export function openBedFluxes(setting: PenaltySetting, system: LinearSystem, values: Float64Array): number[] {
  const fluxes = setting.pieces.map(() => 0);
  for (const { piece, domain, flux, difference, given = [], penalty, forced } of openEdges(setting)) {
    const data: KnownValue = (point) => forced(point) - valueOf(penalty, point) * valueOf(given[0], point);
    const test = sum(times(penalty, difference), times(-1, flux));
    const ofSolution = total(integrals(system.matrix.workspace, { domain, test }, values));
    fluxes[piece] = ofSolution + totalOf(system, load(domain, difference, [data]));
  }
  return fluxes;
}
