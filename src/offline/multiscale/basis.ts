// A multiscale basis (Hou and Wu, 1997). On a coarse triangle, the function of a vertex is λ + V·∇λ, where λ is its hat
// function and the corrector V is zero at the vertices. Tested with hat functions (Hou, Wu and Zhang, 2004), it gives
// the matrix of linear elements with the tensor K* = mean K (I + ∇V) (Biezemans, Le Bris, Legoll and Lozinski, 2023).
import type { Workspace } from '../../kernels/dense.js';
import { sharedArray, type FineTensors, type Layout } from './layout.js';
import { conformingCoordinates, permeameterCoordinates, type Coordinates } from './local-problems.js';
import { Patch } from './patch.js';
import { legsOf, lineAlong, nodesPerTriangle, triangleNode, type Legs } from './triangles.js';

/** Tensors are given row by row. Triangle 2b + h is half h of block b. */
export interface Basis {
  layout: Layout;
  /** K* of each triangle. With oversampling it is not quite symmetric. */
  effective: Float64Array;
  /** V₁ and V₂ at each node of each triangle. */
  correctors: Float64Array;
  /** The symmetric tensor that stands for each block. */
  upscaled: Float64Array;
  /** 1 for each triangle whose functions are oversampled. */
  oversampled: Float64Array;
}

/** The arrays of a basis, in the order in which they are stored. */
export const BASIS_ARRAYS = ['effective', 'upscaled', 'oversampled', 'correctors'] as const;

export function emptyBasis(layout: Layout): Basis {
  const blocks = layout.diagonals.length;
  return {
    layout,
    effective: sharedArray(8 * blocks),
    correctors: sharedArray(4 * blocks * nodesPerTriangle(layout.subdivisions)),
    upscaled: sharedArray(4 * blocks),
    oversampled: sharedArray(2 * blocks),
  };
}

type Tensor = number[];

const determinant = ([a, b, c, d]: Tensor): number => a * d - b * c;

/** A B⁻¹ */
function over([a, b, c, d]: Tensor, B: Tensor): Tensor {
  const product = [a * B[3] - b * B[2], b * B[0] - a * B[1], c * B[3] - d * B[2], d * B[0] - c * B[1]];
  return product.map((entry) => entry / determinant(B));
}

const symmetricPart = ([a, b, c, d]: Tensor): Tensor => [a, (b + c) / 2, (b + c) / 2, d];

const isPositive = (K: Tensor): boolean => K[0] > 0 && determinant(symmetricPart(K)) > 0;

/** χ on one coarse triangle. Column k of each tensor belongs to χₖ. */
class LocalFlows {
  /** The means of ∇χ and of K∇χ. */
  readonly gradient: Tensor = [0, 0, 0, 0];
  readonly flux: Tensor = [0, 0, 0, 0];
  /** The gradient of the linear function that has χ's values at the vertices. */
  readonly slope: Tensor;

  constructor(
    private readonly patch: Patch,
    private readonly coordinates: Coordinates,
    private readonly legs: Legs,
    private readonly size: number,
  ) {
    const steps = legs.map((leg, axis) => leg * patch.lines[axis][patch.origin[axis] + 1]);
    const share = 1 / size ** 2;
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
          x *= share / steps[0];
          y *= share / steps[1];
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

  get effective(): Tensor {
    return over(this.flux, this.slope);
  }

  /** In a rough bed χ may fold a triangle over. Its functions would then make the coarse problem unstable. */
  get isSound(): boolean {
    return determinant(this.slope) > 0 && isPositive(this.effective);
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
function upscale([a, b]: LocalFlows[]): Tensor {
  const sumOf = (name: 'flux' | 'gradient'): Tensor => a[name].map((entry, k) => entry + b[name][k]);
  return symmetricPart(over(sumOf('flux'), sumOf('gradient')));
}

function buildBlock(workspace: Workspace, basis: Basis, tensors: FineTensors, block: number): void {
  const { layout } = basis;
  const { subdivisions, margin } = layout;
  const halvesWith = (reach: number): LocalFlows[] => {
    const patch = new Patch(layout, tensors, block, reach);
    const solve = reach > 0 ? permeameterCoordinates : conformingCoordinates;
    const coordinates = workspace.scope(() => solve(workspace, patch));
    return [0, 1].map(
      (half) => new LocalFlows(patch, coordinates, legsOf(layout.diagonals[block], half), subdivisions),
    );
  };
  const wide = margin > 0 ? halvesWith(margin) : undefined;
  let narrow: LocalFlows[] | undefined;
  const conforming = (): LocalFlows[] => (narrow ??= halvesWith(0));

  basis.upscaled.set(upscale(wide && isPositive(upscale(wide)) ? wide : conforming()), 4 * block);
  for (const half of [0, 1]) {
    const triangle = 2 * block + half;
    const flows = wide?.[half].isSound ? wide[half] : conforming()[half];
    basis.oversampled[triangle] = Number(flows === wide?.[half]);
    basis.effective.set(flows.effective, 4 * triangle);
    flows.writeCorrectors(basis.correctors.subarray(2 * triangle * nodesPerTriangle(subdivisions)));
  }
}

/** Some blocks of a basis, to be filled in. Each is independent of all others. */
export interface BasisJob {
  basis: Basis;
  tensors: FineTensors;
  blocks: number[];
}

export function buildBlocks(workspace: Workspace, { basis, tensors, blocks }: BasisJob): void {
  for (const block of blocks) if (basis.layout.diagonals[block] !== 0) buildBlock(workspace, basis, tensors, block);
}
