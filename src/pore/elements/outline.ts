import { InputError } from '../../base/errors.js';
import type { FlowCase } from '../../geometry/case/case.js';
import {
  boundaryFaces,
  holds,
  middleOf,
  placeTolerance,
  sideHolds,
  type BoxDomain,
  type Side,
} from '../../geometry/case/domain.js';
import type { Box } from '../../geometry/plane/box.js';
import { contactTolerance, type Grain } from '../../geometry/plane/cell.js';
import { Line } from '../../geometry/plane/curves.js';
import { outlineOf, type Outline } from '../../geometry/plane/outline.js';
import type { Point } from '../../geometry/plane/point.js';
import type { PeriodicPair } from '../../mesh/plane/initial.js';
import { grainsOfBed } from '../grains.js';

const MAX_GRAINS = 5000;
/** The tags of the periodic sides along each axis, and of the domain's own walls. */
const JOINED: [string, string][] = [
  ['left', 'right'],
  ['bottom', 'top'],
];
export const SIDE_WALL = 'side';

export const pieceTag = (piece: number): string => `piece ${piece}`;

/** With the domain on its left. */
function lineOf({ axis, sign, within: { low, high } }: Side): Line {
  const ends: Point[] = [
    [low[0], low[1]],
    [high[0], high[1]],
  ];
  const [start, end] = (axis === 0) === sign > 0 ? ends : ends.reverse();
  return new Line(start, end);
}

function taggedSides(flow: FlowCase, domain: BoxDomain): [string, Line][] {
  const places = flow.boundary.map(({ place }) => place as Side);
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

function grainsIn({ name, bed }: FlowCase, domain: BoxDomain): Grain[] {
  if (!bed) return [];
  if (bed.kind !== 'cell' || bed.grains?.kind !== 'shapes' || bed.top === undefined)
    throw new InputError(
      `${name}: bed: elements need a cell of 2D shapes. Give one, or for an image take --method lbm.`,
    );
  const { cell } = bed.grains;
  const window = domain.bounds as Box;
  const [columns, rows] = [window.high[0] - window.low[0], bed.top - window.low[1]].map(
    (length, axis) => length / (bed.scale * cell.size[axis]),
  );
  const count = Math.round(columns * rows * cell.solids.length);
  if (count > MAX_GRAINS)
    throw new InputError(
      `${name}: bed.scale: the bed has ${count} grains, and elements take at most ${MAX_GRAINS}. Raise the scale.`,
    );
  if (domain.periodic.some((repeats, axis) => repeats && !isWhole([columns, rows][axis])))
    throw new InputError(`${name}: bed.scale: the domain's period is not a whole number of cells. Change one of them.`);

  // A grain that only touches an outer side from without leaves its condition as it is.
  const margin = placeTolerance(domain);
  const reachesIn = ({ box }: Grain, axis: number): boolean =>
    domain.periodic[axis] || (box.high[axis] > window.low[axis] + margin && box.low[axis] < window.high[axis] - margin);
  return grainsOfBed(cell, bed.scale, [window.low[0], bed.top], window).filter(
    (grain) => reachesIn(grain, 0) && reachesIn(grain, 1),
  );
}

const isWhole = (count: number): boolean => Math.abs(count - Math.round(count)) < 1e-9 * count;

/** The exact boundary of a case's pores. */
export function poreOutline(flow: FlowCase, domain: BoxDomain): { outline: Outline; periods: PeriodicPair[] } {
  const { low, high } = domain.bounds;
  const size: Point = [high[0] - low[0], high[1] - low[1]];
  const frame = {
    sides: taggedSides(flow, domain),
    holds: (point: Point) => domain.boxes.some((box) => holds(box, point)),
  };
  return {
    outline: outlineOf(grainsIn(flow, domain), frame, {}, contactTolerance(size) / 10),
    periods: JOINED.map((tags, axis) => ({ tags, shift: axis === 0 ? [size[0], 0] : [0, size[1]] })),
  };
}
