import { blockCounts, fineCounts, placeOf, type FineTensors, type Layout } from './layout.js';

/** The fine squares of a block and its margin. Coordinates count from the block's lower left corner. */
export class Patch {
  /** The fine lines along x and along y. */
  readonly lines: number[][] = [];
  /** The numbers of the two lines through the block's lower left corner. */
  readonly origin: number[] = [];
  readonly columns: number;
  readonly rows: number;
  readonly tensors: FineTensors;
  /** The direction of each fine square's diagonal, coded as in `Layout.diagonals`. */
  readonly diagonals: Int8Array;
  /** Whether its top is the interface. */
  readonly meetsFluid: boolean;

  constructor(layout: Layout, fine: FineTensors, block: number, margin: number) {
    const { subdivisions } = layout;
    const counts = fineCounts(layout);
    const [xs, ys] = placeOf(layout, block).map((place, axis) => {
      const first = place * subdivisions;
      const [before, after] = [first, counts[axis] - first - subdivisions].map((room) =>
        Math.min(margin, layout.periodic[axis] ? counts[axis] : room),
      );
      const squares = Array.from(
        { length: before + subdivisions + after },
        (_, k) => (first - before + k + counts[axis]) % counts[axis],
      );
      const lines = [0];
      for (const square of squares) {
        const owner = Math.floor(square / subdivisions);
        lines.push(
          lines[lines.length - 1] + (layout.lines[axis][owner + 1] - layout.lines[axis][owner]) / subdivisions,
        );
      }
      this.lines.push(lines.map((line) => line - lines[before]));
      this.origin.push(before);
      return squares;
    });

    [this.columns, this.rows] = [xs.length, ys.length];
    this.meetsFluid = layout.covered[placeOf(layout, block)[0]] && ys[ys.length - 1] === counts[1] - 1;
    this.tensors = new Float64Array(3 * xs.length * ys.length);
    this.diagonals = new Int8Array(xs.length * ys.length);
    const [blockColumns] = blockCounts(layout);
    for (let j = 0, square = 0; j < ys.length; j++) {
      const firstBlock = blockColumns * Math.floor(ys[j] / subdivisions);
      for (let i = 0; i < xs.length; i++, square++) {
        const source = 3 * (xs[i] + counts[0] * ys[j]);
        for (let k = 0; k < 3; k++) this.tensors[3 * square + k] = fine[source + k];
        this.diagonals[square] = layout.diagonals[firstBlock + Math.floor(xs[i] / subdivisions)];
      }
    }
  }

  get nodeCount(): number {
    return (this.columns + 1) * (this.rows + 1);
  }

  node(i: number, j: number): number {
    return i + (this.columns + 1) * j;
  }

  /** Whether a square lies in the patch and in the bed. */
  holds(i: number, j: number): boolean {
    return i >= 0 && j >= 0 && i < this.columns && j < this.rows && this.diagonals[i + this.columns * j] !== 0;
  }
}
