// What a resolved flow carries through its boundary and across straight lines.
import { pointWithin, sideLengths, type Box } from '../geometry/box.js';
import { total } from '../linalg/vector.js';
import type { PoreBed } from './bed.js';
import { LOCAL_MARGIN, estimatedErrors } from './flow-errors.js';
import type { PoreCase } from './pore-case.js';
import type { ResolvedFlow, ResolvedSolution } from './resolved-flow.js';
import type { BoundaryPiece } from '../model/case.js';
import type { BoxDomain, Side } from '../model/domain.js';
import { facesOf } from '../model/faces.js';
import type { Point } from '../geometry/plane/point.js';

const POINTS_PER_CELL = 64;
const POINTS_PER_LINE = 997;

interface Flux {
  value: number;
  error: number;
}

/** The flux up through the line y = `height`, for each column of cells. The eddies between grains cancel in it. */
function risingFluxes(flow: ResolvedFlow, bounds: Box, { width: period }: PoreBed, height: number): number[] {
  const [left, right] = [bounds.low[0], bounds.high[0]];
  const columns = Math.ceil((right - left) / period - 1e-9);
  const points = Math.max(POINTS_PER_CELL, Math.ceil(POINTS_PER_LINE / columns));
  return Array.from({ length: columns }, (_, column) => {
    const start = left + column * period;
    const step = Math.min(period, right - start) / points;
    let sum = 0;
    for (let k = 0; k < points; k++) sum += flow.at([start + (k + 0.5) * step, height])?.velocity[1] ?? 0;
    return sum * step;
  });
}

/** `size` is that of the flow which makes up the flux: no error is given as less than the mean one of that. */
function withError({ errors }: ResolvedSolution, value: number, difference: number, size = value): Flux {
  return { value: value + 0, error: Math.max(LOCAL_MARGIN * difference, errors.velocity * Math.abs(size)) };
}

/** The flux out through each boundary piece, in their order. */
export function boundaryFluxes(solution: ResolvedSolution): Flux[] {
  const values = solution.flow.boundaryFluxes;
  const differences = estimatedErrors(solution, (other) => values.map((value, k) => value - other.boundaryFluxes[k]));
  return values.map((value, k) => withError(solution, value, differences[k]));
}

/** The net flux up through the line y = `height`, and what sinks through it. Undefined with no fluid above a bed. */
export function interfaceFluxes(
  solution: ResolvedSolution,
  { domain: { bounds }, bed }: PoreCase,
  height: number,
): { net: Flux; sinking: Flux } | undefined {
  if (!bed || height >= bounds.high[1]) return undefined;
  const sumsOf = (flow: ResolvedFlow): { net: number; sinking: number; gross: number } => {
    const columns = risingFluxes(flow, bounds, bed, height);
    const sinking = total(columns.map((rising) => Math.max(0, -rising)));
    return { net: total(columns), sinking, gross: total(columns.map(Math.abs)) };
  };
  const { net, sinking, gross } = sumsOf(solution.flow);
  const [netError, sinkingError] = estimatedErrors(solution, (other) => {
    const coarse = sumsOf(other);
    return [net - coarse.net, sinking - coarse.sinking];
  });
  return { net: withError(solution, net, netError, gross), sinking: withError(solution, sinking, sinkingError) };
}

// A given velocity holds in the pores only, while on the macroscale it holds on the whole side.

const POINTS_PER_SIDE = 997;
/** Grains may cover this fraction of a given flux before the user is told. */
const NOTABLE_COVER = 0.01;

/** The points of the midpoint rule on a straight part of the boundary. */
export function pointsOn({ within }: Side, count = POINTS_PER_SIDE): Point[] {
  return Array.from({ length: count }, (_, k) => pointWithin<Point>(within, [(k + 0.5) / count, (k + 0.5) / count]));
}

/** The flux that a piece gives, out through the stretch around each of its points. None where it gives no flux. */
export function givenOutflows(
  domain: BoxDomain,
  piece: BoundaryPiece,
  count = POINTS_PER_SIDE,
): { point: Point; outflow: number }[] {
  const { place, condition } = piece;
  if ('tag' in place || (condition.kind !== 'velocity' && condition.kind !== 'flux')) return [];
  const outwards = (point: Point): number =>
    condition.kind === 'flux' ? condition.flux(point) : place.sign * condition.velocity[place.axis](point);
  return facesOf(domain, [piece]).flatMap((face) => {
    if (face.piece < 0) return [];
    const step = sideLengths(face.within)[1 - face.axis] / count;
    return pointsOn(face, count).map((point) => ({ point, outflow: step * outwards(point) }));
  });
}

export function coveredInlets(flow: ResolvedFlow, { boundary, domain }: PoreCase): string[] {
  return boundary.flatMap((piece) => {
    const given = givenOutflows(domain, piece).filter(({ outflow }) => outflow !== 0);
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
