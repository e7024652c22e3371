import { orient2d } from 'robust-predicates';
import { memo } from '../../base/memo.js';
import type { Triple } from '../pore-image.js';
import { axesAcross, type Grain, type Span } from './grain.js';
import { lineIndex } from './line-index.js';
import type { Surface, Triangle } from './surface.js';
import { boxAround, middleOf, type Box } from '../box.js';

/**
 * A line that meets an edge or a vertex exactly is moved aside by (±ε, ±ε²), so that just one of the triangles there
 * counts it (Edelsbrunner and Mücke, 1990). The union over the four signs keeps a line that lies in a face.
 */
const NUDGES = [
  [1, 1],
  [-1, 1],
  [1, -1],
  [-1, -1],
];

interface Crossing {
  at: number;
  /** +1 or −1: which way the triangle faces along the line. */
  sense: number;
}

/** Where the winding number is not zero, so that shells may overlap and may face inwards. */
function enclosed(crossings: Crossing[]): Span[] {
  const spans: Span[] = [];
  let winding = 0;
  let from = 0;
  for (const { at, sense } of crossings.sort((a, b) => a.at - b.at)) {
    if (winding === 0) from = at;
    winding += sense;
    if (winding === 0 && at > from) spans.push([from, at]);
  }
  return spans;
}

/** The solid inside a closed surface. */
export function polyhedron({ vertices, triangles }: Surface): Grain {
  const bounds = boxAround(vertices);
  const boundsOfTriangle = (triangle: Triangle): Box<Triple> => boxAround(triangle.map((corner) => vertices[corner]));
  const indexes = new Map<number, (point: Triple) => readonly Triangle[]>();

  function spans(axis: number, point: Triple): Span[] {
    const [u, v] = axesAcross(axis);
    /** Twice the area between an edge and the line, seen along the line. Its sign is exact. */
    const area = (a: Triple, b: Triple): number => orient2d(a[u], a[v], b[u], b[v], point[u], point[v]);
    const near = memo(indexes, axis, () => lineIndex(triangles, boundsOfTriangle, axis, bounds))(point);
    let grazes = false;

    const crossingsOf = ([alongU, alongV]: number[]): Crossing[] => {
      const side = (a: Triple, b: Triple, exact: number): number => {
        grazes ||= exact === 0;
        return Math.sign(exact || alongU * (b[v] - a[v]) || alongV * (a[u] - b[u]));
      };
      const crossings: Crossing[] = [];
      for (const triangle of near) {
        const a = vertices[triangle[0]];
        const b = vertices[triangle[1]];
        const c = vertices[triangle[2]];
        const [weightA, weightB, weightC] = [area(b, c), area(c, a), area(a, b)];
        const sense = side(b, c, weightA);
        if (sense === 0 || side(c, a, weightB) !== sense || side(a, b, weightC) !== sense) continue;
        const rise = weightB * (b[axis] - a[axis]) + weightC * (c[axis] - a[axis]);
        crossings.push({ at: a[axis] + rise / (weightA + weightB + weightC), sense });
      }
      return crossings;
    };

    const inside = enclosed(crossingsOf(NUDGES[0]));
    return grazes ? NUDGES.flatMap((nudge) => enclosed(crossingsOf(nudge))) : inside;
  }

  return { ...bounds, center: middleOf(bounds) as Triple, spans };
}
