import { sharedFloats } from './matrix.js';
import { MOST_RANGES, rangeLength, type Threads } from './threads.js';

/** A vector that Gram–Schmidt shrinks to this fraction of its norm is orthogonalised again. */
const CANCELLED = 0.03;

/** The method of generalised minimal residuals (Saad and Schultz, 1986), on vectors in shared memory. */
export class Gmres {
  /** Memory that is never written costs nothing, so a short cycle takes only the vectors that it needs. */
  private readonly basis: Float64Array[];
  private readonly products: Float64Array;
  private readonly weights: Float64Array;

  constructor(
    private readonly threads: Threads,
    private readonly size: number,
    private readonly depth: number,
  ) {
    this.basis = Array.from({ length: depth + 1 }, () => sharedFloats(size));
    this.products = sharedFloats(MOST_RANGES * (depth + 1));
    this.weights = sharedFloats(depth + 1);
  }

  /**
   * One cycle of at most `depth` steps on A x = b, from x = 0. `apply` sets its second vector to A times its first.
   * `goesOn` gets the residual's norm over that of b after each step. The solution takes the place of b.
   */
  cycle(
    apply: (x: Float64Array, product: Float64Array) => void,
    b: Float64Array,
    goesOn: (gain: number) => boolean,
  ): void {
    const { threads, size, basis, weights } = this;
    const first = Math.sqrt(threads.run('dot', size, b, b));
    if (!(first > 0)) return;
    threads.run('setMultiple', size, basis[0], 1 / first, b);
    // Givens rotations keep the Hessenberg matrix triangular. The last entry of `right` is the residual.
    const columns: number[][] = [];
    const rotations: [cosine: number, sine: number][] = [];
    const right = [first];
    for (let step = 0; step < this.depth; step++) {
      apply(basis[step], basis[step + 1]);
      const column = this.orthonormalise(step + 1);
      rotations.forEach(([cosine, sine], k) => {
        [column[k], column[k + 1]] = [
          cosine * column[k] + sine * column[k + 1],
          cosine * column[k + 1] - sine * column[k],
        ];
      });
      const length = Math.hypot(column[step], column[step + 1]);
      if (!(length > 0)) break;
      const [cosine, sine] = [column[step] / length, column[step + 1] / length];
      rotations.push([cosine, sine]);
      columns.push(column.with(step, length));
      right.splice(step, 1, cosine * right[step], -sine * right[step]);
      if (!goesOn(Math.abs(right[step + 1]) / first) || sine === 0) break;
    }
    for (let k = columns.length - 1; k >= 0; k--) {
      weights[k] = right[k] / columns[k][k];
      for (let l = 0; l < k; l++) right[l] -= weights[k] * columns[k][l];
    }
    b.fill(0);
    threads.run('addCombination', size, b, weights, basis, columns.length);
  }

  /** Makes a vector of the basis orthonormal to those before it. Returns its coordinates in them and in itself. */
  private orthonormalise(count: number): number[] {
    const { threads, size, basis, products, weights } = this;
    const [vector, length] = [basis[count], rangeLength(size)];
    const coordinates = new Array<number>(count).fill(0);
    let norm = 0;
    for (let pass = 0; pass < 2; pass++) {
      threads.run('overlaps', size, products, length, basis, count, vector);
      for (let k = 0; k < count; k++) {
        weights[k] = 0;
        for (let range = 0; range * length < size; range++) weights[k] -= products[range * basis.length + k];
        coordinates[k] -= weights[k];
      }
      norm = Math.sqrt(threads.run('addCombination', size, vector, weights, basis, count));
      if (norm > CANCELLED * Math.hypot(...coordinates)) break;
    }
    if (norm > 0) threads.run('setMultiple', size, vector, 1 / norm, vector);
    return [...coordinates, norm];
  }
}
