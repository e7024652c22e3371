import type { CellConstants } from './laws/law.js';

/** What the cell solver gives for a bed, in cell units. */
export interface BedCoefficients extends Omit<CellConstants, 'scale'> {
  /** Row by row. */
  K: readonly number[];
  /** The height above the grains at which the others hold. */
  offset: number;
}

/** Moving the interface up by a: N → N − a; M₁ and W gain N a − a²/2; A gains a (−Ns, 1), and C gains a Ns². */
export function atOffset(coefficients: BedCoefficients, offset: number): BedCoefficients {
  const { N, Ns, M, higher } = coefficients;
  const a = offset - coefficients.offset;
  const gain = N * a - (a * a) / 2;
  return {
    ...coefficients,
    offset,
    N: N - a,
    M: [M[0] + gain, M[1]],
    higher: higher && { W: higher.W + gain, A: [higher.A[0] - a * Ns, higher.A[1] + a], C: higher.C + a * Ns * Ns },
  };
}

/** a·K b, for a 2×2 tensor given row by row. */
export function between(a: readonly number[], K: readonly number[], b: readonly number[]): number {
  return a[0] * (K[0] * b[0] + K[1] * b[1]) + a[1] * (K[2] * b[0] + K[3] * b[1]);
}

/** The tensor of a cell that is turned so that its y axis lies along `normal`. */
export function turned(K: readonly number[], [nx, ny]: readonly number[]): number[] {
  const axes = [
    [ny, nx],
    [-nx, ny],
  ];
  return axes.flatMap((row) => axes.map((column) => between(row, K, column)));
}
