import { InputError } from '../../base/errors.js';
import { sideLengths, holds, middleOf, type Box } from '../../geometry/box.js';
import { distance, cross, type Point } from '../../geometry/plane/point.js';
import { total } from '../../linalg/vector.js';
import { componentsOf } from '../../mesh/components.js';
import { Mesh } from '../../mesh/mesh.js';
import { areaOf, cellsOf, type PlaneMeshCell } from '../../mesh/plane/cells.js';
import { Mesher } from '../../mesh/plane/mesher.js';
import type { PoreCase } from '../pore-case.js';
import { memo } from '../../base/memo.js';
import { diameter } from '../../mesh/plane/quality.js';
import type { Segment, Vertex } from '../../mesh/plane/triangulation.js';
import { boundaryFaces, placeTolerance, sideHolds, type Side } from '../../model/domain.js';
import { contactTolerance, type Grain } from '../../geometry/plane/cell.js';
import { Line } from '../../geometry/plane/curves.js';
import { outlineOf, type Outline } from '../../geometry/plane/outline.js';
import type { PeriodicPair } from '../../mesh/plane/initial.js';
import { grainsIn } from '../bed.js';

const MAX_TRIANGLES = 300_000;
/** The longest edge, as a fraction of the domain's shorter side. */
const LONGEST_EDGE = 1 / 10;

/** The tags of the periodic sides along each axis, and of the domain's own walls. */
const JOINED: [string, string][] = [
  ['left', 'right'],
  ['bottom', 'top'],
];
export const SIDE_WALL = 'side';

export const pieceTag = (piece: number): string => `piece ${piece}`;
const isPieceTag = (tag: string): boolean => tag.startsWith('piece ');

/** A side as a directed line, with the domain on its left. */
function lineOf({ axis, sign, within: { low, high } }: Side): Line {
  const ends: Point[] = [
    [low[0], low[1]],
    [high[0], high[1]],
  ];
  const [start, end] = (axis === 0) === sign > 0 ? ends : ends.reverse();
  return new Line(start, end);
}

function taggedSides({ boundary, domain }: PoreCase): [string, Line][] {
  const places = boundary.map(({ place }) => place as Side);
  const cuts = places.map(({ within }) => within);
  const margin = placeTolerance(domain);
  const ends = boundaryFaces(domain, cuts);
  return boundaryFaces({ ...domain, periodic: [false, false] }, cuts).map((face) => {
    const takesIn = (side: Side): boolean => sideHolds(side, face.axis, face.sign, middleOf(face.within), margin);
    if (!ends.some(takesIn)) return [JOINED[face.axis][face.sign > 0 ? 1 : 0], lineOf(face)];
    const piece = places.findIndex(takesIn);
    return [piece < 0 ? SIDE_WALL : pieceTag(piece), lineOf(face)];
  });
}

function grainsOfCase({ beds, domain }: PoreCase): Grain[] {
  const window = domain.bounds as Box<Point>;
  // A grain that only touches an outer side from without leaves its condition as it is.
  const margin = placeTolerance(domain);
  const reachesIn = ({ box }: Grain, axis: number): boolean =>
    domain.periodic[axis] || (box.high[axis] > window.low[axis] + margin && box.low[axis] < window.high[axis] - margin);
  const grains = beds.flatMap((bed) => (bed.grains.kind === 'shapes' ? grainsIn(bed, bed.grains.cell, window) : []));
  return grains.filter((grain) => reachesIn(grain, 0) && reachesIn(grain, 1));
}

/** The exact boundary of a case's pores. */
function poreOutline(flow: PoreCase): { outline: Outline; periods: PeriodicPair[] } {
  const { domain } = flow;
  const [width, height] = sideLengths(domain.bounds);
  const frame = {
    sides: taggedSides(flow),
    holds: (point: Point) => domain.boxes.some((box) => holds(box, point)),
  };
  return {
    outline: outlineOf(grainsOfCase(flow), frame, {}, contactTolerance([width, height]) / 10),
    periods: JOINED.map((tags, axis) => ({ tags, shift: axis === 0 ? [width, 0] : [0, height] })),
  };
}

// Where the flow is singular, a higher degree gains little: the error there falls with the size of the triangles.

/** How often the triangles are halved at a corner of the domain or a change of its condition, and where a grain meets one. */
const [SIDE_HALVINGS, CUT_HALVINGS] = [10, 6];
/** The grains' own corners may be thousands. They get as many halvings between these as the budget allows. */
const [LEAST_HALVINGS, MOST_HALVINGS] = [2, 6];
const [TRIANGLE_BUDGET, TRIANGLES_PER_HALVING] = [10_000, 12];

interface Joint {
  segments: Segment[];
  /** The diameter of the smallest triangle on those segments. */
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

function gradeCorners(mesher: Mesher): void {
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

/** The pores in which anything can flow. */
export interface PoreMesh {
  mesh: Mesh;
  /** The cells of each connected part, the largest first. */
  parts: number[][];
}

/** A pore that no boundary drives, and that runs round no period, is at rest and has no pressure of its own. */
function flowingParts(flow: PoreCase, cells: PlaneMeshCell[], leastPeriod: number): PlaneMeshCell[][] {
  const driving = flow.boundary.flatMap(({ condition }, piece) => (condition.kind === 'slip' ? [] : pieceTag(piece)));
  const components = componentsOf(new Mesh(2, cells), leastPeriod).map(({ cells: numbers, windings }) => {
    const part = numbers.map((number) => cells[number]);
    const isDriven =
      windings.length > 0 || part.some(({ facetTags }) => driving.some((tag) => facetTags.includes(tag)));
    return { part, isDriven, area: total(part.map(({ triangle }) => areaOf(triangle))) };
  });
  return components
    .sort((a, b) => b.area - a.area)
    .flatMap(({ part, isDriven }, rank) => (isDriven || rank === 0 ? [part] : []));
}

export function poreMesh(flow: PoreCase): PoreMesh {
  const shorter = Math.min(...sideLengths(flow.domain.bounds));
  const { outline, periods } = poreOutline(flow);
  if (outline.pieces.length === 0) throw new InputError(`${flow.name}: bed: the grains fill the whole domain.`);
  const mesher = new Mesher(outline, {
    periods,
    allowsEdge: (a, b) => distance(a, b) < LONGEST_EDGE * shorter,
    leastEdge: 1e-10 * shorter,
    maxTriangles: MAX_TRIANGLES,
  });
  gradeCorners(mesher);

  const parts = flowingParts(
    flow,
    cellsOf(mesher.triangles, () => 'pore'),
    shorter,
  );
  let next = 0;
  return {
    mesh: new Mesh(2, parts.flat()),
    parts: parts.map((part) => part.map(() => next++)),
  };
}
