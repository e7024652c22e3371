// Where beds of very different K meet in a corner, the flow is more singular than the error estimate allows for.
import { eigenpairs } from '../linalg/dense.js';
import { determinant, identity, squareMatrix } from '../linalg/small-matrix.js';
import { centroid } from '../mesh/mesh.js';
import { angleBetween, ridgesOf } from './junctions.js';
import { bedNumber, interfaceOf, type CoupledMesh } from './meshes/coupled-mesh.js';
import { withBrinkmanAsFluid } from './physics/brinkman.js';
import type { Problem } from './problem.js';
import { openBed } from './schemes/parts/boundary.js';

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
  for (const [facet] of contacts) for (const { ridge } of ridgesOf(mesh, facet)) ridges.set(ridge, []);
  for (const cell of cells.bed) {
    const { vertices, corners } = mesh.cells[cell];
    for (const index of vertices.keys()) {
      for (const { ridge, other } of ridgesOf(mesh, { cell, index })) {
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

/** The factor on a first-order error estimate at the worst corner, where the error goes as h^2γ, and the corner's place. */
export function worstBedCorner(problem: Problem): { widening: number; at?: readonly number[] } {
  const sorted = withBrinkmanAsFluid(problem.coarseMesh, problem.beds);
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
