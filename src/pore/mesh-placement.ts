// The grains of the beds of a 2D Gmsh domain. As on the macroscale, an interface lies `offset` cell units outside the
// outermost grains, and a single `bed` turns its top to a straight one. The cells are laid from the longest straight
// face. Grains stay whole at an interface, and are cut by the domain's boundary.
import { InputError } from '../base/errors.js';
import { boundsOf, boxAround, sideLengths, type Box } from '../geometry/box.js';
import { arcLength, encloses, nearestArc, rightNormal } from '../geometry/plane/arcs.js';
import { copiesIn, grainsOf, type Grain, type PlaneCell } from '../geometry/plane/cell.js';
import { Ellipse, Line } from '../geometry/plane/curves.js';
import { angleBetween, plus, rotate, wrap, type Point } from '../geometry/plane/point.js';
import { Polygon } from '../geometry/plane/polygon.js';
import type { FlowCase } from '../model/case.js';
import type { GivenBed } from './bed-placement.js';
import type { PoreBed, PorousBed } from './bed.js';
import type { MeshEdge } from './mesh-edges.js';

/** A face follows the rows of cells if it misses them by less than this fraction of a period, or of a radian. */
const FIT = 1e-3;
/** Points on the wall of an ellipse, and on each side of a polygon, by which a grain is held against the interface. */
const [POINTS_PER_ELLIPSE, POINTS_PER_SIDE] = [48, 8];
/** No more grains than this are tried for one bed. */
const MOST_TRIED = 100_000;

const fractions = (count: number): number[] => Array.from({ length: count }, (_, k) => k / count);

function pointsAlong(edges: readonly MeshEdge[]): Point[] {
  return edges.flatMap(({ curve, from, to, ends }) =>
    curve instanceof Line ? ends : [...fractions(POINTS_PER_SIDE), 1].map((t) => curve.at(from + t * (to - from))),
  );
}

function pointsOnWall(grain: Grain): Point[] {
  if (grain instanceof Ellipse) return fractions(POINTS_PER_ELLIPSE).map((t) => grain.at(2 * Math.PI * t));
  return grain.edges.flatMap((edge) => fractions(POINTS_PER_SIDE).map((t) => edge.at(t)));
}

/** In degrees, anticlockwise. */
function turnOf({ bed }: GivenBed, faces: readonly MeshEdge[]): number {
  if (!bed.facesInterface || faces.length === 0) return 0;
  const [x, y] = rightNormal(faces[0]);
  const isStraight = faces.every(
    (face) => face.curve instanceof Line && angleBetween(rightNormal(face), [x, y]) < 1e-6,
  );
  return isStraight ? Number(((Math.atan2(-x, y) * 180) / Math.PI).toFixed(12)) : 0;
}

/** The cells' lattice, on the axes of the turned cell. */
class Rows {
  private readonly hull: Box;

  constructor(
    private readonly given: GivenBed,
    cell: PlaneCell,
    private readonly turn: number,
  ) {
    this.hull = boundsOf(grainsOf(cell).map(({ box }) => box));
  }

  unturned(point: Point): Point {
    return rotate(point, -this.turn);
  }

  /** The origin along an axis that puts the outermost grains, towards `sign`, at their distance from a face there. */
  originBehind(place: number, axis: number, sign: number): number {
    const { bed, offset } = this.given;
    return place - bed.scale * ((sign < 0 ? this.hull.low : this.hull.high)[axis] + sign * offset);
  }

  /** The origin that a straight face across this axis asks for; undefined for any other edge. */
  originFor(face: MeshEdge, axis: number): number | undefined {
    const normal = this.unturned(rightNormal(face));
    if (!(face.curve instanceof Line) || Math.abs(normal[1 - axis]) > FIT) return undefined;
    const place = this.unturned(face.ends[0])[axis];
    return face.right === 'fluid' ? this.originBehind(place, axis, Math.sign(normal[axis])) : place;
  }

  /** From the longest straight interface; else behind a curved one, from a border with a bed, or from the top left. */
  origin(edges: readonly MeshEdge[], axis: number): number {
    const longestFirst = edges.toSorted((a, b) => arcLength(b) - arcLength(a));
    const faces = longestFirst.filter(({ right }) => right === 'fluid');
    const borders = longestFirst.filter(({ right }) => typeof right === 'number');
    const fromStraight = (some: MeshEdge[]): number | undefined =>
      some.flatMap((edge) => this.originFor(edge, axis) ?? []).at(0);
    const extent = (some: readonly MeshEdge[]): Box => boxAround(pointsAlong(some).map((x) => this.unturned(x)));

    const facing = faces.reduce<Point>(
      (sum, face) => {
        const [x, y] = this.unturned(rightNormal(face));
        return plus(sum, [x * arcLength(face), y * arcLength(face)]);
      },
      [0, 0],
    );
    const sign = Math.abs(facing[axis]) > Math.abs(facing[1 - axis]) ? Math.sign(facing[axis]) : 0;
    const behindCurve = (): number => this.originBehind(extent(faces)[sign < 0 ? 'low' : 'high'][axis], axis, sign);
    const corner = axis === 0 ? extent(edges).low[0] : extent(edges).high[1];
    return fromStraight(faces) ?? (sign === 0 ? (fromStraight(borders) ?? corner) : behindCurve());
  }
}

/** Returns the test of whether a grain belongs to the bed with these edges. */
function membership({ domain }: FlowCase, all: readonly MeshEdge[], own: readonly MeshEdge[], given: GivenBed) {
  const { bed, offset } = given;
  const boundary = all.filter(({ right }) => right === 'outside');
  const fluid = all.filter(({ left }) => left === 'fluid');
  const faces = own.filter(({ right }) => right === 'fluid');
  const { low } = domain.bounds;
  const lengths = sideLengths(domain.bounds);
  const wrapped = (point: Point): Point => {
    const [x, y] = point.map((place, k) => (domain.periodic[k] ? low[k] + wrap(place - low[k], lengths[k]) : place));
    return [x, y];
  };
  const isClear = (point: Point): boolean => {
    const { distance } = nearestArc(faces, point);
    return (encloses(fluid, point) ? -distance : distance) >= bed.scale * (offset - 1e-6);
  };
  return (grain: Grain): boolean => {
    const centre = wrapped(grain.center);
    const isInDomain = encloses(boundary, centre);
    if (isInDomain && !encloses(own, centre) && !(offset < 0 && encloses(fluid, centre))) return false;
    const reach = Math.hypot(...sideLengths(grain.box)) + bed.scale * Math.abs(offset);
    if (encloses(own, centre) && nearestArc(faces, centre).distance > reach) return true;
    const inDomain = pointsOnWall(grain)
      .map(wrapped)
      .filter((point) => encloses(boundary, point));
    return inDomain.some((point) => encloses(own, point)) && inDomain.every(isClear);
  };
}

function placeBed(flowCase: FlowCase, all: readonly MeshEdge[], given: GivenBed): { bed: PoreBed; isFlush: boolean } {
  const { bed, grains } = given;
  const refusal = (message: string): InputError => new InputError(`${flowCase.name}: ${bed.key}.${message}.`);
  if (grains.kind !== 'shapes') throw refusal('cell: on a mesh, pores are resolved for a cell of 2D shapes. Give one');
  const { cell } = grains;
  const { scale } = bed;
  const edges = all.filter(({ left }) => left === flowCase.beds.indexOf(bed));
  const faces = edges.filter(({ right }) => right === 'fluid');
  const turn = turnOf(given, faces);
  const rows = new Rows(given, cell, turn);
  const origin: Point = [rows.origin(edges, 0), rows.origin(edges, 1)];
  const period = cell.size.map((length) => scale * length);

  const toCell = (point: Point): Point => {
    const [x, y] = rows.unturned(point);
    return [(x - origin[0]) / scale, (y - origin[1]) / scale];
  };
  const scaled = ([x, y]: Point): Point => rotate([scale * x, scale * y], turn);
  const toCase = (point: Point): Point => plus(rotate(origin, turn), scaled(point));
  const window = boxAround(pointsAlong(edges).map(toCell));
  const tried = sideLengths(window).reduce(
    (count, length, axis) => (count * length) / cell.size[axis],
    cell.solids.length,
  );
  if (tried > MOST_TRIED)
    throw refusal(`scale: the bed spans about ${Math.round(tried)} grains, too many for elements. Raise it`);
  const placed = copiesIn(grainsOf(cell), cell.size, window)
    .map((grain) =>
      grain instanceof Ellipse
        ? new Ellipse(toCase(grain.center), scaled(grain.u), scaled(grain.v))
        : new Polygon(grain.edges.map((edge) => toCase(edge.start))),
    )
    .filter(membership(flowCase, all, edges, given));
  if (placed.length === 0) throw refusal('scale: the bed holds no whole grain. Lower it');

  const isInStep = (face: MeshEdge, axis: number): boolean => {
    const steps = ((rows.originFor(face, axis) ?? NaN) - origin[axis]) / period[axis];
    return Math.abs(steps - Math.round(steps)) < FIT;
  };
  const box = boxAround(pointsAlong(edges));
  const spansDomain = (axis: number): boolean =>
    sideLengths(box)[axis] > (1 - 1e-6) * sideLengths(flowCase.domain.bounds)[axis];
  return {
    isFlush: faces.every((face) => isInStep(face, 0) || isInStep(face, 1)),
    bed: {
      ...bed,
      grains,
      origin: [...rotate(origin, turn)],
      period,
      region: box,
      holes: [],
      range: box,
      box,
      crest: box.high[1],
      neighbours: period.map((_, axis) => (spansDomain(axis) ? ['outside', 'outside'] : ['bed', 'bed'])),
      grainsPerCell: cell.solids.length,
      hasCorners: cell.solids.some(({ shape }) => shape === 'polygon' || shape === 'rectangle'),
      onMesh: { edges, faces, turn, grains: placed },
    },
  };
}

/** Places the grains of a case's beds. The warnings say where they do not follow an interface. */
export function placeBedsOnMesh(
  flowCase: FlowCase,
  all: readonly MeshEdge[],
  given: readonly GivenBed[],
): { beds: PoreBed[]; porousBeds: PorousBed[]; warnings: string[] } {
  const placed = given.map((one) => placeBed(flowCase, all, one));
  const porousBeds = flowCase.beds.flatMap((bed, number) => {
    const edges = all.filter(({ left }) => left === number);
    return bed.kind === 'cell' ? [] : { ...bed, range: boxAround(pointsAlong(edges), 2), edges };
  });
  const warnings = placed
    .filter(({ isFlush }) => !isFlush)
    .map(
      ({ bed }) =>
        `${bed.key}: not all of its interface runs along a row of cells. Grains stay whole, so there they end up to ` +
        'one cell behind it, and the macroscale fills that gap.',
    );
  return { beds: placed.map(({ bed }) => bed), porousBeds, warnings };
}
