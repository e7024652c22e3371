// What a resolved flow carries through its boundary and through the faces of its beds.
import { memo } from '../base/memo.js';
import { sideLengths, type Box } from '../geometry/box.js';
import { arcLength, rightNormal } from '../geometry/plane/arcs.js';
import { rotate } from '../geometry/plane/point.js';
import { dot, total } from '../linalg/vector.js';
import type { BoundaryPiece } from '../model/case.js';
import { domainHolds, placeTolerance, type BoxDomain, type Side } from '../model/domain.js';
import { facesOf } from '../model/faces.js';
import { bedAt, grainSpacing, interfacesOf, porousBedAt, type PoreBed } from './bed.js';
import { axesSpannedBy, evenPointsIn } from './even-points.js';
import { LOCAL_MARGIN, estimatedErrors } from './flow-errors.js';
import type { PoreCase } from './pore-case.js';
import type { ResolvedFlow, ResolvedSolution } from './resolved-flow.js';

/** Points from one grain to the next, on a line and on a plane. */
const POINTS_PER_GRAIN = [64, 24];
/** The fewest points on a face, and the most that its grains can ask for. */
const [POINTS_PER_FACE, MOST_POINTS] = [997, 200_000];

interface Flux {
  value: number;
  error: number;
}

/** The length or the area of a flat box. */
export const areaOf = (face: Box): number => axesSpannedBy(face).reduce((area, k) => area * sideLengths(face)[k], 1);

/** The quadrature of the flux out through the face of one cell: each point with its area times the outward normal. */
type Patch = { point: readonly number[]; area: readonly number[] }[];

/** A face of a bed, cut at the edges of its cells. */
function cellFaces({ origin, period }: PoreBed, face: Box): Box[] {
  return axesSpannedBy(face).reduce(
    (parts, axis) => {
      const steps = (place: number): number => (place - origin[axis]) / period[axis];
      const first = Math.floor(steps(face.low[axis]) + 1e-9);
      const edges = Array.from({ length: Math.ceil(steps(face.high[axis]) - 1e-9) - first + 1 }, (_, k) =>
        Math.min(face.high[axis], Math.max(face.low[axis], origin[axis] + (first + k) * period[axis])),
      );
      return parts.flatMap(({ low, high }) =>
        edges.slice(1).map((end, k) => ({ low: low.with(axis, edges[k]), high: high.with(axis, end) })),
      );
    },
    [face],
  );
}

function interfacePatches(flow: PoreCase): Patch[] {
  const { beds, domain, dimension } = flow;
  return beds.flatMap((bed) =>
    interfacesOf(bed).flatMap(({ axis, sign }) => {
      const { low, high } = bed.range;
      const place = (sign < 0 ? low : high)[axis];
      const face = { low: low.with(axis, place), high: high.with(axis, place) };
      const parts = cellFaces(bed, face);
      const wanted = areaOf(face) * (POINTS_PER_GRAIN[dimension - 2] / grainSpacing(bed)) ** (dimension - 1);
      const most = dimension === 2 ? Infinity : MOST_POINTS;
      const count = Math.max(POINTS_PER_FACE, Math.min(most, wanted)) / parts.length;
      function meetsFluid(point: number[]): boolean {
        const beyond = point.with(axis, place + 4 * sign * placeTolerance(domain));
        return !bedAt(beds, beyond, 'range') && !porousBedAt(flow, beyond) && domainHolds(domain, point);
      }
      return parts.map((part): Patch => {
        const points = evenPointsIn(part, count);
        const area = low.map((_, k) => (k === axis ? (sign * areaOf(part)) / points.length : 0));
        return points.filter(meetsFluid).map((point) => ({ point, area }));
      });
    }),
  );
}

/** The interface of a bed on a mesh, in patches by the cells that it passes through. */
function patchesOnMesh(bed: PoreBed): Patch[] {
  const { onMesh: { faces = [], turn = 0 } = {}, origin, period } = bed;
  const patches = new Map<string, Patch>();
  for (const face of faces) {
    const count = Math.ceil((POINTS_PER_GRAIN[0] * arcLength(face)) / grainSpacing(bed));
    for (let k = 0; k < count; k++) {
      const t = face.from + ((k + 0.5) / count) * (face.to - face.from);
      const point = face.curve.at(t);
      const inBed = rotate([point[0] - origin[0], point[1] - origin[1]], -turn);
      const cell = String(inBed.map((place, axis) => Math.floor(place / period[axis] + 1e-9)));
      const area = rightNormal(face, t).map((component) => (component * arcLength(face)) / count);
      memo(patches, cell, (): Patch => []).push({ point, area });
    }
  }
  return [...patches.values()];
}

/** `size` is that of the flow which makes up the flux: no error is given as less than the mean one of that. */
function withError({ errors }: ResolvedSolution, { sweep }: PoreCase, flux: Flux, size = flux.value): Flux {
  const depth = sweep?.depth ?? 1;
  const error = Math.max(LOCAL_MARGIN * flux.error, errors.velocity * Math.abs(size));
  return { value: depth * flux.value + 0, error: depth * error };
}

/** The flux out through each boundary piece, in their order. */
export function boundaryFluxes(solution: ResolvedSolution, flowCase: PoreCase): Flux[] {
  const values = solution.flow.boundaryFluxes;
  const errors = estimatedErrors(solution, (other) => values.map((value, k) => value - other.boundaryFluxes[k]));
  return values.map((value, k) => withError(solution, flowCase, { value, error: errors[k] }));
}

/**
 * The net flux out of the beds of cells into the free fluid, and what sinks into them. That is summed cell by cell, so that the
 * eddies between grains cancel in it. Undefined if no bed meets the fluid.
 */
export function interfaceFluxes(
  solution: ResolvedSolution,
  flowCase: PoreCase,
): { net: Flux; sinking: Flux } | undefined {
  const patches = [...interfacePatches(flowCase), ...flowCase.beds.flatMap(patchesOnMesh)];
  if (patches.length === 0) return undefined;
  const sumsOf = (flow: ResolvedFlow): { net: number; sinking: number; gross: number } => {
    const atPoints = patches.map((patch) =>
      patch.map(({ point, area }) => dot(area, flow.at(point)?.velocity ?? area.map(() => 0))),
    );
    const fluxes = atPoints.map(total);
    const sinking = total(fluxes.map((rising) => Math.max(0, -rising)));
    return { net: total(fluxes), sinking, gross: total(atPoints.flat().map(Math.abs)) };
  };
  const { net, sinking, gross } = sumsOf(solution.flow);
  const [netError, sinkingError] = estimatedErrors(solution, (other) => {
    const coarse = sumsOf(other);
    return [net - coarse.net, sinking - coarse.sinking];
  });
  return {
    net: withError(solution, flowCase, { value: net, error: netError }, gross),
    sinking: withError(solution, flowCase, { value: sinking, error: sinkingError }),
  };
}

/** The macroscale counts every bed in these fluxes, so the user is told of those that are left out here. */
export function uncountedBeds({ porousBeds }: PoreCase): string[] {
  return porousBeds.map(
    ({ key }) => `${key}: it has no cells, so the flux out of the beds and the infiltration leave out its faces.`,
  );
}

// A given velocity holds in the pores only, while on the macroscale it holds on the whole side.

/** Grains may cover this fraction of a given flux before the user is told. */
const NOTABLE_COVER = 0.01;

/** Evenly spread points on a flat part of the boundary. */
export const pointsOn = ({ within }: Side, count = POINTS_PER_FACE): number[][] => evenPointsIn(within, count);

/** The flux that a piece gives, out through the part around each of its points. None where it gives no flux. */
export function givenOutflows(
  domain: BoxDomain,
  piece: BoundaryPiece,
  count = POINTS_PER_FACE,
): { point: number[]; outflow: number }[] {
  const { place, condition } = piece;
  if ('tag' in place || (condition.kind !== 'velocity' && condition.kind !== 'flux')) return [];
  const normal = condition.kind === 'flux' ? condition.flux : condition.velocity[place.axis];
  const sign = condition.kind === 'flux' ? 1 : place.sign;
  if (normal.constant === 0) return [];
  return facesOf(domain, [piece]).flatMap((face) => {
    if (face.piece < 0) return [];
    const points = pointsOn(face, count);
    const weight = (sign * areaOf(face.within)) / points.length;
    return points.map((point) => ({ point, outflow: weight * normal(point) }));
  });
}

export function coveredInlets(flow: ResolvedFlow, { boundary, domain }: PoreCase): string[] {
  return boundary.flatMap((piece) => {
    const given = piece.rate ? [] : givenOutflows(domain, piece).filter(({ outflow }) => outflow !== 0);
    const [whole, covered] = [given, given.filter(({ point }) => !flow.at(point))].map((stretches) =>
      total(stretches.map(({ outflow }) => Math.abs(outflow))),
    );
    if (covered <= NOTABLE_COVER * whole) return [];
    const percent = ((100 * covered) / whole).toFixed(0);
    return [
      `Grains block ${percent}% of the flow given through "${piece.name}", so less passes than on the macroscale.`,
    ];
  });
}
