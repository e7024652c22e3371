import type { CellConstants } from './laws/law.js';

/** What the cell solver gives for a bed, in cell units. */
export interface BedCoefficients extends Omit<CellConstants, 'scale'> {
  /** Row by row. */
  K: readonly number[];
  /** The height above the grains at which the others hold. */
  offset: number;
}

/** Moving the interface up by a: N → N − a and M₁ → M₁ + N a − a²/2. The others stay. */
export function atOffset(coefficients: BedCoefficients, offset: number): BedCoefficients {
  const { N, M } = coefficients;
  const a = offset - coefficients.offset;
  return { ...coefficients, offset, N: N - a, M: [M[0] + N * a - (a * a) / 2, M[1]] };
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
