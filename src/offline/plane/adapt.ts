import { bisect } from '../../base/roots.js';
import { total } from '../../linalg/vector.js';
import type { Mesher } from '../../mesh/plane/mesher.js';
import { diameter } from '../../mesh/plane/quality.js';
import type { Assessment } from './estimate.js';

/** Refinement aims this far below the tolerance, so that one more round is enough. */
const AIM = 0.3;
/** What one more degree can be trusted to gain where the flow is smooth. */
const GAIN_PER_DEGREE = 7;
const MAX_DEGREE = 11;

/** A new mesh needs two solves, and so do two more degrees, on fewer cells. They do little for a corner. */
export function shouldRaiseDegree({ level, shares, removable, exponents }: Assessment): boolean {
  const { cells } = level.problem.bed;
  const isAtCorner = (cell: number): boolean =>
    cells[cell].vertices.some((vertex) => (exponents.get(vertex) ?? Infinity) < 3);
  const cornerPart = total(shares.filter((_, cell) => isAtCorner(cell))) / total(shares);
  const expected = removable * (0.7 * cornerPart + (1 - cornerPart) / GAIN_PER_DEGREE ** 2);
  return level.degree < MAX_DEGREE && expected < 1;
}

/** Brings the cells with the largest shares of the error down to one common share. */
export function refineMesh(mesher: Mesher, { level, shares, removable, exponents }: Assessment): void {
  const wanted = (total(shares) * AIM) / removable;
  const common = Math.exp(
    bisect((log) => total(shares.map((share) => Math.min(share, Math.exp(log)))) - wanted, -30, 0),
  );
  const marked = level.problem.bed.cells.flatMap(({ vertices, sources, triangle }, cell) => {
    if (shares[cell] <= common) return [];
    // The error goes as h^(2λ) at a corner, and as h^(2p) elsewhere.
    sources.forEach((source, k) => {
      const exponent = Math.min(exponents.get(vertices[k]) ?? Infinity, level.degree);
      const shrink = (common / shares[cell]) ** (1 / (2 * exponent));
      if (shrink < 0.5) source.sizeLimit = Math.min(source.sizeLimit, shrink * diameter(triangle));
    });
    return [{ triangle, share: shares[cell] }];
  });
  mesher.refine(marked.sort((a, b) => b.share - a.share).map(({ triangle }) => triangle));
}
