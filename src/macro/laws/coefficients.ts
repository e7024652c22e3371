// The interface coefficients of a cell, in 2D and 3D, and how they change with the interface's height and axes.
import { added, determinant, identity, scaled, type Matrix, type Vector } from '../../linalg/small-matrix.js';
import type { Site, InterfaceCoefficients } from './law.js';

/**
 * Moving the interface up by a: N → N − aI; the tangential part of M, and W, gain N a − I a²/2; A gains a (−Ns, 1), and C
 * gains a Ns².
 */
export function atOffset(
  { N, Ns, M, higher, offset: from }: InterfaceCoefficients,
  offset: number,
): InterfaceCoefficients {
  const a = offset - from;
  const gain = added(scaled(N, a), identity(N.length), -(a * a) / 2);
  return {
    offset,
    N: added(N, identity(N.length), -a),
    Ns,
    M: added(
      M,
      gain.map((row) => [...row, 0]),
    ),
    higher: higher && {
      W: higher.W + gain[0][0],
      A: [higher.A[0] - a * Ns[0], higher.A[1] + a],
      C: higher.C + a * Ns[0] ** 2,
    },
  };
}

/** The parts of M that multiply τₐ·G and n·G, times a factor. */
export function splitDrive(M: Matrix, factor: number): { driveAlong: Matrix; driveAcross: Vector } {
  const rows = scaled(M, factor);
  return { driveAlong: rows.map((row) => row.slice(0, -1)), driveAcross: rows.map((row) => row[M.length]) };
}

/** The least eigenvalue of a matrix of one or two rows that is symmetric, or nearly so. */
export function leastEigenvalue(A: Matrix): number {
  if (A.length === 1) return A[0][0];
  const mean = (A[0][0] + A[1][1]) / 2;
  return mean - Math.sqrt(Math.max(0, mean ** 2 - determinant(A)));
}

/** −ℓN. If it is negative in some direction, the interface drives the flow, and some wavelength grows without bound. */
export function cellSlipLength({ cell, error }: Site<unknown>): Matrix {
  const { scale, N } = cell();
  const least = leastEigenvalue(scaled(N, -1));
  if (least > 0) return scaled(N, -scale);
  const hint = `Raise it by more than ${(-least).toPrecision(3)}`;
  throw error('offset', `the slip length is not positive so deep in the bed. ${hint}`);
}
