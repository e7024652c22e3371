// What a resolved flow carries across straight lines, by the midpoint rule.
import type { FlowCase } from '../geometry/case/case.js';
import { boundaryFaces, middleOf, placeTolerance, sideHolds } from '../geometry/case/domain.js';
import type { Point } from '../geometry/plane/point.js';
import type { ResolvedFlow } from './resolved-flow.js';

const POINTS_PER_CELL = 64;
const POINTS_PER_SIDE = 997;
/** Grains may cover this share of a given flux before the user is told. */
const NOTABLE_COVER = 0.01;

/** The length after which a bed repeats sideways. */
export function bedPeriod({ bed }: FlowCase): number | undefined {
  if (bed?.kind !== 'cell' || !bed.grains) return undefined;
  return bed.scale * (bed.grains.kind === 'image' ? bed.grains.image.shape[0] : bed.grains.cell.size[0]);
}

/** The flux up through the line y = `height`, for each column of cells. The eddies between grains cancel in it. */
export function risingFluxes(
  flow: ResolvedFlow,
  { domain: { bounds } }: FlowCase,
  height: number,
  period: number,
): number[] {
  const [left, right] = [bounds.low[0], bounds.high[0]];
  const columns = Math.ceil((right - left) / period - 1e-9);
  const points = Math.max(POINTS_PER_CELL, Math.ceil(POINTS_PER_SIDE / columns));
  return Array.from({ length: columns }, (_, column) => {
    const start = left + column * period;
    const step = Math.min(period, right - start) / points;
    let sum = 0;
    for (let k = 0; k < points; k++) sum += flow.at([start + (k + 0.5) * step, height])?.velocity[1] ?? 0;
    return sum * step;
  });
}

/** A given velocity holds in the pores only, while on the macroscale it holds on the whole side. */
export function coveredInlets(flow: ResolvedFlow, { boundary, domain }: FlowCase): string[] {
  return boundary.flatMap(({ name, place, condition }) => {
    if ('tag' in place || domain.kind !== 'boxes' || (condition.kind !== 'velocity' && condition.kind !== 'flux'))
      return [];
    const across = condition.kind === 'flux' ? condition.flux : condition.velocity[place.axis];
    let [given, covered] = [0, 0];
    for (const { axis, sign, within } of boundaryFaces(domain, [place.within])) {
      if (!sideHolds(place, axis, sign, middleOf(within), placeTolerance(domain) / 4)) continue;
      const { low, high } = within;
      for (let k = 0; k < POINTS_PER_SIDE; k++) {
        const share = (k + 0.5) / POINTS_PER_SIDE;
        const point: Point = [low[0] + share * (high[0] - low[0]), low[1] + share * (high[1] - low[1])];
        const flux = Math.abs(across(point)) * (high[1 - axis] - low[1 - axis]);
        given += flux;
        if (flux > 0 && !flow.at(point)) covered += flux;
      }
    }
    if (covered <= NOTABLE_COVER * given) return [];
    return [
      `Grains block ${((100 * covered) / given).toFixed(0)}% of the flow given through "${name}", so less passes than on the macroscale.`,
    ];
  });
}
