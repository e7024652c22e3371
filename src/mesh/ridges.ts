// A ridge is where two facets of a cell meet: a vertex in 2D, and an edge in 3D.
import type { Facet, Mesh } from './mesh.js';

export interface Ridge {
  facet: Facet;
  /** The cell's other facet that has it. */
  other: Facet;
  /** Its vertices, by their places in the cell. */
  vertices: number[];
  /** The numbers of those vertices in the mesh, as text, which is the same from every cell around it. */
  key: string;
}

export function ridgesOf(mesh: Mesh, facet: Facet): Ridge[] {
  const { cell, index } = facet;
  const numbers = mesh.cells[cell].vertices;
  const own = [...numbers.keys()].toSpliced(index, 1);
  return own.map((opposite) => {
    const vertices = own.filter((vertex) => vertex !== opposite);
    return {
      facet,
      other: { cell, index: opposite },
      vertices,
      key: String(vertices.map((vertex) => numbers[vertex])),
    };
  });
}
