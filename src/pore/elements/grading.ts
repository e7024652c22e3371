// Where the flow is singular, a higher degree gains little: the error there falls with the size of the triangles.
import { memo } from '../../base/memo.js';
import { cross } from '../../geometry/plane/point.js';
import type { Mesher } from '../../mesh/plane/mesher.js';
import { diameter } from '../../mesh/plane/quality.js';
import type { Segment, Vertex } from '../../mesh/plane/triangulation.js';
import { isPieceTag } from './outline.js';

/** How often the triangles are halved at a corner of the domain or a change of its condition, and where a grain meets one. */
const [SIDE_HALVINGS, CUT_HALVINGS] = [10, 6];
/** The grains' own corners may be thousands. They get as many halvings between these as the budget allows. */
const [LEAST_HALVINGS, MOST_HALVINGS] = [2, 6];
const [TRIANGLE_BUDGET, TRIANGLES_PER_HALVING] = [10_000, 12];

interface Joint {
  segments: Segment[];
  /** Of the smallest triangle on them. */
  size: number;
}

function jointsOf({ triangles }: Mesher): Map<Vertex, Joint> {
  const joints = new Map<Vertex, Joint>();
  for (const triangle of triangles) {
    for (const segment of triangle.segments) {
      if (!segment) continue;
      for (const vertex of [segment.start, segment.end]) {
        const joint = memo(joints, vertex, (): Joint => ({ segments: [], size: Infinity }));
        joint.segments.push(segment);
        joint.size = Math.min(joint.size, diameter(triangle));
      }
    }
  }
  return joints;
}

function halvingsOnSides([a, b]: Segment[]): number {
  const tags = [a.piece.tag, b.piece.tag];
  if (tags.includes('wall')) return tags.some(isPieceTag) ? CUT_HALVINGS : 0;
  const isBent = cross(a.curve.tangent(a.from), b.curve.tangent(b.from)) !== 0;
  return isBent || tags[0] !== tags[1] ? SIDE_HALVINGS : 0;
}

export function gradeCorners(mesher: Mesher): void {
  const joints = jointsOf(mesher);
  const corners = [...joints.keys()].filter(({ isCorner }) => isCorner).length;
  const affordable = Math.floor(TRIANGLE_BUDGET / (TRIANGLES_PER_HALVING * corners));
  const onGrains = Math.min(MOST_HALVINGS, LEAST_HALVINGS + affordable);
  joints.forEach(({ segments, size }, vertex) => {
    const halvings = Math.max(halvingsOnSides(segments), vertex.isCorner ? onGrains : 0);
    if (halvings > 0) vertex.sizeLimit = size / 2 ** halvings;
  });
  mesher.refine([]);
}
