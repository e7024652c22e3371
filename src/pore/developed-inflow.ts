// An inlet with a given rate takes the developed profile of an endless channel that has the inlet for its section:
//   −∇²u + u/λ² = 1,
// with u = 0 on walls and on the outermost grains of a bed, and no shear where a side slips or repeats. In a layer of
// depth h, λ² = h²/12; otherwise that term is absent. As on the macroscale, a bed takes next to nothing of an inlet
// that it shares with the free fluid. An inlet that lies wholly in a bed has a uniform flux through its pores.
import { InputError } from '../base/errors.js';
import { boundsOf, boxAround, holds, intersection, middleOf, sideLengths, type Box } from '../geometry/box.js';
import { arcBox, arcLength, distanceToArc, nearestOnArc } from '../geometry/plane/arcs.js';
import { Line } from '../geometry/plane/curves.js';
import type { Point } from '../geometry/plane/point.js';
import { total } from '../linalg/vector.js';
import type { BoundaryPiece } from '../model/case.js';
import { domainHolds, placeTolerance, type Side } from '../model/domain.js';
import { facesOf, type Face } from '../model/faces.js';
import { bedAt } from './bed.js';
import { axesSpannedBy, evenPoints, evenPointsIn } from './even-points.js';
import { areaOf } from './fluxes.js';
import { solidOfBeds } from './lattice/case/bed.js';
import type { MeshEdge } from './mesh-edges.js';
import type { PoreCase } from './pore-case.js';

/** Terms of the series for a duct. They fall as n⁻³, so the profile is good to about 1e-5. */
const TERMS = 64;
/** The points that measure the open part of an inlet among grains. */
const OPEN_POINTS = 200_000;

/** A speed on part of an inlet, and the flux that it carries. */
interface Profile {
  within: Box;
  speedAt(point: ArrayLike<number>): number;
  flux: number;
}

/** The width of a channel along an axis. With one wall, it is that of the channel and its mirror image. */
interface Gap {
  axis: number;
  middle: number;
  half: number;
  /** The part of the whole that is the inlet: 1 or ½. */
  fraction: number;
}

/** The solution of −u″ + k²u = 1 across a gap, and its integral. */
function acrossGap({ axis, middle, half, fraction }: Gap, k: number): Pick<Profile, 'speedAt' | 'flux'> {
  if (k * half < 1e-4) {
    const speedAt: Profile['speedAt'] = (point) => (half ** 2 - (point[axis] - middle) ** 2) / 2;
    return { speedAt, flux: (fraction * 2 * half ** 3) / 3 };
  }
  // cosh(ky)/cosh(k half), in a form that does not overflow.
  const ratio = (y: number): number =>
    (Math.exp(k * (y - half)) + Math.exp(-k * (y + half))) / (1 + Math.exp(-2 * k * half));
  return {
    speedAt: (point) => (1 - ratio(point[axis] - middle)) / k ** 2,
    flux: (fraction * 2 * (half - Math.tanh(k * half) / k)) / k ** 2,
  };
}

/** Boussinesq's (1868) series for a rectangular duct, in the cosines of its narrower gap. */
function inDuct(gaps: Gap[]): Pick<Profile, 'speedAt' | 'flux'> {
  const [narrow, wide] = gaps.toSorted((a, b) => a.half - b.half);
  const terms = Array.from({ length: TERMS }, (_, n) => {
    const k = ((n + 0.5) * Math.PI) / narrow.half;
    return { k, amplitude: (2 * (-1) ** n) / (k * narrow.half), along: acrossGap(wide, k) };
  });
  const speedAt: Profile['speedAt'] = (point) =>
    total(
      terms.map(
        ({ k, amplitude, along }) =>
          amplitude * Math.cos(k * (point[narrow.axis] - narrow.middle)) * along.speedAt(point),
      ),
    );
  const flux = total(terms.map(({ amplitude, along }) => amplitude ** 2 * narrow.half * along.flux));
  return { speedAt, flux: narrow.fraction * flux };
}

/** Whether the border of a section at one end of an axis is free of shear. */
function isFree({ domain, boundary }: PoreCase, faces: Face[], section: Side, axis: number, sign: number): boolean {
  const margin = placeTolerance(domain);
  const { low, high } = section.within;
  if (domain.periodic[axis] && high[axis] - low[axis] > sideLengths(domain.bounds)[axis] - margin) return true;
  const border = middleOf(section.within).with(axis, (sign < 0 ? low : high)[axis]);
  const inside = border.with(section.axis, border[section.axis] - 4 * section.sign * margin);
  const side = faces.find((face) => face.axis === axis && face.sign === sign && holds(face.within, inside, margin));
  return side !== undefined && boundary[side.piece]?.condition.kind === 'slip';
}

/** The profile on one rectangle of the free fluid. With nothing to hold the flow back, it is uniform. */
function profileOn(flow: PoreCase, faces: Face[], section: Side): Profile {
  const { within } = section;
  const gaps: Gap[] = [];
  let freeLength = 1;
  for (const axis of axesSpannedBy(within)) {
    const [from, to] = [within.low[axis], within.high[axis]];
    const [isLowFree, isHighFree] = [-1, 1].map((sign) => isFree(flow, faces, section, axis, sign));
    if (isLowFree && isHighFree) freeLength *= to - from;
    else if (isLowFree || isHighFree)
      gaps.push({ axis, middle: isLowFree ? from : to, half: to - from, fraction: 0.5 });
    else gaps.push({ axis, middle: (from + to) / 2, half: (to - from) / 2, fraction: 1 });
  }
  if (gaps.length === 0) return { within, speedAt: () => 1, flux: freeLength };
  const k = flow.sweep?.depth ? Math.sqrt(12) / flow.sweep.depth : 0;
  const { speedAt, flux } = gaps.length === 1 ? acrossGap(gaps[0], k) : inDuct(gaps);
  return { within, speedAt, flux: flux * freeLength };
}

/** Joins the flat boxes that touch. Undefined if some do not make a box together. */
function joined(parts: readonly Box[], margin: number): Box[] | undefined {
  const touch = (a: Box, b: Box): boolean =>
    a.low.every((start, axis) => Math.max(start, b.low[axis]) <= Math.min(a.high[axis], b.high[axis]) + margin);
  let groups: Box[][] = [];
  for (const part of parts) {
    const met = groups.filter((group) => group.some((other) => touch(part, other)));
    groups = [...groups.filter((group) => !met.includes(group)), [part, ...met.flat()]];
  }
  const isBox = (group: Box[]): boolean => total(group.map(areaOf)) > (1 - 1e-9) * areaOf(boundsOf(group));
  return groups.every(isBox) ? groups.map(boundsOf) : undefined;
}

/** A uniform speed through the pores of a part of an inlet that lies in a bed. */
function throughPores({ beds, domain }: PoreCase, { within }: Face): Profile {
  const solid = solidOfBeds(beds, domain.bounds);
  const points = evenPointsIn(within, OPEN_POINTS);
  const open = points.filter((point) => !solid?.holds(point) && domainHolds(domain, point));
  return { within, speedAt: () => 1, flux: (areaOf(within) * open.length) / points.length };
}

/** The profile on a straight edge of a mesh. An end is free of shear where the next edge slips. */
function profileOnEdge({ meshEdges = [], boundary, sweep, domain }: PoreCase, edge: MeshEdge): Profile {
  const length = arcLength(edge);
  const slipsAt = (end: Point): boolean =>
    meshEdges.some(({ ends, piece }) => ends.includes(end) && boundary[piece]?.condition.kind === 'slip');
  const [isStartFree, isEndFree] = edge.ends.map(slipsAt);
  const gap: Gap =
    isStartFree || isEndFree
      ? { axis: 0, middle: isStartFree ? 0 : length, half: length, fraction: 0.5 }
      : { axis: 0, middle: length / 2, half: length / 2, fraction: 1 };
  const across =
    isStartFree && isEndFree
      ? { speedAt: () => 1, flux: length }
      : acrossGap(gap, sweep?.depth ? Math.sqrt(12) / sweep.depth : 0);
  function speedAt(place: ArrayLike<number>): number {
    const point: Point = [place[0], place[1]];
    const isOnEdge = distanceToArc(edge, point) <= 4 * placeTolerance(domain);
    return isOnEdge ? across.speedAt([length * nearestOnArc(edge, point)]) : 0;
  }
  return { within: boxAround(edge.ends), speedAt, flux: across.flux };
}

/** A uniform speed through the pores of an edge that lies in a bed. */
function throughPoresOfEdge({ beds }: PoreCase, edge: MeshEdge): Profile {
  const within = arcBox(edge);
  const grains = beds
    .flatMap(({ onMesh }) => onMesh?.grains ?? [])
    .filter(({ box }) => intersection(box, within, -Number.MIN_VALUE));
  const points = evenPoints(OPEN_POINTS / 10, 1).map(([t]) => edge.curve.at(edge.from + t * (edge.to - edge.from)));
  const open = points.filter((point) => !grains.some((grain) => grain.contains(point)));
  return { within, speedAt: () => 1, flux: (arcLength(edge) * open.length) / points.length };
}

function profilesOnMesh(flow: PoreCase, own: MeshEdge[], refusal: (cause: string) => InputError): Profile[] {
  const free = own.filter(({ left }) => left === 'fluid');
  const isBent = (edge: MeshEdge): boolean =>
    !(edge.curve instanceof Line) || free.some(({ ends }) => ends[0] === edge.ends[1]);
  if (free.some(isBent)) throw refusal('a resolved flow has a developed profile for straight inlets only');
  if (free.length > 0) return free.map((edge) => profileOnEdge(flow, edge));
  if (new Set(own.map(({ left }) => left)).size > 1) throw refusal('a resolved flow cannot share a rate between beds');
  const profiles = own.map((edge) => throughPoresOfEdge(flow, edge));
  if (profiles.every(({ flux }) => flux === 0)) throw refusal('grains cover all of this inlet');
  return profiles;
}

function profilesOf(flow: PoreCase, piece: number): Profile[] {
  const { name, domain, boundary, beds, porousBeds } = flow;
  const refusal = (cause: string): InputError =>
    new InputError(`${name}: boundary[${piece}].rate: ${cause}. Narrow its range, or give its "velocity".`);
  if (flow.meshEdges)
    return profilesOnMesh(
      flow,
      flow.meshEdges.filter((edge) => edge.piece === piece),
      refusal,
    );
  const extents = [...beds.map(({ box }) => box), ...porousBeds.map(({ range }) => range)];
  const faces = facesOf(domain, boundary, extents);
  const own = faces.filter((face) => face.piece === piece);
  const bedOf = ({ within }: Face): object | undefined =>
    bedAt(beds, middleOf(within)) ?? porousBeds.find(({ range }) => holds(range, middleOf(within)));

  const free = own.filter((face) => !bedOf(face));
  if (free.length > 0) {
    const sections = joined(
      free.map(({ within }) => within),
      placeTolerance(domain),
    );
    if (!sections) throw refusal('a resolved flow has a developed profile for rectangles only');
    return sections.map((within) => profileOn(flow, faces, { ...free[0], within }));
  }
  if (new Set(own.map(bedOf)).size > 1) throw refusal('a resolved flow cannot share a rate between beds');
  const profiles = own.map((face) => throughPores(flow, face));
  if (profiles.every(({ flux }) => flux === 0)) throw refusal('grains cover all of this inlet');
  return profiles;
}

/** The case in which each piece with a rate has the flux of its profile for its condition. */
export function withDevelopedInflows(flow: PoreCase): PoreCase {
  const margin = placeTolerance(flow.domain);
  const boundary = flow.boundary.map((given, piece): BoundaryPiece => {
    if (!given.rate) return given;
    const profiles = profilesOf(flow, piece);
    const carried = (flow.sweep?.depth ?? 1) * total(profiles.map(({ flux }) => flux));
    const scale = -given.rate(middleOf(profiles[0].within)) / carried;
    const flux = (point: ArrayLike<number>): number =>
      scale * (profiles.find(({ within }) => holds(within, point, margin))?.speedAt(point) ?? 0);
    return { ...given, condition: { kind: 'flux', flux } };
  });
  return { ...flow, boundary };
}
