// The windows of a domain that a mesh gives. One in a bed is a period, turned as its cells are. One in the fluid beside
// a bed is a line of that length along the interface.
import { pointWithin, sideLengths } from '../../geometry/box.js';
import { encloses, nearestArc, nearestOnArc, rightNormal } from '../../geometry/plane/arcs.js';
import { rotate, type Point } from '../../geometry/plane/point.js';
import { bedAt, type PoreBed } from '../bed.js';
import { evenPoints } from '../even-points.js';
import type { MeshEdge } from '../mesh-edges.js';
import type { PoreCase } from '../pore-case.js';
import { RIPPLE_HEIGHT, turnedPoints, type Averaging, type Window } from './windows.js';

/** The points over the whole domain, the most over the box around it, and those on a section. */
const [POINTS, MOST_POINTS, SECTION_POINTS] = [600, 50_000, 120];

type Shape = Omit<Window, 'weight'>;

function around([x, y]: Point, [width, height]: readonly number[], turn: number, grains: number): Shape {
  return { low: [x - width / 2, y - height / 2], high: [x + width / 2, y + height / 2], turn, grains };
}

function liesWithin(edges: readonly MeshEdge[], window: Shape): boolean {
  const fractions = [1e-6, 0.5, 1 - 1e-6];
  const points = fractions.flatMap((across) => fractions.map((up) => pointWithin(window, [across, up])));
  return turnedPoints(window, points).every(([x, y]) => encloses(edges, [x, y]));
}

/** Undefined where a period does not fit, and in the first row, whose mean holds the slip layer. */
function windowInBed({ onMesh, period, grainsPerCell }: PoreBed, point: Point): Shape | undefined {
  if (!onMesh) return undefined;
  const { arc, distance } = nearestArc(onMesh.faces, point);
  const normal = arc ? rotate(rightNormal(arc, nearestOnArc(arc, point)), -onMesh.turn) : [0, 0];
  const rowHeight = Math.abs(normal[0]) * period[0] + Math.abs(normal[1]) * period[1];
  const window = around(point, period, onMesh.turn, grainsPerCell);
  return distance >= 1.5 * rowHeight && liesWithin(onMesh.edges, window) ? window : undefined;
}

/** Undefined where a line that would smooth the grains' ripple does not fit. */
function windowInFluid({ beds }: PoreCase, fluid: readonly MeshEdge[], point: Point): Shape | undefined {
  for (const { onMesh, period, grainsPerCell } of beds) {
    const { arc, distance } = nearestArc(onMesh?.faces ?? [], point);
    if (!arc || !onMesh) continue;
    const [x, y] = rightNormal(arc, nearestOnArc(arc, point));
    const inCell = rotate([x, y], -onMesh.turn);
    const length = period[Math.abs(inCell[1]) > Math.abs(inCell[0]) ? 0 : 1];
    if (distance >= RIPPLE_HEIGHT * length) continue;
    const line = around(point, [length, 0], (Math.atan2(-x, y) * 180) / Math.PI, Math.sqrt(grainsPerCell));
    return liesWithin(fluid, line) ? line : undefined;
  }
  return { low: point, high: point };
}

/** The windows around those of the points that lie in the domain, and have room for one. */
function windowsAround(flow: PoreCase, points: Point[], averaging: Averaging, weight: number): Window[] {
  const { meshEdges = [], beds } = flow;
  const boundary = meshEdges.filter(({ right }) => right === 'outside');
  const fluid = meshEdges.filter(({ left }) => left === 'fluid');
  function shapeAt(point: Point): Shape | undefined {
    const bed = bedAt(beds, point);
    if (averaging === 'none' || !(bed ?? encloses(fluid, point))) return { low: point, high: point };
    return bed ? windowInBed(bed, point) : windowInFluid(flow, fluid, point);
  }
  const shapes = points.filter((point) => encloses(boundary, point)).flatMap((point) => shapeAt(point) ?? []);
  return shapes.map((shape) => ({ ...shape, weight }));
}

export function windowsOverMesh(flow: PoreCase, averaging: Averaging): Window[] {
  const pointsOf = (count: number): Point[] =>
    evenPoints(count, 2).map(([x, y]) => pointWithin<Point>(flow.domain.bounds, [x, y]));
  const trial = pointsOf(POINTS);
  const filled = windowsAround(flow, trial, 'none', 1).length / trial.length;
  return windowsAround(flow, pointsOf(Math.min(MOST_POINTS, POINTS / filled)), averaging, 1);
}

/** The windows on the vertical line at `x`, from the bottom up. */
export function windowsAlongMesh(flow: PoreCase, x: number, averaging: Averaging): Window[] {
  const { bounds } = flow.domain;
  const step = sideLengths(bounds)[1] / SECTION_POINTS;
  const points = Array.from({ length: SECTION_POINTS }, (_, k): Point => [x, bounds.low[1] + (k + 0.5) * step]);
  return windowsAround(flow, points, averaging, step);
}
