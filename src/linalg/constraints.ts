import { BlockMatrix, type Block } from './block-matrix.js';

/** Σ weights × x[unknowns] = value */
export interface Constraint {
  unknowns: number[];
  weights: number[];
  value: number;
  /** Where it acts, which guides the order of elimination. */
  position: readonly number[];
}

/** A weight below this fraction of the largest is rounding. */
const NEGLIGIBLE = 1e-12;

/** What is imposed on a system's unknowns, apart from its equations. */
export class Constraints {
  /** 1 for each unknown whose value is `given`. */
  readonly fixed: Uint8Array;
  readonly given: Float64Array;
  /** The constraints that tie several free unknowns. Each takes a Lagrange multiplier. */
  readonly ties: Constraint[] = [];

  constructor(size: number) {
    this.fixed = new Uint8Array(size);
    this.given = new Float64Array(size);
  }

  fix(unknown: number, value: number): void {
    this.fixed[unknown] = 1;
    this.given[unknown] = value;
  }

  /** Constraints must be independent. One that leaves a single unknown free fixes it. */
  add({ unknowns, weights, value, position }: Constraint): void {
    const largest = Math.max(...weights.map(Math.abs));
    const tie: Constraint = { unknowns: [], weights: [], value, position };
    unknowns.forEach((unknown, k) => {
      if (Math.abs(weights[k]) <= NEGLIGIBLE * largest) return;
      if (this.fixed[unknown]) {
        tie.value -= weights[k] * this.given[unknown];
      } else {
        tie.unknowns.push(unknown);
        tie.weights.push(weights[k]);
      }
    });
    if (tie.unknowns.length === 1) this.fix(tie.unknowns[0], tie.value / tie.weights[0]);
    else if (tie.unknowns.length > 1) this.ties.push(tie);
  }

  /** The matrix with one more row and column for each tie. */
  border(matrix: BlockMatrix): BlockMatrix {
    if (this.ties.length === 0) return matrix;
    const { workspace, size, blocks, symmetric } = matrix;
    const borders = this.ties.map(({ unknowns, weights, position }, tie): Block => {
      const last = unknowns.length;
      const values = workspace.zeros(Float64Array, (last + 1) ** 2);
      weights.forEach((weight, k) => (values[last + k * (last + 1)] = values[k + last * (last + 1)] = weight));
      return { unknowns: workspace.copy(Int32Array, [...unknowns, size + tie]), values, position, symmetric: true };
    });
    return new BlockMatrix(workspace, size + borders.length, blocks.concat(borders), symmetric);
  }
}
