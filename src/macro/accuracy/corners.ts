// Corners at which the flow is more singular than the error estimate allows for: where an open boundary meets a closed
// one, and where parts of very different K meet.
import { pairsWithin } from '../../fem/domains.js';
import { eigenpairs } from '../../linalg/dense.js';
import { determinant, identity, squareMatrix } from '../../linalg/small-matrix.js';
import { dot, largest } from '../../linalg/vector.js';
import { centroid, type Facet } from '../../mesh/mesh.js';
import { ridgesOf } from '../../mesh/ridges.js';
import { isBrinkman, pointText, type Region } from '../../model/case.js';
import { isOpen } from '../../model/conditions.js';
import { bedNumber, chordOf, interfaceOf, REGIONS, type CoupledMesh } from '../meshes/coupled-mesh.js';
import { withBrinkmanAsFluid } from '../physics/brinkman.js';
import type { Problem } from '../problem.js';
import { boundaryOf, openBed } from '../schemes/parts/boundary.js';

/** The angle between two facets of a cell, in coordinates in which its K is isotropic. */
function angleBetween({ coarseMesh: { mesh }, beds }: Problem, a: Facet, b: Facet): number {
  const cell = mesh.cells[a.cell];
  const bed = cell.region === 'bed' ? beds[bedNumber(mesh, a)] : undefined;
  const K = bed && !isBrinkman(bed) ? bed.permeability(centroid(cell)) : undefined;
  const [m, n] = [a, b].map((facet) => chordOf(mesh, facet).normal);
  const form = (u: number[], v: number[]): number => dot(u, K ? v.map((_, row) => dot(v, K.slice(row * v.length))) : v);
  return Math.acos(-form(m, n) / Math.sqrt(form(m, m) * form(n, n)));
}

/** The angles within a region at which its open boundary meets its closed one. To a bed, the fluid is open. */
function junctionAngles(problem: Problem, region: Region): number[] {
  const { coarseMesh } = problem;
  const { mesh } = coarseMesh;
  const stretches = [
    ...boundaryOf({ ...coarseMesh, problem }, region).map(({ condition, facets }) => ({
      facets,
      opens: isOpen(condition),
    })),
    { facets: interfaceOf(coarseMesh, region), opens: region === 'bed' },
  ];
  const [open, closed] = [true, false].map((wanted) => {
    const facets = stretches.flatMap(({ facets, opens }) => (opens === wanted ? facets : []));
    return new Set(facets.flatMap((facet) => ridgesOf(mesh, facet).map(({ key }) => key)));
  });
  const angles = new Map([...open].filter((ridge) => closed.has(ridge)).map((ridge) => [ridge, 0]));
  const near = new Set([...angles.keys()].flatMap((ridge) => ridge.split(',').map(Number)));
  for (const cell of coarseMesh.cells[region].filter((cell) =>
    mesh.cells[cell].vertices.some((one) => near.has(one)),
  )) {
    for (const index of mesh.cells[cell].vertices.keys()) {
      for (const { key: ridge, other } of ridgesOf(mesh, { cell, index })) {
        const angle = angles.get(ridge);
        if (angle !== undefined && other.index > index)
          angles.set(ridge, angle + angleBetween(problem, { cell, index }, other));
      }
    }
  }
  return [...angles.values()];
}

/**
 * The factor on an error estimate that takes first order for granted. At a junction of the angle ω the flow goes as r^γ
 * with γ = π/2ω, which leaves an error of h^2γ.
 */
export function junctionWidening(problem: Problem): number {
  const angles = REGIONS.flatMap((region) => junctionAngles(problem, region));
  const widest = angles.reduce((most, angle) => Math.max(most, angle), Math.PI);
  return 1 / (2 ** (Math.PI / widest) - 1);
}

/** The elements across the angle of one cell. */
const SECTOR_STEPS = 3;

/** A cell of a Darcy bed around a ridge: the numbers of its two facets there, their angle, and its mean K. */
interface Sector {
  ends: number[];
  angle: number;
  permeability: number;
  /** A point of the ridge. */
  at: readonly number[];
}

/**
 * Around a ridge the pressure goes as r^γ φ(θ), where −(kφ')' = γ² kφ, and φ = 0 on the open facets (Kellogg, 1974). This
 * is the least γ, by linear elements.
 */
function leastExponent(sectors: Sector[], open: ReadonlySet<number>): number {
  const links = sectors.flatMap(({ ends: [first, last], angle, permeability }, k) => {
    const nodes = [first, ...Array.from({ length: SECTOR_STEPS - 1 }, (_, step) => `${k} ${step}`), last];
    return nodes
      .slice(1)
      .map((node, step) => ({ ends: [nodes[step], node], step: angle / SECTOR_STEPS, permeability }));
  });
  const nodes = [...new Set(links.flatMap(({ ends }) => ends))];
  const free = nodes.filter((node) => typeof node === 'string' || !open.has(node));
  const [stiffness, mass] = [identity(free.length, 0), free.map(() => 0)];
  for (const { ends, step, permeability } of links) {
    const own = ends.map((node) => free.indexOf(node)).filter((i) => i >= 0);
    for (const i of own) {
      mass[i] += (permeability * step) / 2;
      for (const j of own) stiffness[i][j] += ((i === j ? 1 : -1) * permeability) / step;
    }
  }
  const modes = eigenpairs(stiffness.map((row, i) => row.map((entry, j) => entry / Math.sqrt(mass[i] * mass[j]))));
  // With no open facet, the first mode is the constant.
  return Math.sqrt(Math.max(modes[free.length === nodes.length ? 1 : 0].value, Number.EPSILON));
}

/** The sectors around each ridge that lies on a contact between beds. */
function sectorsAtContacts(problem: Problem, { mesh, contacts, cells }: CoupledMesh): Sector[][] {
  const ridges = new Map<string, Sector[]>();
  for (const [facet] of contacts) for (const { key: ridge } of ridgesOf(mesh, facet)) ridges.set(ridge, []);
  for (const cell of cells.bed) {
    const { vertices, corners } = mesh.cells[cell];
    for (const index of vertices.keys()) {
      for (const { key: ridge, other } of ridgesOf(mesh, { cell, index })) {
        const sectors = ridges.get(ridge);
        if (!sectors || other.index < index) continue;
        const K = squareMatrix(problem.beds[bedNumber(mesh, cell)].permeability(centroid(mesh.cells[cell])));
        sectors.push({
          ends: [{ cell, index }, other].map((facet) => mesh.facetNumber(facet)),
          angle: angleBetween(problem, { cell, index }, other),
          permeability: determinant(K) ** (1 / K.length),
          at: corners.filter((_, corner) => corner !== index && corner !== other.index)[0],
        });
      }
    }
  }
  return [...ridges.values()];
}

/** K steps across a facet if its two sides differ by this factor, this fraction of the way into their cells. */
const STEP_IN_K = { ratio: 1.5, inwards: 1e-4 };

/** The facets along which the mesh follows a step in a formula for K. */
function stepsInFormulas({ isFitted, beds }: Problem, { mesh }: CoupledMesh): [Facet, Facet][] {
  if (!isFitted || !beds.some(({ permeability }) => permeability.formulas)) return [];
  return pairsWithin(mesh, 'bed').filter((pair) => {
    const [first, second] = pair.map((facet) => {
      const [{ middle }, centre] = [chordOf(mesh, facet), centroid(mesh.cells[facet.cell])];
      const beside = middle.map((place, axis) => place + STEP_IN_K.inwards * (centre[axis] - place));
      return largest(beds[bedNumber(mesh, facet)].permeability(beside));
    });
    return Math.max(first / second, second / first) > STEP_IN_K.ratio;
  });
}

/** The factor on a first-order error estimate at the worst corner, where the error goes as h^2γ, and the corner's place. */
function worstBedCorner(problem: Problem): { widening: number; at?: readonly number[] } {
  const darcy = withBrinkmanAsFluid(problem.coarseMesh, problem.beds);
  const steps = stepsInFormulas(problem, darcy).filter((pair) =>
    pair.every(({ cell }) => !isBrinkman(problem.beds[bedNumber(darcy.mesh, cell)])),
  );
  const sorted = { ...darcy, contacts: [...darcy.contacts, ...steps] };
  let worst: ReturnType<typeof worstBedCorner> = { widening: 1 };
  if (sorted.contacts.length === 0) return worst;
  const { mesh } = sorted;
  const openFacets = [
    ...interfaceOf(sorted, 'bed'),
    ...openBed({ ...sorted, problem }).flatMap(({ facets }) => facets),
  ];
  const open = new Set(openFacets.map((facet) => mesh.facetNumber(facet)));
  const contacts = new Set(sorted.contacts.map(([facet]) => mesh.facetNumber(facet)));
  for (const sectors of sectorsAtContacts(problem, sorted)) {
    const facets = [...new Set(sectors.flatMap(({ ends }) => ends))];
    // Two beds that close around a ridge leave γ above 1/2.
    if (facets.length === sectors.length && facets.filter((facet) => contacts.has(facet)).length <= 2) continue;
    const widening = 1 / (4 ** leastExponent(sectors, open) - 1);
    if (widening > worst.widening) worst = { widening, at: sectors[0].at };
  }
  return worst;
}

const gridWidening = ({ beds }: Problem): number =>
  Math.max(1, ...beds.map((bed) => (bed.kind === 'permeability' && bed.cornerFactor) || 1));

/** The factor on an error estimate for the corners of K. */
export const cornerWidening = (problem: Problem): number =>
  Math.max(gridWidening(problem), worstBedCorner(problem).widening);

/** That for all corners. */
export const singularWidening = (problem: Problem): number =>
  Math.max(cornerWidening(problem), junctionWidening(problem));

/** Errors that are widened more than this draw a warning. */
const NOTABLE_WIDENING = 2;

export function cornerWarnings(problem: Problem): string[] {
  const { widening: own, at } = worstBedCorner(problem);
  const widening = Math.max(own, gridWidening(problem));
  if (widening <= NOTABLE_WIDENING) return [];
  const cause =
    at && own === widening
      ? `At ${pointText(at)} the flow squeezes through a corner between parts of different K`
      : 'Rectangles of high K touch only at a corner';
  return [
    `${cause}, where a finer mesh gains little. Any error estimate is widened ${Number(widening.toPrecision(2))} times for ` +
      'that. With method.tol, the mesh is graded into such corners.',
  ];
}
