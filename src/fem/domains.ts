import type { Facet, Mesh } from '../mesh/mesh.js';

/** A whole cell, or one of its facets. */
export interface Patch {
  cell: number;
  index?: number;
}

/** What a term is integrated over: for each side, a list of patches. The normal points out of side 0. */
export interface Domain {
  mesh: Mesh;
  sides: readonly (readonly Patch[])[];
}

/** All cells by default. */
export function overCells(mesh: Mesh, cells: Iterable<number> = mesh.cells.keys()): Domain {
  return { mesh, sides: [Array.from(cells, (cell) => ({ cell }))] };
}

export function overFacets(mesh: Mesh, facets: readonly Facet[]): Domain {
  return { mesh, sides: [facets] };
}

/** Facets seen from both their cells, for jumps, averages and the coupling of two regions. */
export function acrossFacets(mesh: Mesh, pairs: readonly (readonly [Facet, Facet])[]): Domain {
  return { mesh, sides: [pairs.map((pair) => pair[0]), pairs.map((pair) => pair[1])] };
}
