// The tetrahedra of a Gmsh file, and its tagged faces.
import { memo } from '../../base/memo.js';
import { tagsOf, UsedNodes, type GmshContent } from './sections.js';

export interface TaggedSolid {
  nodes: number[][];
  /** For each tetrahedron `perCell` nodes in Gmsh's order, and its physical names. Many share one list of names. */
  tetrahedra: { perCell: number; nodes: Int32Array; tags: string[][] };
  /** The corners of the triangles under each physical name. A node that no tetrahedron has is −1. */
  faces: Map<string, number[][]>;
}

/** For each tetrahedron, the first that has the same corners. Those with the same least corner are kept in a chain. */
function firstCopies(nodes: Int32Array, perCell: number, nodeCount: number): Int32Array {
  const lastAt = new Int32Array(nodeCount).fill(-1);
  const earlier = new Int32Array(nodes.length / perCell);
  const corners = new Int32Array(4 * earlier.length);
  return earlier.map((_, cell) => {
    const own = corners.subarray(4 * cell, 4 * cell + 4);
    own.set(nodes.subarray(perCell * cell, perCell * cell + 4));
    own.sort();
    for (let other = lastAt[own[0]]; other >= 0; other = earlier[other]) {
      const at = 4 * other;
      if (corners[at + 1] === own[1] && corners[at + 2] === own[2] && corners[at + 3] === own[3]) return other;
    }
    earlier[cell] = lastAt[own[0]];
    lastAt[own[0]] = cell;
    return cell;
  });
}

export function solidMeshOf(content: GmshContent): TaggedSolid {
  const { perCell, nodes: written, groups } = content.tetrahedra;
  const used = new UsedNodes(content);
  const nodes = Int32Array.from(written).map((_, k) => used.add(written[k]));
  const names = new Map<number[], string[]>();
  const tags = groups.map((own) => memo(names, own, () => tagsOf(content, { dimension: 3, groups: own })));

  // Format 2.2 repeats an element for each group that holds it.
  const first = firstCopies(nodes, perCell, used.points.length);
  first.forEach((original, cell) => {
    if (original !== cell) tags[original] = [...new Set([...tags[original], ...tags[cell]])];
  });
  const isFirst = (cell: number): boolean => first[cell] === cell;

  const faces: TaggedSolid['faces'] = new Map();
  for (const element of content.elements.filter(({ dimension }) => dimension === 2)) {
    const corners = element.nodes.slice(0, 3).map((node) => used.numberOf(node) ?? -1);
    for (const tag of tagsOf(content, element)) memo(faces, tag, () => []).push(corners);
  }
  const tetrahedra = {
    perCell,
    nodes: nodes.filter((_, k) => isFirst(Math.floor(k / perCell))),
    tags: tags.filter((_, cell) => isFirst(cell)),
  };
  return { nodes: used.points, tetrahedra, faces };
}
