import { addMultiple, dot, setMultiple } from '../vector.js';
import { applyGraph, coarsenGraph, type WeightedGraph } from './pairwise.js';

/** A longer step than this can only come from rounding, in the null space of a singular operator. */
const LONGEST_STEP = 8;

/** The multiple of a direction, with this image, that leaves of y what is orthogonal to the direction. */
function weightOf(direction: Float64Array, image: Float64Array, y: Float64Array): number {
  const [along, square] = [dot(direction, y), dot(direction, image)];
  return Math.abs(along) < LONGEST_STEP * square ? along / square : 0;
}

/**
 * Multigrid for a graph whose weights are not negative, with two Krylov steps on each coarse level (Notay and
 * Vassilevski, 2008). Unlike `Multigrid`, it takes a weight for each link and needs no symmetry, but uses one thread.
 */
export class KCycle {
  /** Zero for a node with no links and no leak. */
  readonly inverseDiagonal: Float64Array;
  private readonly coarse?: { cycle: KCycle; parents: Int32Array; vectors: Float64Array[] };

  constructor(private readonly graph: WeightedGraph) {
    const { starts, neighbours, weights, leaks } = graph;
    this.inverseDiagonal = new Float64Array(leaks.length);
    for (let i = 0; i < leaks.length; i++) {
      let diagonal = leaks[i];
      for (let k = starts[i]; k < starts[i + 1]; k++) if (neighbours[k] !== i) diagonal += weights[k];
      if (diagonal > 0) this.inverseDiagonal[i] = 1 / diagonal;
    }
    const { graph: next, parents } = coarsenGraph(graph);
    if (next.leaks.length === 0) return;
    const vectors = Array.from({ length: 5 }, () => new Float64Array(next.leaks.length));
    this.coarse = { cycle: new KCycle(next), parents, vectors };
  }

  /** Sets x to an approximation of A⁻¹ b, which is not quite linear in b. */
  apply(b: Float64Array, x: Float64Array): void {
    x.fill(0);
    this.sweep(b, x, 0, 1);
    if (this.coarse) {
      const { cycle, parents, vectors } = this.coarse;
      this.restrict(b, x, parents, vectors[0]);
      const correction = cycle.takeTwoSteps(vectors);
      for (let i = 0; i < x.length; i++) if (parents[i] >= 0) x[i] += correction[parents[i]];
    }
    this.sweep(b, x, x.length - 1, -1);
  }

  private sweep(b: Float64Array, x: Float64Array, first: number, step: number): void {
    const { starts, neighbours, weights, leaks } = this.graph;
    const { inverseDiagonal } = this;
    for (let i = first; i >= 0 && i < x.length; i += step) {
      const own = x[i];
      let residual = b[i] - leaks[i] * own;
      for (let k = starts[i], end = starts[i + 1]; k < end; k++) residual += weights[k] * (x[neighbours[k]] - own);
      x[i] = own + inverseDiagonal[i] * residual;
    }
  }

  private restrict(b: Float64Array, x: Float64Array, parents: Int32Array, sums: Float64Array): void {
    const { starts, neighbours, weights, leaks } = this.graph;
    sums.fill(0);
    for (let i = 0; i < x.length; i++) {
      const own = x[i];
      let residual = b[i] - leaks[i] * own;
      for (let k = starts[i], end = starts[i + 1]; k < end; k++) residual += weights[k] * (x[neighbours[k]] - own);
      if (parents[i] >= 0) sums[parents[i]] += residual;
    }
  }

  /** Solves roughly for the first of the vectors, and returns the solution, which is another of them. */
  private takeTwoSteps([residual, first, firstImage, second, secondImage]: Float64Array[]): Float64Array {
    this.apply(residual, first);
    if (!this.coarse) return first;
    applyGraph(this.graph, first, firstImage);
    const length = weightOf(first, firstImage, residual);
    addMultiple(residual, -length, firstImage);

    this.apply(residual, second);
    applyGraph(this.graph, second, secondImage);
    const overlap = weightOf(first, firstImage, secondImage);
    addMultiple(second, -overlap, first);
    addMultiple(secondImage, -overlap, firstImage);
    setMultiple(first, length, first);
    addMultiple(first, weightOf(second, secondImage, residual), second);
    return first;
  }
}
