import { InputError } from '../../base/errors.js';
import { sideLengths, type Box } from '../../geometry/box.js';
import { angleBetween, distance, type Point } from '../../geometry/plane/point.js';
import { total } from '../../linalg/vector.js';
import { componentsOf } from '../../mesh/components.js';
import { Mesh } from '../../mesh/mesh.js';
import { areaOf, cellsOf, type PlaneMeshCell } from '../../mesh/plane/cells.js';
import { Mesher } from '../../mesh/plane/mesher.js';
import type { PoreCase } from '../pore-case.js';
import { memo } from '../../base/memo.js';
import { diameter } from '../../mesh/plane/quality.js';
import type { Segment, Vertex } from '../../mesh/plane/triangulation.js';
import { placeTolerance } from '../../model/domain.js';
import { contactTolerance, type Grain } from '../../geometry/plane/cell.js';
import { Ellipse } from '../../geometry/plane/curves.js';
import { outlineOf, type Outline } from '../../geometry/plane/outline.js';
import type { PeriodicPair } from '../../mesh/plane/initial.js';
import { grainsIn } from '../bed.js';
import { isPieceTag, JOINED, pieceTag, poreFrame, SIDE_WALL } from './frame.js';

const MAX_TRIANGLES = 300_000;
/** The longest edge, as a fraction of any side of the domain that has ends, and of any period. */
const [LONGEST_EDGE, LONGEST_IN_PERIOD] = [1 / 10, 1 / 4];

/** Along a wall of a layer, edges are at most this many times the thickness h/√12 of its boundary layer, as far as the mesh may grow. */
const LAYER = { longestEdge: 8, mostTriangles: 40_000 };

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
function poreOutline(flow: PoreCase, grains: Grain[]): { outline: Outline; periods: PeriodicPair[] } {
  const { domain } = flow;
  const [width, height] = sideLengths(domain.bounds);
  const frame = poreFrame(flow);
  const borders = Object.fromEntries(frame.borders.map((border, k) => [`border ${k}`, border]));
  return {
    outline: outlineOf(grains, frame, borders, contactTolerance([width, height]) / 10),
    periods: JOINED.map((tags, axis) => ({ tags, shift: axis === 0 ? [width, 0] : [0, height] })),
  };
}

// Where the flow is singular, a higher degree gains little: the error there falls with the size of the triangles.

/** How often the triangles are halved at a corner of the domain or a change of its condition, and where a grain meets one. */
const [SIDE_HALVINGS, CUT_HALVINGS] = [10, 6];
/** A side that bends by less than this angle, as a polygon for a curved wall does, has no corner to grade. */
const LEAST_BEND = 0.3;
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

function halvingsOnSides(vertex: Vertex, segments: Segment[]): number {
  const outer = segments.filter(({ piece }) => !piece.inner);
  const [a, b] = outer.length > 0 ? outer : [...new Set(segments)];
  const tags = [a.piece.tag, b.piece.tag];
  if (tags.includes('wall')) return tags.some(isPieceTag) ? CUT_HALVINGS : 0;
  const [leaving, other] = [a, b].map(({ curve, from, to, start }): Point => {
    const [here, there] = start === vertex ? [from, to] : [to, from];
    const [x, y] = curve.tangent(here);
    return [(there - here) * x, (there - here) * y];
  });
  const isBent = Math.PI - angleBetween(leaving, other) > LEAST_BEND;
  if (outer.length === 0) return isBent ? CUT_HALVINGS : 0;
  if (isBent || tags[0] !== tags[1]) return SIDE_HALVINGS;
  return outer.length < segments.length ? CUT_HALVINGS : 0;
}

function gradeCorners(mesher: Mesher): void {
  const joints = jointsOf(mesher);
  const corners = [...joints.keys()].filter(({ isCorner }) => isCorner).length;
  const affordable = Math.floor(TRIANGLE_BUDGET / (TRIANGLES_PER_HALVING * corners));
  const onGrains = Math.min(MOST_HALVINGS, LEAST_HALVINGS + affordable);
  joints.forEach(({ segments, size }, vertex) => {
    const halvings = Math.max(halvingsOnSides(vertex, segments), vertex.isCorner ? onGrains : 0);
    if (halvings > 0) vertex.sizeLimit = size / 2 ** halvings;
  });
  mesher.refine([]);
}

/** The walls of a layer hold the flow back only within h/√12 of them, which long triangles would not see. */
function resolveBoundaryLayers(mesher: Mesher, depth: number): void {
  const longest = (LAYER.longestEdge * depth) / Math.sqrt(12);
  const isLongWall = (segment: Segment | undefined): boolean =>
    ['wall', SIDE_WALL].includes(segment?.piece.tag ?? '') &&
    segment !== undefined &&
    distance(segment.start.point, segment.end.point) > longest;
  for (let before = 0; mesher.triangles.length > before && mesher.triangles.length < LAYER.mostTriangles;) {
    before = mesher.triangles.length;
    mesher.refine(mesher.triangles.filter(({ segments }) => segments.some(isLongWall)));
  }
}

/** The pores in which anything can flow. */
export interface PoreMesh {
  mesh: Mesh;
  /** The cells of each connected part, the largest first. */
  parts: number[][];
  /** Whether a point lies well inside a round grain. That is far quicker to tell than that no curved cell holds it. */
  isInRoundGrain(point: Point): boolean;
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

function roundGrainTest(grains: readonly Grain[], bounds: Box): PoreMesh['isInRoundGrain'] {
  const ellipses = grains.filter((grain) => grain instanceof Ellipse);
  const side = total(ellipses.map(({ box }) => Math.max(...sideLengths(box)))) / ellipses.length;
  const columns = Math.ceil(sideLengths(bounds)[0] / side) + 1;
  const stepOf = (place: number, axis: number): number =>
    Math.floor((Math.min(Math.max(place, bounds.low[axis]), bounds.high[axis]) - bounds.low[axis]) / side);
  const buckets = new Map<number, Ellipse[]>();
  for (const ellipse of ellipses) {
    const [low, high] = [ellipse.box.low, ellipse.box.high].map((corner) => corner.map(stepOf));
    for (let row = low[1]; row <= high[1]; row++)
      for (let column = low[0]; column <= high[0]; column++)
        memo(buckets, column + columns * row, () => []).push(ellipse);
  }
  return (point) => {
    const near = buckets.get(stepOf(point[0], 0) + columns * stepOf(point[1], 1)) ?? [];
    return near.some((ellipse) => ellipse.signedDistance(point) < -1e-6 * side);
  };
}

export function poreMesh(flow: PoreCase): PoreMesh {
  const { bounds, periodic } = flow.domain;
  const lengths = sideLengths(bounds);
  const shorter = Math.min(...lengths);
  const limits = lengths.map((length, axis) => length * (periodic[axis] ? LONGEST_IN_PERIOD : LONGEST_EDGE));
  const longestEdge = Math.min(...limits, LONGEST_EDGE * Math.max(...lengths));
  const grains = grainsOfCase(flow);
  const { outline, periods } = poreOutline(flow, grains);
  if (outline.pieces.length === 0) throw new InputError(`${flow.name}: bed: the grains fill the whole domain.`);
  const mesher = new Mesher(outline, {
    periods,
    allowsEdge: (a, b) => distance(a, b) < longestEdge,
    leastEdge: 1e-10 * shorter,
    maxTriangles: MAX_TRIANGLES,
  });
  gradeCorners(mesher);
  if (flow.sweep?.depth) resolveBoundaryLayers(mesher, flow.sweep.depth);

  const parts = flowingParts(
    flow,
    cellsOf(mesher.triangles, () => 'pore'),
    shorter,
  );
  let next = 0;
  return {
    mesh: new Mesh(2, parts.flat()),
    parts: parts.map((part) => part.map(() => next++)),
    isInRoundGrain: roundGrainTest(grains, bounds),
  };
}
