// What makes a problem unsolvable, found before any scheme is run.
import { DisjointSets } from '../base/disjoint-sets.js';
import { locator } from '../fem/evaluate.js';
import { radialAxisOf } from '../geometry/sweep.js';
import { listsBeds, pointText } from '../model/case.js';
import { givenPressure, isOpen } from '../model/conditions.js';
import { determinant, identity, multiplied, scaled, transpose } from '../linalg/small-matrix.js';
import { centroid, tangentsOf, verticesOf, type Facet } from '../mesh/mesh.js';
import type { MacroBed } from './bed.js';
import { cellPlacementWarnings } from './cell-placement.js';
import { caseError } from './case-error.js';
import { bedNumber, chordOf, REGIONS, type CoupledMesh } from './meshes/coupled-mesh.js';
import { SHARE_SURFACES } from './meshes/given-tetrahedra.js';
import { checkMatrix } from './physics/dual-porosity.js';
import type { Problem } from './problem.js';
import { shown } from '../io/schema.js';
import { nearestSide } from './bed-cell.js';

/** One of these cells that no path through them joins to the first. */
export function strayCell(
  { mesh }: CoupledMesh,
  cells: readonly number[],
  joinedFacets: readonly Facet[][] = [],
): number | undefined {
  const facets = new DisjointSets(mesh.entities(mesh.dimension - 1).count);
  const facetOf = (cell: number, index = 0): number => mesh.facetNumber({ cell, index });
  for (const cell of cells) {
    for (let index = 1; index <= mesh.dimension; index++) facets.join(facetOf(cell), facetOf(cell, index));
  }
  for (const [a, b] of joinedFacets) facets.join(facetOf(a.cell), facetOf(b.cell));
  return cells.find((cell) => facets.find(facetOf(cell)) !== facets.find(facetOf(cells[0])));
}

function checkRegions({ flowCase, coarseMesh, beds }: Problem): void {
  const filled = new Set(coarseMesh.cells.bed.map((cell) => bedNumber(coarseMesh.mesh, cell)));
  const empty = listsBeds(flowCase) && beds.find(({ number }) => !filled.has(number));
  if (empty)
    throw caseError(
      flowCase,
      empty.key,
      "it lies outside the domain's boxes, or other beds fill it. Move it, or leave it out",
    );
  const stray = strayCell(coarseMesh, [...coarseMesh.mesh.cells.keys()], coarseMesh.interface);
  if (stray !== undefined) {
    const onMesh = flowCase.dimension === 3 ? SHARE_SURFACES : 'Let surfaces that meet share their curve';
    const hint = flowCase.domain.kind === 'mesh' ? onMesh : 'Let the boxes share a side';
    const place = pointText(centroid(coarseMesh.mesh.cells[stray]));
    throw caseError(flowCase, 'domain', `the part at ${place} is not joined to the rest. ${hint}`);
  }
  if (
    flowCase.domain.kind === 'boxes' &&
    !listsBeds(flowCase) &&
    flowCase.domain.periodic.at(-1) &&
    REGIONS.every((region) => coarseMesh.cells[region].length)
  )
    throw caseError(
      flowCase,
      'domain.periodic',
      `a period in ${'xyz'[flowCase.dimension - 1]} would join the bed's bottom to the fluid's top. Remove it`,
    );
}

function checkOneWayLaw({ flowCase, coarseMesh }: Problem, { lawName, straightNormal, interfaceKey }: MacroBed): void {
  if (!straightNormal || strayCell(coarseMesh, coarseMesh.cells.fluid) !== undefined)
    throw caseError(
      flowCase,
      `${interfaceKey}.law`,
      `${lawName} needs one body of fluid on a straight interface. Take another law`,
    );
}

/** Where p_pm = 0 on the interface meets another given pressure, the flux between the two is infinite. */
function checkInterfaceEnds({ flowCase, coarseMesh }: Problem, { lawName, interfaceKey }: MacroBed): void {
  const { mesh, pieces } = coarseMesh;
  const onInterface = new Set(coarseMesh.interface.flatMap(([bedSide]) => verticesOf(mesh, bedSide)));
  flowCase.boundary.forEach(({ condition }, k) => {
    if (!isOpen(condition)) return;
    const ends = pieces[k].bed.flatMap((facet) => {
      const { vertices, corners } = mesh.cells[facet.cell];
      const { normal } = chordOf(mesh, facet);
      const sizeAt = (end: number): number => Math.abs(givenPressure(condition, corners[end], normal));
      return [...vertices.keys()]
        .toSpliced(facet.index, 1)
        .map((end) => ({ vertex: vertices[end], size: sizeAt(end) }));
    });
    const largest = ends.reduce((most, { size }) => Math.max(most, size), 0);
    if (ends.every(({ vertex, size }) => !onInterface.has(vertex) || size <= 1e-14 * largest)) return;
    const cause = `${lawName} holds the bed's pressure at 0 on the interface, and boundary[${k}] gives another at its end`;
    throw caseError(flowCase, `${interfaceKey}.law`, `${cause}. Take another law`);
  });
}

/** With no wall and no bed, the conditions must hold back a steady uniform flow in every direction. */
function checkAnchored({ flowCase, coarseMesh }: Problem): void {
  if (coarseMesh.cells.bed.length > 0 || coarseMesh.walls.fluid.length > 0) return;
  if ((flowCase.time && flowCase.fluid.density) || flowCase.sweep?.depth) return;
  const radial = radialAxisOf(flowCase.sweep);
  const held: number[][] = radial === undefined ? [] : [identity(2)[radial]];
  for (const [k, { condition }] of flowCase.boundary.entries()) {
    if (condition.kind === 'velocity' || condition.kind === 'flux') return;
    for (const facet of condition.kind === 'traction' ? [] : coarseMesh.pieces[k].fluid) {
      const { normal } = chordOf(coarseMesh.mesh, facet);
      held.push(...(condition.kind === 'slip' ? [normal] : tangentsOf(normal)));
    }
  }
  // The directions that are held span all, unless their Gram determinant vanishes.
  const columns = held.length > 0 ? transpose(held) : [[0]];
  if (determinant(scaled(multiplied(columns, transpose(columns)), 1 / Math.max(1, held.length))) > 1e-13) return;
  throw caseError(flowCase, 'boundary', 'nothing holds back a uniform flow. Make a part a wall, or give its velocity');
}

/** Refuses a law that cannot hold on a bed's interface, and returns what the user should know about it. */
function checkLaw(problem: Problem, bed: MacroBed): string[] {
  const { law, number } = bed;
  const chords = problem.facetsUnderLaw(bed).map((facet) => chordOf(problem.coarseMesh.mesh, facet));
  if (chords.length === 0) return [];
  if (law.traits.oneWay) checkOneWayLaw(problem, bed);
  if (law.traits.fixesBedPressure) checkInterfaceEnds(problem, bed);

  // Each side of a cell has its own coefficients.
  const sides = bed.cell?.sides.length ? bed.cell.sides.map((side) => nearestSide(chords, side.normal)) : [chords[0]];
  return sides.flatMap(({ middle, normal }) => {
    problem.fluxesAt(middle, normal, number);
    return law.warnings?.(problem.siteAt(middle, normal, number)) ?? [];
  });
}

/** Throws an InputError if the problem has no single solution. Returns what the user should know about its laws. */
export function checkProblem(problem: Problem): string[] {
  checkRegions(problem);
  checkAnchored(problem);
  checkMatrix(problem);
  return problem.beds.flatMap((bed) => {
    const warnings = new Set([...checkLaw(problem, bed), ...cellPlacementWarnings(problem, bed)]);
    return [...warnings].map((warning) =>
      listsBeds(problem.flowCase) ? `The bed ${shown(bed.name)}: ${warning}` : warning,
    );
  });
}

/** The case's reader has checked the points in a domain of boxes. `degree` is that of a mesh's curved cells. */
export function checkPoints({ flowCase, coarseMesh }: Problem, degree: number): void {
  if (flowCase.domain.kind !== 'mesh') return;
  const locate = locator(coarseMesh.mesh, degree);
  const check = (key: string, point: number[]): void => {
    if (!REGIONS.some((region) => locate(point, region)))
      throw caseError(flowCase, key, `${pointText(point)} is outside the mesh. Move it inside`);
  };
  flowCase.probes.forEach((point, k) => check(`probes[${k}]`, point));
  flowCase.profiles.forEach(({ points }, k) => points.forEach((point) => check(`profiles[${k}]`, point)));
}
