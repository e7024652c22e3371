// A Gmsh file as a mesh of triangles or of tetrahedra, with the names of its physical groups.
import { InputError } from '../../base/errors.js';
import { memo } from '../../base/memo.js';
import { ByteFile } from '../disk/bytes.js';
import { Cursor } from '../text/cursor.js';
import { readContent, tagsOf, UsedNodes, type GmshContent } from './sections.js';
import { solidMeshOf, type TaggedSolid } from './tetrahedra.js';

/** A flat mesh. A physical group with no name goes by its number. */
export interface TaggedMesh {
  nodes: number[][];
  /** Three corners, and if it is curved the middles of the edges 01, 12 and 20. Parts of a polygon share its number. */
  triangles: { nodes: number[]; tags: string[]; polygon?: number }[];
  edges: Map<string, [number, number][]>;
}

function checkFlat(points: number[][]): void {
  const reach = points.reduce((most, [x, y]) => Math.max(most, Math.hypot(x - points[0][0], y - points[0][1])), 0);
  if (points.some(([, , z]) => Math.abs(z - points[0][2]) > 1e-9 * reach))
    throw new InputError(
      'it has no tetrahedra, and does not lie in a plane z = constant. Mesh it in 3D, with each volume in a Physical ' +
        'Volume, or give a 2D mesh in x and y.',
    );
}

/** A quadrangle is cut along the diagonal that leaves its smaller triangle larger. So a dented one is cut at the dent. */
function halves([a, b, c, d]: number[], points: number[][]): number[][] {
  const area = (corners: number[]): number => {
    const [p, q, r] = corners.map((node) => points[node]);
    return (q[0] - p[0]) * (r[1] - p[1]) - (q[1] - p[1]) * (r[0] - p[0]);
  };
  const [first, second] = [
    [
      [a, b, c],
      [a, c, d],
    ],
    [
      [a, b, d],
      [b, c, d],
    ],
  ];
  return area(first[0]) * area(first[1]) >= area(second[0]) * area(second[1]) ? first : second;
}

const threes = (nodes: number[]): number[][] =>
  Array.from({ length: nodes.length / 3 }, (_, k) => nodes.slice(3 * k, 3 * k + 3));

function planeMeshOf(content: GmshContent): TaggedMesh {
  const { elements } = content;
  const used = new UsedNodes(content);
  const { points } = used;

  // Format 2.2 repeats an element for each group that holds it.
  const triangles = new Map<string, TaggedMesh['triangles'][number]>();
  for (const element of elements.filter(({ dimension }) => dimension === 2)) {
    const own = element.nodes.map((node) => used.add(node));
    const parts = element.isPolygon ? threes(own) : own.length === 4 ? halves(own, points) : [own];
    const whole = parts.length > 1 && { polygon: triangles.size };
    for (const part of parts) {
      const triangle = memo(triangles, String(part.slice(0, 3).sort()), () => ({ nodes: part, tags: [], ...whole }));
      triangle.tags.push(...tagsOf(content, element));
    }
  }
  if (triangles.size === 0)
    throw new InputError(
      'it has no triangles and no tetrahedra. Mesh it, and put each part in a Physical Surface, or in 3D a Physical Volume.',
    );
  checkFlat(points);

  const edges: TaggedMesh['edges'] = new Map();
  for (const element of elements.filter(({ dimension }) => dimension === 1)) {
    const [start, end] = element.nodes.slice(0, 2).map((node) => used.numberOf(node));
    if (start === undefined || end === undefined) continue;
    for (const tag of tagsOf(content, element)) memo(edges, tag, () => []).push([start, end]);
  }
  return { nodes: points.map(([x, y]) => [x, y]), triangles: [...triangles.values()], edges };
}

/** A file that holds any tetrahedron is a 3D mesh. */
export function readGmsh(path: string): TaggedMesh | TaggedSolid {
  const content = readContent(Cursor.atStart(new ByteFile(path)));
  return content.tetrahedra.groups.length > 0 ? solidMeshOf(content) : planeMeshOf(content);
}
