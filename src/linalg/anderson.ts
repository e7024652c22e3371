import { Matrix, solve } from 'ml-matrix';
import type { Range } from '../base/team.js';
import type { InWorkspace } from '../kernels/arena.js';
import { type LatticeWorkspace, rangesOver, SKETCH_LENGTH } from '../kernels/lattice.js';
import { dot } from './vector.js';

/** The changes that are remembered. */
export const ANDERSON_DEPTH = 6;
const PAIRS_PER_RANGE = 16_384;
/** Keeps the least-squares problem regular where the changes are nearly dependent. */
const RIDGE = 1e-10;

/** A part of the iterate x that lies in one memory, with the changes of its image G(x). Its length is even. */
export class AndersonPart {
  readonly ranges: Range[];
  readonly x: InWorkspace;
  private readonly changes: Float32Array[];
  private readonly addresses: Uint32Array;
  private readonly weights: Float64Array;
  /** One sketch for each range. */
  private readonly sketches: Float64Array;

  /** `seed` differs between the parts by at least their length. */
  constructor(
    readonly workspace: LatticeWorkspace,
    readonly image: InWorkspace,
    private readonly seed: number,
  ) {
    this.ranges = rangesOver(image.length / 2, PAIRS_PER_RANGE);
    this.x = workspace.scratch(Float64Array, image.length);
    this.changes = Array.from({ length: ANDERSON_DEPTH }, () => workspace.scratch(Float32Array, image.length));
    this.addresses = workspace.copy(
      Uint32Array,
      this.changes.map((change) => change.byteOffset),
    );
    this.weights = workspace.zeros(Float64Array, ANDERSON_DEPTH);
    this.sketches = workspace.scratch(Float64Array, SKETCH_LENGTH * this.ranges.length);
  }

  /** Completes the change in `slot`, and adds the sketch of the residual G(x) − x to `sketch`. */
  record(slot: number, sketch: Float64Array): void {
    const { workspace, ranges, image, x, changes, sketches, seed } = this;
    sketches.fill(0);
    workspace.run('recordChange', ranges, image, x, changes[slot], seed, ranges[0][1], sketches);
    for (let k = 0; k < sketches.length; k++) sketch[k % SKETCH_LENGTH] += sketches[k];
  }

  /** Sets x and its image to the next iterate, and begins the change in `slot`. Returns the square of the step. */
  mix(weights: number[], slot: number): number {
    const { workspace, ranges, image, x, addresses, changes } = this;
    this.weights.set(weights);
    return workspace.run('mixChanges', ranges, image, x, addresses, this.weights, weights.length, changes[slot]);
  }
}

/**
 * Anderson's acceleration (1965) of x ← G(x): the next x is the mix of the last images whose residuals G(x) − x
 * cancel best. For an affine G and a long memory it is GMRES (Walker and Ni, 2011).
 *
 * Only the inner products of the residuals are needed, and within a few percent. So each is kept as a count sketch
 * (Charikar, Chen and Farach-Colton, 2002): its entries are summed, with random signs, into a short vector.
 * A step is `record` on every part, then `mix` on every part, then `finishStep`.
 */
export class Anderson {
  /** The largest ‖Δx‖/‖Δr‖ met so far: by about this factor the error of x can exceed its residual. */
  amplification = 1;
  private residual = new Float64Array(SKETCH_LENGTH);
  private lastResidual = new Float64Array(SKETCH_LENGTH);
  private readonly residualChanges: Float64Array[] = [];
  private weights: number[] | undefined;
  private squaredStep = 0;
  private steps = 0;

  record(part: AndersonPart): void {
    part.record(this.newest, this.residual);
  }

  mix(part: AndersonPart): void {
    this.weights ??= this.closeRecord();
    this.squaredStep += part.mix(this.weights, this.steps % ANDERSON_DEPTH);
  }

  finishStep(): void {
    [this.lastResidual, this.residual] = [this.residual, this.lastResidual.fill(0)];
    this.weights = undefined;
    this.steps++;
  }

  private get newest(): number {
    return (this.steps + ANDERSON_DEPTH - 1) % ANDERSON_DEPTH;
  }

  /** Takes in the residual that the parts have recorded, and returns the weights of the changes. */
  private closeRecord(): number[] {
    if (this.steps === 0) return [];
    const change = this.residual.map((entry, k) => entry - this.lastResidual[k]);
    this.residualChanges[this.newest] = change;
    this.amplification = Math.max(this.amplification, Math.sqrt(this.squaredStep / dot(change, change)) || 1);
    this.squaredStep = 0;
    return this.bestWeights();
  }

  /** The γ that minimise ‖r − Σ γₖ Δrₖ‖. */
  private bestWeights(): number[] {
    const { residualChanges: changes, residual } = this;
    const scales = changes.map((change) => 1 / Math.sqrt(dot(change, change) || 1));
    const normal = scales.map((a, i) =>
      scales.map((b, j) => a * b * dot(changes[i], changes[j]) + (i === j ? RIDGE : 0)),
    );
    const load = Matrix.columnVector(scales.map((scale, k) => scale * dot(changes[k], residual)));
    return solve(new Matrix(normal), load)
      .to1DArray()
      .map((weight, k) => weight * scales[k]);
  }
}
