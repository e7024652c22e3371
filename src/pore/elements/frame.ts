// What the pores of a case lie within: the tagged sides of its domain, and the borders of its porous beds.
import { holds, middleOf, type Box } from '../../geometry/box.js';
import { encloses } from '../../geometry/plane/arcs.js';
import { Line, type Arc } from '../../geometry/plane/curves.js';
import type { Frame } from '../../geometry/plane/outline.js';
import type { Point } from '../../geometry/plane/point.js';
import {
  boundaryFaces,
  breaksAlong,
  placeTolerance,
  sideHolds,
  type BoxDomain,
  type Side,
} from '../../model/domain.js';
import { porousBedAt } from '../bed.js';
import type { MeshEdge } from '../mesh-edges.js';
import type { PoreCase } from '../pore-case.js';

/** The tags of the periodic sides along each axis, and of the domain's own walls. */
export const JOINED: [string, string][] = [
  ['left', 'right'],
  ['bottom', 'top'],
];
export const SIDE_WALL = 'side';

export const pieceTag = (piece: number): string => `piece ${piece}`;
export const isPieceTag = (tag: string): boolean => tag.startsWith('piece ');

export interface PoreFrame extends Frame {
  /** The borders of the porous beds within the domain, each once. */
  borders: (Line | Arc)[];
}

/** A side as a directed line, with the domain on its left. */
function lineOf({ axis, sign, within: { low, high } }: Side): Line {
  const ends: Point[] = [
    [low[0], low[1]],
    [high[0], high[1]],
  ];
  const [start, end] = (axis === 0) === sign > 0 ? ends : ends.reverse();
  return new Line(start, end);
}

function sidesOfBoxes({ boundary, domain }: PoreCase): Frame['sides'] {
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

function bordersInBoxes(flow: PoreCase): Line[] {
  const { domain, beds, porousBeds } = flow;
  const ranges = [...beds, ...porousBeds].map(({ range }) => range);
  const breaks = [0, 1].map((axis) => breaksAlong(domain, axis, ranges));
  const step = 4 * placeTolerance(domain);
  const isInside = (point: number[]): boolean => domain.boxes.some((box) => holds(box, point));
  function isBorder(within: Box, axis: number): boolean {
    const [before, after] = [-step, step].map((shift) => middleOf(within).with(axis, within.low[axis] + shift));
    return isInside(before) && isInside(after) && porousBedAt(flow, before) !== porousBedAt(flow, after);
  }
  return [0, 1].flatMap((axis) => {
    const along = breaks[1 - axis];
    const at = (place: number, k: number): number[] => [along[k], along[k]].with(axis, place);
    const edges = breaks[axis].flatMap((place) =>
      along.slice(1).map((_, k) => ({ low: at(place, k), high: at(place, k + 1) })),
    );
    return edges.filter((within) => isBorder(within, axis)).map((within) => lineOf({ axis, sign: 1, within }));
  });
}

const strandOf = (edge: MeshEdge): Line | Arc => (edge.curve instanceof Line ? edge.curve : edge);

function tagOfEdge(domain: BoxDomain, { ends, curve, piece }: MeshEdge): string {
  const tolerance = 1000 * placeTolerance(domain);
  for (const axis of [0, 1].filter((one) => domain.periodic[one] && curve instanceof Line)) {
    const liesAt = (bound: readonly number[]): boolean =>
      ends.every((end) => Math.abs(end[axis] - bound[axis]) < tolerance);
    const end = [domain.bounds.low, domain.bounds.high].findIndex(liesAt);
    if (end >= 0) return JOINED[axis][end];
  }
  return piece < 0 ? SIDE_WALL : pieceTag(piece);
}

function frameOfMesh({ domain, porousBeds }: PoreCase, edges: readonly MeshEdge[]): PoreFrame {
  const boundary = edges.filter(({ right }) => right === 'outside');
  const porous = porousBeds.flatMap((bed) => bed.edges ?? []);
  const isListedTwice = ({ left, right }: MeshEdge): boolean =>
    right < left && porous.some((other) => other.left === right);
  return {
    sides: boundary.map((edge) => [tagOfEdge(domain, edge), strandOf(edge)]),
    holds: (point) => encloses(boundary, point),
    borders: porous.filter((edge) => edge.right !== 'outside' && !isListedTwice(edge)).map(strandOf),
  };
}

export function poreFrame(flow: PoreCase): PoreFrame {
  if (flow.meshEdges) return frameOfMesh(flow, flow.meshEdges);
  return {
    sides: sidesOfBoxes(flow),
    holds: (point) => flow.domain.boxes.some((box) => holds(box, point)),
    borders: bordersInBoxes(flow),
  };
}
