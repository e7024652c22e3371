import { boundaryFaces, placeTolerance, sideHolds, type Side } from '../../model/domain.js';
import { holds, middleOf, sideLengths, type Box } from '../../geometry/box.js';
import { contactTolerance, type Grain } from '../../geometry/plane/cell.js';
import { Line } from '../../geometry/plane/curves.js';
import { outlineOf, type Outline } from '../../geometry/plane/outline.js';
import type { Point } from '../../geometry/plane/point.js';
import type { PeriodicPair } from '../../mesh/plane/initial.js';
import { grainsIn } from '../bed.js';
import type { PoreCase } from '../pore-case.js';

/** The tags of the periodic sides along each axis, and of the domain's own walls. */
const JOINED: [string, string][] = [
  ['left', 'right'],
  ['bottom', 'top'],
];
export const SIDE_WALL = 'side';

export const pieceTag = (piece: number): string => `piece ${piece}`;
export const isPieceTag = (tag: string): boolean => tag.startsWith('piece ');

/** With the domain on its left. */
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

function grainsOfCase({ bed, domain }: PoreCase): Grain[] {
  if (bed?.grains.kind !== 'shapes') return [];
  const window = domain.bounds as Box<Point>;
  // A grain that only touches an outer side from without leaves its condition as it is.
  const margin = placeTolerance(domain);
  const reachesIn = ({ box }: Grain, axis: number): boolean =>
    domain.periodic[axis] || (box.high[axis] > window.low[axis] + margin && box.low[axis] < window.high[axis] - margin);
  return grainsIn(bed, bed.grains.cell, window).filter((grain) => reachesIn(grain, 0) && reachesIn(grain, 1));
}

/** The exact boundary of a case's pores. */
export function poreOutline(flow: PoreCase): { outline: Outline; periods: PeriodicPair[] } {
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
