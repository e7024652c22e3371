import { bisect } from '../../base/roots.js';
import { total } from '../../linalg/vector.js';
import type { PlaneMeshCell } from '../../mesh/plane/cells.js';
import type { Mesher } from '../../mesh/plane/mesher.js';
import { diameter } from '../../mesh/plane/quality.js';
import type { ErrorEstimate } from './estimate.js';

/** Refinement aims at this fraction of the tolerance, so that one more round is enough. */
const AIM = 0.3;
/** The factor by which one more degree can be trusted to reduce the error where the flow is smooth. */
const GAIN_PER_DEGREE = 7;
const MAX_DEGREE = 11;

/**
 * Chooses p- or h-refinement. Two more degrees cost less than the two solves on a new mesh, but do little for a corner.
 */
export function shouldRaiseDegree({ level, indicators, removable, exponents }: ErrorEstimate): boolean {
  const { cells } = level.problem.bed;
  const isAtCorner = (cell: number): boolean =>
    cells[cell].vertices.some((vertex) => (exponents.get(vertex) ?? Infinity) < 3);
  const cornerPart = total(indicators.filter((_, cell) => isAtCorner(cell))) / total(indicators);
  const expected = removable * (0.7 * cornerPart + (1 - cornerPart) / GAIN_PER_DEGREE ** 2);
  return level.degree < MAX_DEGREE && expected < 1;
}

/** Equidistributes the error: the cells with the largest indicators are refined until they reach a common value. */
export function refineMesh(
  mesher: Mesher,
  cells: PlaneMeshCell[],
  degree: number,
  { indicators, removable, exponents }: Pick<ErrorEstimate, 'indicators' | 'removable' | 'exponents'>,
): void {
  const wanted = (total(indicators) * AIM) / removable;
  const common = Math.exp(
    bisect((log) => total(indicators.map((indicator) => Math.min(indicator, Math.exp(log)))) - wanted, -30, 0),
  );
  const marked = cells.flatMap(({ vertices, sources, triangle }, cell) => {
    if (indicators[cell] <= common) return [];
    // The error goes as h^(2λ) at a corner, and as h^(2p) elsewhere.
    sources.forEach((source, k) => {
      const exponent = Math.min(exponents.get(vertices[k]) ?? Infinity, degree);
      const shrink = (common / indicators[cell]) ** (1 / (2 * exponent));
      if (shrink < 0.5) source.sizeLimit = Math.min(source.sizeLimit, shrink * diameter(triangle));
    });
    return [{ triangle, indicator: indicators[cell] }];
  });
  mesher.refine(marked.sort((a, b) => b.indicator - a.indicator).map(({ triangle }) => triangle));
}
