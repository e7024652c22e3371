import type { Box } from '../box.js';
import { contactsOf } from './arrangement.js';
import { contactTolerance, copiesIn, grainsOf, wallsOf, type Grain, type PlaneCell } from './cell.js';
import { Line } from './curves.js';
import { frameOf, outlineOf, type Outline } from './outline.js';
import { wrap, type Point } from './point.js';

/**
 * One period of the top of a bed. Between the lines 'bottom' and 'seam' lies a whole row, which is a unit cell and
 * repeats downwards. The cap above holds what is not periodic: the topmost grains and the free fluid.
 */
export interface BedOutline extends Outline {
  size: Point;
  seamHeight: number;
  /** The height of the highest solid point. */
  bedTop: number;
  /** A line clear of the grains, on which the boundary-layer problems are posed. It may be the seam. */
  probeLine: { tag: string; height: number };
  /** The height of the free fluid above that line, in periods. */
  freeHeight: number;
}

/** The places where a cut would graze a wall or pass through a corner or a contact. */
function awkwardPoints(grains: Grain[], size: Point, cuts: Line[]): Point[] {
  const walls = copiesIn(grains, size, { low: [0, 0], high: size }).map(wallsOf);
  const owners = [...walls, cuts].flatMap((curves, owner) => curves.map(() => owner));
  const contacts = contactsOf([...walls.flat(), ...cuts], owners, contactTolerance(size));
  const onWalls = contacts.slice(0, contacts.length - cuts.length).flat();
  return [...onWalls, ...grains.flatMap(({ box }) => [box.low, box.high])];
}

/** The middle of a wide gap between the periodic `obstacles`: the highest one below `limit` of those near the widest. */
function chooseCut(obstacles: number[], period: number, limit: number): number {
  const depths = Float64Array.from([0, period, ...obstacles.map((place) => wrap(limit - place, period))]).sort();
  const widths = depths.subarray(1).map((depth, i) => depth - depths[i]);
  const widest = widths.reduce((a, b) => Math.max(a, b));
  const gap = widths.findIndex((width) => width >= 0.4 * widest);
  return limit - depths[gap] - widths[gap] / 2;
}

/** One period of the medium, whose sides keep clear of corners and contacts, and whose top lies below `limit`. */
export function chooseWindow(grains: Grain[], size: Point, limit: number): Box<Point> {
  const [width, height] = size;
  const heights = awkwardPoints(grains, size, []).map(([, y]) => y);
  const top = chooseCut(heights, height, limit);
  const cut = new Line([0, wrap(top, height)], [width, wrap(top, height)]);
  const places = awkwardPoints(grains, size, [cut]).map(([x]) => x);
  const left = chooseCut(places, width, wrap(places[0], width));
  return { low: [left, top - height], high: [left + width, top] };
}

export function bedOutline(cell: PlaneCell, tolerance: number, freeHeight: number): BedOutline {
  const { size } = cell;
  const [width, height] = size;
  const grains = grainsOf(cell);
  const bedTop = grains.reduce((top, { box }) => Math.max(top, box.high[1]), -Infinity);
  const periodicBelow = height + grains.reduce((bottom, { box }) => Math.min(bottom, box.low[1]), Infinity);

  const { low, high } = chooseWindow(grains, size, periodicBelow);
  const [right, seamHeight] = high;
  const across = (y: number): Line => new Line([low[0], y], [right, y]);

  const innerLines: Record<string, Line> = { seam: across(seamHeight) };
  let probeLine = { tag: 'seam', height: seamHeight };
  if (seamHeight < bedTop) {
    const grainSpacing = Math.min(width, Math.sqrt((width * height) / grains.length));
    probeLine = { tag: 'probe', height: bedTop + grainSpacing / 4 };
    innerLines.probe = across(probeLine.height);
  }

  const window = { low, high: [right, probeLine.height + freeHeight * width] as const };
  const outline = outlineOf(copiesIn(grains, size, window, 0), frameOf(window), innerLines, tolerance);
  return { ...outline, size, seamHeight, bedTop, probeLine, freeHeight };
}
