// Multigrid for a sparse matrix whose symmetric part is positive definite, such as a Laplacian or a viscous term.
import { smoothedAggregation } from './aggregation.js';
import { Freedom, traceOf } from './freedom.js';
import type { Smoother } from './loops.js';
import { byRows, entryIndex, entryFrom, sparseTranspose, type SparseMatrix } from './matrix.js';
import { matrixBeside, sharedBeside } from './simd.js';
import { rangeLength, type Threads } from './threads.js';

/** A level that keeps more than this fraction of the nodes is not worth having. */
const LEAST_COARSENING = 0.8;
/** A level that keeps less than this fraction is visited twice. */
const TWICE_BELOW = 0.3;
/** This fraction of its trace keeps a block regular whose nodes are all constrained in one direction. */
const REGULARISATION = 1e-13;

/** A coarse space that is known, such as that of the linear functions. */
export interface CoarseSpace {
  prolongation: SparseMatrix;
  freedom: Freedom;
}

export interface MultigridOptions {
  /** The first coarse level. The others are found by aggregation. */
  coarse?: CoarseSpace;
  /** Set if the matrix holds convection. */
  isConvective?: boolean;
}

/** Pᵀ Π A Π P, where the scalars of P act on each component. */
export function galerkinProduct(
  restriction: SparseMatrix,
  A: SparseMatrix,
  P: SparseMatrix,
  freedom?: Freedom,
): SparseMatrix {
  const size = A.height * A.width;
  const block = new Float64Array(size);
  return byRows(P.columns, P.columns, A, (coarse, sums) => {
    for (let link = restriction.starts[coarse]; link < restriction.starts[coarse + 1]; link++) {
      const row = restriction.indices[link];
      const weight = restriction.values[link];
      const isRowConfined = freedom?.projectorOf(row) !== undefined;
      for (let entry = A.starts[row], end = A.starts[row + 1]; entry < end; entry++) {
        const column = A.indices[entry];
        const isConfined = isRowConfined || freedom?.projectorOf(column) !== undefined;
        if (isConfined) {
          for (let k = 0; k < size; k++) block[k] = A.values[size * entry + k];
          freedom?.projectBlock(block, row, column);
        }
        for (let next = P.starts[column], last = P.starts[column + 1]; next < last; next++)
          sums.addBlock(
            P.indices[next],
            weight * P.values[next],
            isConfined ? block : A.values,
            isConfined ? 0 : size * entry,
          );
      }
    }
  });
}

/** Gauss–Seidel diverges where convection dominates, unless the diagonal gains half the row's skew-symmetric part. */
function skewPart(matrix: SparseMatrix, freedom: Freedom, row: number): number {
  const { starts, indices, values, height: size } = matrix;
  let sum = 0;
  for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
    const mirror = freedom.isFixed(indices[entry]) ? -1 : entryIndex(matrix, indices[entry], row);
    if (mirror >= 0)
      sum += Math.abs(traceOf(values, size * size * entry, size) - traceOf(values, size * size * mirror, size));
  }
  return sum / (2 * size);
}

function smootherOf(matrix: SparseMatrix, freedom: Freedom, isConvective = false): Smoother {
  const { rows, values, height: size } = matrix;
  const [inverses, splits] = [
    sharedBeside(values, Float64Array, size * size * rows),
    sharedBeside(values, Int32Array, 3 * rows),
  ];
  const [block, length] = [new Float64Array(size * size), rangeLength(rows)];
  for (let row = 0; row < rows; row++) {
    const from = row - (row % length);
    splits[3 * row] = entryFrom(matrix, row, from);
    splits[3 * row + 1] = entryFrom(matrix, row, row);
    splits[3 * row + 2] = entryFrom(matrix, row, from + length);
    const entry = entryIndex(matrix, row, row);
    if (entry < 0 || freedom.isFixed(row)) continue;
    for (let k = 0; k < size * size; k++) block[k] = values[size * size * entry + k];
    const added = REGULARISATION * traceOf(block, 0, size) + (isConvective ? skewPart(matrix, freedom, row) / 2 : 0);
    for (let k = 0; k < size; k++) block[(size + 1) * k] += added;
    freedom.invert(block, row);
    for (let k = 0; k < size * size; k++) inverses[size * size * row + k] = block[k];
  }
  return { matrix, inverses, splits };
}

interface CoarseLevel {
  multigrid: AlgebraicMultigrid;
  prolongation: SparseMatrix;
  restriction: SparseMatrix;
  x: Float64Array;
  b: Float64Array;
}

/** One level, with all coarser ones. */
export class AlgebraicMultigrid {
  private readonly smoother: Smoother;
  private readonly residual: Float64Array;
  private readonly coarse?: CoarseLevel;
  private spare?: Record<'change' | 'unmet', Float64Array>;

  constructor(
    private readonly threads: Threads,
    readonly matrix: SparseMatrix,
    private readonly freedom: Freedom,
    { coarse, isConvective }: MultigridOptions = {},
  ) {
    const { rows, height } = matrix;
    this.smoother = smootherOf(matrix, freedom, isConvective);
    this.residual = this.vector();
    const prolongation = coarse?.prolongation ?? smoothedAggregation(matrix, freedom);
    const { columns } = prolongation;
    if (columns === 0 || (!coarse && columns > LEAST_COARSENING * rows)) return;
    const restriction = sparseTranspose(prolongation);
    const product = matrixBeside(matrix.values, galerkinProduct(restriction, matrix, prolongation, freedom));
    const multigrid = new AlgebraicMultigrid(threads, product, coarse?.freedom ?? new Freedom(columns, height), {
      isConvective,
    });
    this.coarse = {
      multigrid,
      prolongation,
      restriction,
      x: multigrid.vector(),
      b: multigrid.vector(),
    };
  }

  /** A new vector of zeros, where this level's loops reach it fastest. */
  vector(): Float64Array {
    const { values, rows, height } = this.matrix;
    return sharedBeside(values, Float64Array, rows * height);
  }

  /** x ≈ A⁻¹ b in the free directions, by one W-cycle. It is linear in b. */
  solve(x: Float64Array, b: Float64Array): void {
    const { threads, smoother, residual } = this;
    const { rows } = this.matrix;
    threads.run('sweepDown', rows, smoother, x, b, residual);
    if (this.coarse) {
      threads.run('finishResidual', rows, smoother, x, residual);
      this.correct(x, this.coarse);
    }
    this.sweepUp(x, b);
  }

  /** A further cycle, from the given x. */
  improve(x: Float64Array, b: Float64Array): void {
    const { threads, matrix } = this;
    const { change, unmet } = (this.spare ??= { change: this.vector(), unmet: this.vector() });
    threads.run('subtractProduct', matrix.rows, unmet, b, matrix, x);
    this.solve(change, unmet);
    threads.run('addMultiple', x.length, x, 1, change);
  }

  private correct(x: Float64Array, coarse: CoarseLevel): void {
    const { threads, residual, freedom } = this;
    const { rows, height } = this.matrix;
    const { multigrid, prolongation, restriction } = coarse;
    freedom.project(residual);
    threads.run('transfer', restriction.rows, coarse.b, 0, 1, restriction, residual, height);
    multigrid.solve(coarse.x, coarse.b);
    if (restriction.rows < TWICE_BELOW * rows) multigrid.improve(coarse.x, coarse.b);
    threads.run('transfer', rows, x, 1, 1, prolongation, coarse.x, height);
    freedom.project(x);
  }

  private sweepUp(x: Float64Array, b: Float64Array): void {
    const { threads, smoother, residual: old } = this;
    threads.run('setMultiple', x.length, old, 1, x);
    threads.run('sweepUp', this.matrix.rows, smoother, x, b, old);
  }
}
