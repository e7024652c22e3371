// A given velocity holds in the pores only, while on the macroscale it holds on the whole side.
import { pointWithin, sideLengths } from '../geometry/box.js';
import type { BoundaryPiece } from '../model/case.js';
import type { BoxDomain, Side } from '../model/domain.js';
import { facesOf } from '../model/faces.js';
import type { Point } from '../geometry/plane/point.js';
import { total } from '../linalg/vector.js';
import type { PoreCase } from './pore-case.js';
import type { ResolvedFlow } from './resolved-flow.js';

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
