import { ComputationError } from '../../base/errors.js';
import { arrange, strandBox, type Stretch } from './arrangement.js';
import { forEachOverlap } from './overlaps.js';
import { holds, type Box } from '../box.js';
import { wallsOf, type Grain } from './cell.js';
import { Ellipse, Line, type Arc } from './curves.js';
import { dot, plus, type Point } from './point.js';

/** A geometry whose contacts are too close to the tolerance to be told apart, or that no valid mesh fits. */
export class GeometryError extends ComputationError {
  constructor(cause: string, [x, y]: Point) {
    super(`${cause} near (${x.toPrecision(6)}, ${y.toPrecision(6)}). Make the shapes there overlap or stand apart.`);
  }
}

/** A stretch of wall, of the frame's side, or of an inner line. The fluid is on its left. */
export interface Piece extends Stretch {
  /** 'wall', 'interface', the tag of a side, or the name of an inner line. */
  tag: string;
  /** Whether the fluid is on its right too, as on an inner line. */
  inner: boolean;
  /** In a cell of several materials, those on its left and on its right. */
  materials?: readonly [number | null, number | null];
}

/** Whether a piece lies on the surface of a grain. */
export const isSurface = ({ tag }: Piece): boolean => tag === 'wall' || tag === 'interface';

/** The exact boundary of the fluid in a frame. Not every point is in use. */
export interface Outline {
  points: Point[];
  pieces: Piece[];
}

/** The region to be meshed: tagged sides that have it on their left, and a test for its points. */
export interface Frame {
  sides: [tag: string, side: Line | Arc][];
  holds(point: Point): boolean;
}

export function frameOf(window: Box<Point>): Frame {
  const { low, high } = window;
  const lowRight: Point = [high[0], low[1]];
  const highLeft: Point = [low[0], high[1]];
  const sides = {
    bottom: new Line(low, lowRight),
    right: new Line(lowRight, high),
    top: new Line(high, highLeft),
    left: new Line(highLeft, low),
  };
  return { sides: Object.entries(sides), holds: (point) => holds(window, point) };
}

/** Whether a stretch of wall has fluid of the frame before it. A straight one may lie along a side. */
export function facesInto(frame: Frame, { curve, from, to }: Stretch, tolerance: number): boolean {
  const middle = curve.at((from + to) / 2);
  if (!(curve instanceof Line)) return frame.holds(middle);
  const [x, y] = curve.tangent();
  const step = (2 * tolerance) / Math.hypot(x, y);
  return frame.holds(plus(middle, [-y * step, x * step]));
}

/** Two equal ellipses meet everywhere, so the later one has to go. */
export function withoutTwins(grains: readonly Grain[], tolerance: number): Grain[] {
  const twins = new Set<number>();
  const boxes = grains.map((grain) => grain.box);
  forEachOverlap(boxes, 0, (i, j) => {
    const [first, second] = [grains[i], grains[j]];
    if (first instanceof Ellipse && second instanceof Ellipse && first.coincidesWith(second, 4 * tolerance))
      twins.add(j);
  });
  return grains.filter((_, index) => !twins.has(index));
}

/** The sides of a stretch that a grain covers. It covers just one where the stretch lies along its own edge. */
export function coveredSide(
  grain: Grain,
  { curve, from, to }: Stretch,
  tolerance: number,
): 'left' | 'right' | 'both' | undefined {
  const middle = curve.at((from + to) / 2);
  if (!holds(grain.box, middle, 2 * tolerance)) return undefined;
  if (!(grain instanceof Ellipse) && curve instanceof Line) {
    const ends = [curve.at(from), curve.at(to)];
    const along = grain.edges.find((edge) => ends.every((end) => edge.distanceTo(end) <= 2 * tolerance));
    if (along) return dot(along.tangent(), curve.tangent()) < 0 ? 'left' : 'right';
  }
  return grain.contains(middle) ? 'both' : undefined;
}

export function reversed({ curve, from, to, start, end }: Stretch): Stretch {
  return { curve, from: to, to: from, start: end, end: start };
}

/** The edges of a polygon run clockwise, but an ellipse has to be followed backwards. */
export const withOutsideOnLeft = (stretch: Stretch): Stretch =>
  stretch.curve instanceof Line ? stretch : reversed(stretch);

export function checkClosed({ points, pieces }: Outline): void {
  const balance = new Int32Array(points.length);
  for (const { start, end, inner } of pieces) {
    if (inner) continue;
    balance[start]++;
    balance[end]--;
  }
  const looseEnd = balance.findIndex((count) => count !== 0);
  if (looseEnd >= 0) throw new GeometryError('The walls do not close up', points[looseEnd]);
}

/** A stretch of a grain's wall or of a guide. Grains are numbered first, and then the guides. */
interface OwnedStretch {
  stretch: Stretch;
  owner: number;
  tag: string;
  /** The other grains that may cover it. */
  nearby: number[];
}

/** Cuts the walls of the grains, and the tagged guides, wherever they meet. */
export function cutAtMeetings(
  grains: readonly Grain[],
  guides: Frame['sides'],
  tolerance: number,
): { points: Point[]; stretches: OwnedStretch[] } {
  const sources = [
    ...grains.flatMap((grain, owner) => wallsOf(grain).map((curve) => ({ curve, owner, tag: 'wall' }))),
    ...guides.map(([tag, curve], index) => ({ curve, owner: grains.length + index, tag })),
  ];
  const curves = sources.map((source) => source.curve);
  const owners = sources.map((source) => source.owner);
  const { points, stretches } = arrange(curves, owners, tolerance);

  const ownerBoxes = [...grains.map((grain) => grain.box), ...guides.map(([, guide]) => strandBox(guide))];
  const nearbyGrains = ownerBoxes.map((): number[] => []);
  forEachOverlap(ownerBoxes, 2 * tolerance, (i, j) => {
    if (i < grains.length) nearbyGrains[j].push(i);
    if (j < grains.length) nearbyGrains[i].push(j);
  });

  const owned = sources.flatMap(({ owner, tag }, index) =>
    stretches[index].map((stretch) => ({ stretch, owner, tag, nearby: nearbyGrains[owner] })),
  );
  return { points, stretches: owned };
}

/** The outline of what the grains leave free in a frame, with the named inner lines, which run from side to side. */
export function outlineOf(
  allGrains: readonly Grain[],
  frame: Frame,
  innerLines: Record<string, Line | Arc>,
  tolerance: number,
): Outline {
  const grains = withoutTwins(allGrains, tolerance);
  const { points, stretches } = cutAtMeetings(grains, [...frame.sides, ...Object.entries(innerLines)], tolerance);
  const pieces: Piece[] = [];
  for (const { stretch, owner, tag, nearby } of stretches) {
    // Edges that are back to back hide each other. Of two that face the same way, the earlier grain's stays.
    const hides = (other: number): boolean => {
      const side = coveredSide(grains[other], stretch, tolerance);
      return side === 'right' ? other < owner : side !== undefined;
    };
    if ((tag === 'wall' && !facesInto(frame, stretch, tolerance)) || nearby.some(hides)) continue;
    pieces.push({
      ...(tag === 'wall' ? withOutsideOnLeft(stretch) : stretch),
      tag,
      inner: Object.hasOwn(innerLines, tag),
    });
  }
  checkClosed({ points, pieces });
  return { points, pieces };
}
