import { addMultiple, dot } from './vector.js';

export interface GcrSpace<Vector> {
  /** A new vector of zeros. */
  vector(): Vector;
  /** y ← a x + b y */
  combine(a: number, x: Vector, b: number, y: Vector): void;
  dot(x: Vector, y: Vector): number;
}

/** Each function sets its second vector. */
export interface GcrSystem<Vector> {
  apply(x: Vector, product: Vector): void;
  /** Any approximation of the inverse, which need not be linear. */
  precondition(residual: Vector, x: Vector): void;
  /** The positive definite matrix W of the norm √(rᵀWr). */
  weigh(residual: Vector, weighed: Vector): void;
}

/** A whole cycle that leaves more than this fraction of the residual ends the iteration. */
const STALLED = 0.95;

export function arraySpace(length: number): GcrSpace<Float64Array> {
  return {
    vector: () => new Float64Array(length),
    dot,
    combine(a, x, b, y) {
      if (b === 1) return addMultiple(y, a, x);
      for (let i = 0; i < length; i++) y[i] = a * x[i] + b * y[i];
    },
  };
}

/** Restarted generalised conjugate residuals (Eisenstat, Elman and Schultz, 1983), for a system with no symmetry. */
export class Gcr<Vector> {
  steps = 0;
  private readonly weighed: Vector;
  /** Each direction as the preconditioner gave it, and its image, which is orthonormal to the earlier ones. */
  private readonly directions: [direction: Vector, image: Vector][] = [];

  /** The solver takes up to 2 × `depth` vectors as it needs them. */
  constructor(
    private readonly space: GcrSpace<Vector>,
    private readonly depth: number,
  ) {
    this.weighed = space.vector();
  }

  norm(system: GcrSystem<Vector>, residual: Vector): number {
    system.weigh(residual, this.weighed);
    return Math.sqrt(Math.abs(this.space.dot(residual, this.weighed)));
  }

  /** Improves x and its residual in place, until that has fallen by `reduction` or `steps` reaches `lastStep`. Says if it has. */
  reduce(system: GcrSystem<Vector>, x: Vector, residual: Vector, reduction: number, lastStep: number): boolean {
    let norm = this.norm(system, residual);
    const target = reduction * norm;
    for (let before = Infinity; norm > target && norm < STALLED * before && this.steps < lastStep;) {
      before = norm;
      this.cycle(system, x, residual, norm ** 2 - target ** 2, lastStep);
      norm = this.norm(system, residual);
    }
    return norm <= target;
  }

  /** Takes steps until the squared norm has fallen by `excess`. */
  private cycle(system: GcrSystem<Vector>, x: Vector, residual: Vector, excess: number, lastStep: number): void {
    const { space, directions, weighed } = this;
    const columns: number[][] = [];
    const lengths: number[] = [];
    for (let k = 0; k < this.depth && excess > 0 && this.steps < lastStep; k++, this.steps++) {
      const [direction, image] = (directions[k] ??= [space.vector(), space.vector()]);
      system.precondition(residual, direction);
      system.apply(direction, image);
      system.weigh(image, weighed);
      const overlaps = directions.slice(0, k).map(([, earlier]) => space.dot(earlier, weighed));
      overlaps.forEach((overlap, l) => space.combine(-overlap, directions[l][1], 1, image));
      const norm = this.norm(system, image);
      if (!(norm > 0)) break;
      space.combine(0, image, 1 / norm, image);
      const length = space.dot(residual, weighed) / norm;
      space.combine(-length, image, 1, residual);
      excess -= length ** 2;
      columns.push([...overlaps, norm]);
      lengths.push(length);
    }
    // The directions were not orthogonalised, so their weights follow by back substitution.
    for (let k = lengths.length - 1; k >= 0; k--) {
      const weight = lengths[k] / columns[k][k];
      for (let l = 0; l < k; l++) lengths[l] -= weight * columns[k][l];
      space.combine(weight, directions[k][0], 1, x);
    }
  }
}
