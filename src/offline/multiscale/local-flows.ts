import type { Coordinates, Patch } from './local-problems.js';
import { lineAlong, triangleNode, type Legs } from './layout.js';

/** The entries of a 2 × 2 matrix, row by row, as a basis stores them. */
type Entries = number[];

const FLAT = 1e-9;

const determinant = ([a, b, c, d]: Entries): number => a * d - b * c;

/** A B⁻¹ */
function over([a, b, c, d]: Entries, B: Entries): Entries {
  const product = [a * B[3] - b * B[2], b * B[0] - a * B[1], c * B[3] - d * B[2], d * B[0] - c * B[1]];
  return product.map((entry) => entry / determinant(B));
}

const symmetricPart = ([a, b, c, d]: Entries): Entries => [a, (b + c) / 2, (b + c) / 2, d];

export const isPositive = (K: Entries): boolean => K[0] > 0 && determinant(symmetricPart(K)) > 0;

/** χ on one coarse triangle. Column k of each tensor belongs to χₖ. */
export class LocalFlows {
  /** The means of ∇χ and of K∇χ. */
  readonly gradient: Entries = [0, 0, 0, 0];
  readonly flux: Entries = [0, 0, 0, 0];
  /** The gradient of the linear function that has χ's values at the vertices. */
  readonly slope: Entries;

  constructor(
    private readonly patch: Patch,
    private readonly coordinates: Coordinates,
    private readonly legs: Legs,
    private readonly size: number,
  ) {
    const steps = legs.map((leg, axis) => leg * patch.lines[axis][patch.origin[axis] + 1]);
    const weight = 1 / size ** 2;
    for (let j = 0; j < size; j++) {
      for (let i = 0; i + j < size; i++) {
        const square = 3 * (this.line(0, i + 0.5) - 0.5 + patch.columns * (this.line(1, j + 0.5) - 0.5));
        for (let k = 0; k < 2; k++) {
          let x = this.at(k, i + 1, j) - this.at(k, i, j);
          let y = this.at(k, i, j + 1) - this.at(k, i, j);
          if (i + j < size - 1) {
            x += this.at(k, i + 1, j + 1) - this.at(k, i, j + 1);
            y += this.at(k, i + 1, j + 1) - this.at(k, i + 1, j);
          }
          x *= weight / steps[0];
          y *= weight / steps[1];
          this.gradient[k] += x;
          this.gradient[k + 2] += y;
          this.flux[k] += patch.tensors[square] * x + patch.tensors[square + 1] * y;
          this.flux[k + 2] += patch.tensors[square + 1] * x + patch.tensors[square + 2] * y;
        }
      }
    }
    this.slope = [0, 1].flatMap((axis) =>
      [0, 1].map((k) => (this.at(k, size * (1 - axis), size * axis) - this.at(k, 0, 0)) / (size * steps[axis])),
    );
  }

  get effective(): Entries {
    return over(this.flux, this.slope);
  }

  /** Where K varies by orders of magnitude, χ may turn a triangle over. Its functions are then consistent, but not surely stable. */
  get isFolded(): boolean {
    return !(determinant(this.slope) > 0 && isPositive(this.effective));
  }

  /** Whether χ's values at the vertices lie so nearly on a line that no functions can be made of it. */
  get isFlat(): boolean {
    const [a, b, c, d] = this.slope;
    return !(Math.abs(a * d - b * c) > FLAT * (Math.abs(a * d) + Math.abs(b * c)));
  }

  /** V = χ slope⁻¹ − x, from the right angle. */
  writeCorrectors(correctors: Float64Array): void {
    const { size, patch } = this;
    const inverse = over([1, 0, 0, 1], this.slope);
    const [left, bottom] = [0, 1].map((axis) => patch.lines[axis][this.line(axis, 0)]);
    for (let j = 0; j <= size; j++) {
      for (let i = 0; i + j <= size; i++) {
        const [first, second] = [this.at(0, i, j) - this.at(0, 0, 0), this.at(1, i, j) - this.at(1, 0, 0)];
        const node = 2 * triangleNode(i, j, size);
        correctors[node] = first * inverse[0] + second * inverse[2] - (patch.lines[0][this.line(0, i)] - left);
        correctors[node + 1] = first * inverse[1] + second * inverse[3] - (patch.lines[1][this.line(1, j)] - bottom);
      }
    }
  }

  private line(axis: number, steps: number): number {
    return this.patch.origin[axis] + lineAlong(this.legs[axis], steps, this.size);
  }

  private at(k: number, i: number, j: number): number {
    return this.coordinates[k][this.patch.node(this.line(0, i), this.line(1, j))];
  }
}

/** The block's mean flux over its mean gradient (Wu, Efendiev and Hou, 2002). */
export function upscale([a, b]: LocalFlows[]): Entries {
  const sumOf = (name: 'flux' | 'gradient'): Entries => a[name].map((entry, k) => entry + b[name][k]);
  return symmetricPart(over(sumOf('flux'), sumOf('gradient')));
}
