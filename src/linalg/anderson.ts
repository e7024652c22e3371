import type { InWorkspace } from '../kernels/arena.js';
import { Matrix, solve } from 'ml-matrix';
import type { Range } from '../base/team.js';
import { type LatticeWorkspace, rangesOver } from '../kernels/lattice.js';

const PAIRS_PER_RANGE = 16_384;
/** Keeps the least-squares problem regular where the single-precision changes are nearly dependent. */
const RIDGE = 1e-10;

/**
 * Anderson's acceleration (1965) of x ← G(x): the next x is the mix of the last images whose residuals G(x) − x
 * cancel best. For an affine G and a long memory it is GMRES (Walker and Ni, 2011).
 */
export class Anderson {
  /** The largest ‖Δx‖/‖Δr‖ met so far: by about this factor the error of x can exceed its residual. */
  amplification = 1;
  private readonly ranges: Range[];
  private readonly residual: Float32Array;
  private readonly residualChanges: Float32Array[];
  private readonly imageChanges: Float32Array[];
  private readonly addresses: Uint32Array;
  private readonly weights: Float64Array;
  /** The products of the residual's changes with each other, and with the residual. */
  private readonly gram: number[][];
  private readonly projections: number[] = [];
  private steps = 0;

  /** `x` has an even length. `depth` changes are remembered. */
  constructor(
    private readonly workspace: LatticeWorkspace,
    private readonly x: InWorkspace,
    private readonly depth: number,
  ) {
    const history = (): Float32Array[] => Array.from({ length: depth }, () => workspace.zeros(Float32Array, x.length));
    this.ranges = rangesOver(x.length / 2, PAIRS_PER_RANGE);
    this.residual = workspace.zeros(Float32Array, x.length);
    this.residualChanges = history();
    this.imageChanges = history();
    this.addresses = workspace.copy(
      Uint32Array,
      this.imageChanges.map((change) => change.byteOffset),
    );
    this.weights = workspace.zeros(Float64Array, depth);
    this.gram = Array.from({ length: depth }, () => new Array<number>(depth).fill(0));
  }

  /** Takes `image` = G(x), and sets both to the next iterate. */
  advance(image: InWorkspace): void {
    const { workspace, ranges, x, depth, residual, residualChanges, imageChanges, gram, projections } = this;
    const dot = (a: Float32Array, b: Float32Array): number => workspace.run('dotSingles', ranges, a, b);
    const count = Math.min(this.steps, depth);
    const newest = (this.steps + depth - 1) % depth;
    const change = residualChanges[newest];
    const squaredStep = workspace.run('recordChanges', ranges, image, x, residual, change, imageChanges[newest]);

    for (let k = 0; k < count; k++) {
      const projection = dot(residualChanges[k], residual);
      gram[k][newest] = gram[newest][k] = k === newest ? dot(change, change) : projection - projections[k];
      projections[k] = projection;
    }
    if (count > 0) {
      this.amplification = Math.max(this.amplification, Math.sqrt(squaredStep / gram[newest][newest]) || 1);
      this.weights.set(this.bestWeights(count));
    }
    workspace.run(
      'mixChanges',
      ranges,
      image,
      x,
      this.addresses,
      this.weights,
      count,
      imageChanges[this.steps++ % depth],
    );
  }

  /** The γ that minimise ‖r − Σ γₖ Δrₖ‖. */
  private bestWeights(count: number): number[] {
    const scales = this.gram.slice(0, count).map((row, k) => 1 / Math.sqrt(row[k] || 1));
    const normal = scales.map((a, i) => scales.map((b, j) => a * b * this.gram[i][j] + (i === j ? RIDGE : 0)));
    const load = Matrix.columnVector(scales.map((scale, k) => scale * this.projections[k]));
    return solve(new Matrix(normal), load)
      .to1DArray()
      .map((weight, k) => weight * scales[k]);
  }
}
