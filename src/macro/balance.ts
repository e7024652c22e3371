// Where no boundary is open, what flows in must flow out.
import { integrals } from '../fem/assemble.js';
import { overCells, overFacets, type Domain } from '../fem/domains.js';
import { polynomials } from '../fem/elements.js';
import { load } from '../fem/forms.js';
import { value, type QuadraturePoint } from '../fem/operators.js';
import { createSpace } from '../fem/space.js';
import type { Region } from '../model/case.js';
import { givenVelocity } from '../model/conditions.js';
import type { Workspace } from '../kernels/dense.js';
import { dot, total } from '../linalg/vector.js';
import { caseError } from './case-error.js';
import { chordOf, inBed, REGIONS, type CoupledMesh } from './meshes/coupled-mesh.js';
import { resolutionFor } from './meshes/grid.js';
import { floatingRegion, hasOpening, isOneWay } from './openings.js';
import type { Problem } from './problem.js';

/** Fractions of the whole flow. Quadrature of data with a jump may miss the first; less than the second is not told. */
const REFUSED = 5e-3;
const NOTICED = 1e-5;
/** Flow along a boundary counts for this much, so that rounding in the flow across it is not taken for a leak. */
const ALONG_WEIGHT = 1e-6;

/** The data are integrated as finely as a field of this degree would be, by dimension. */
const DATA_DEGREE: Record<number, number> = { 2: 5, 3: 3 };
/** Steps of a second look at data that seem not to balance, since a narrow well may slip through the coarse mesh. */
const CLOSER_STEPS = 100;

/** The flow that the data put into these regions, and the sum of its magnitudes. */
function inflowOf(
  workspace: Workspace,
  { flowCase }: Problem,
  coupled: CoupledMesh,
  regions: readonly Region[],
): [number, number] {
  const { mesh, cells, pieces } = coupled;
  const space = createSpace(mesh, [
    { element: { ...polynomials(mesh.dimension, 1), degree: DATA_DEGREE[mesh.dimension] } },
  ]);
  const ones = new Float64Array(space.size).fill(1);
  const integralsOf = (domain: Domain, data: (point: QuadraturePoint) => number): Float64Array =>
    integrals(workspace, load(domain, value(space.fields[0]), [data]), ones);

  const parts: Float64Array[] = [];
  let along = 0;
  const sources = [
    { source: flowCase.loads.source, cells: cells.fluid },
    ...(regions.includes('bed') ? flowCase.beds : []).flatMap(({ loads, matrix }, bed) =>
      [loads.source, matrix?.shapeFactor ? matrix.source : undefined].map((source) => ({
        source,
        cells: inBed(mesh, bed, cells.bed),
      })),
    ),
  ];
  for (const { source, cells } of sources)
    if (source) parts.push(integralsOf(overCells(mesh, cells), ({ x }) => source(x)));
  flowCase.boundary.forEach(({ rate }, k) => {
    const facet = regions.flatMap((region) => pieces[k][region]).at(0);
    if (rate && facet) parts.push(Float64Array.of(rate(chordOf(mesh, facet).middle)));
  });
  for (const region of regions) {
    flowCase.boundary.forEach(({ condition }, k) => {
      const facets = overFacets(mesh, pieces[k][region]);
      parts.push(integralsOf(facets, ({ x, normal }) => -dot(givenVelocity(condition, x, normal), normal)));
      along += total(integralsOf(facets, ({ x, normal }) => Math.hypot(...givenVelocity(condition, x, normal))));
    });
  }
  return [total(parts.map(total)), total(parts.map((part) => total(part.map(Math.abs)))) + ALONG_WEIGHT * along];
}

/** Whether the law lets the fluid's flux into the bed. */
function letsThrough(problem: Problem): boolean {
  const { mesh, interface: pairs } = problem.coarseMesh;
  const { middle, normal } = chordOf(mesh, pairs[0][0]);
  return Boolean(problem.conditionsAt(middle, normal).mass.bedNormalVelocity);
}

/** Throws an InputError if the data leave fluid with no way out or in. Returns a warning if they nearly balance. */
export function checkBalance(workspace: Workspace, problem: Problem): string[] {
  const { flowCase, beds } = problem;
  const { lawName, interfaceKey } = beds.at(0) ?? {};
  if (!floatingRegion(problem)) return [];
  const isSealed = isOneWay(problem) && !letsThrough(problem);
  if (!isSealed && hasOpening(problem, 'bed')) {
    const cause = `${lawName} fixes the pressure on the interface, so the bed alone would set the flux of an enclosed fluid`;
    throw caseError(flowCase, `${interfaceKey}.law`, `${cause}. Give the bed's outflow as a flux, or take another law`);
  }

  const inflowOn = (mesh: CoupledMesh): [number, number] =>
    inflowOf(workspace, problem, mesh, isSealed ? ['fluid'] : REGIONS);
  let [net, gross] = inflowOn(problem.coarseMesh);
  if (Math.abs(net) > NOTICED * gross && flowCase.domain.kind === 'boxes')
    [net, gross] = inflowOn(problem.meshAt(resolutionFor(flowCase.domain, CLOSER_STEPS)));
  if (Math.abs(net) <= NOTICED * gross) return [];
  const excess = `a net ${net > 0 ? 'inflow' : 'outflow'} of ${Math.abs(net).toPrecision(3)}`;
  if (Math.abs(net) <= REFUSED * gross)
    return [`No boundary is open, yet the data give ${excess}. It is spread evenly, and shows as the mass defect.`];
  const cause = `${excess} has no way ${net > 0 ? 'out' : 'in'}${isSealed ? `, as ${lawName} lets nothing into the bed` : ''}`;
  throw caseError(flowCase, 'boundary', `${cause}. Give some boundary a pressure, or balance the fluxes and sources`);
}
