import type { Facet, Mesh } from '../mesh/mesh.js';

/** A whole cell, or one of its facets. */
export type Patch = Pick<Facet, 'cell'> & Partial<Facet>;

/** What a term is integrated over: for each side, a list of patches. The normal points out of side 0. */
export interface Domain {
  mesh: Mesh;
  sides: readonly (readonly Patch[])[];
  /** The degree up to which its quadrature is exact. By default the elements and the coefficients decide. */
  ruleDegree?: number;
  /** A domain with the same cells, item by item. Terms on both share its blocks. */
  host?: Domain;
}

/** The domain of some cells; by default, of all. */
export function overCells(mesh: Mesh, cells: Iterable<number> = mesh.cells.keys()): Domain {
  return { mesh, sides: [Array.from(cells, (cell) => ({ cell }))] };
}

/**
 * The boundaries of these cells, as one domain for each facet of the simplex. Their terms join those of the cells in
 * one block, so the direct solver condenses a cell's own unknowns first.
 */
export function aroundCells(host: Domain, ruleDegree?: number): Domain[] {
  const { mesh, sides } = host;
  return Array.from({ length: mesh.dimension + 1 }, (_, index) => ({
    mesh,
    sides: [sides[0].map(({ cell }) => ({ cell, index }))],
    ruleDegree,
    host,
  }));
}

export function overFacets(mesh: Mesh, facets: readonly Facet[]): Domain {
  return { mesh, sides: [facets] };
}

/** Facets seen from both their cells, for jumps, averages and the coupling of two regions. */
export function acrossFacets(mesh: Mesh, pairs: readonly (readonly [Facet, Facet])[]): Domain {
  return { mesh, sides: [pairs.map((pair) => pair[0]), pairs.map((pair) => pair[1])] };
}

/** The facets between two cells of a region. */
export function pairsWithin(mesh: Mesh, region: string): [Facet, Facet][] {
  return mesh.interiorFacets().filter((pair) => pair.every(({ cell }) => mesh.cells[cell].region === region));
}

export const facetsWithin = (mesh: Mesh, region: string): Domain => acrossFacets(mesh, pairsWithin(mesh, region));
