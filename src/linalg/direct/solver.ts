import type { InWorkspace } from '../../kernels/arena.js';
import { ComputationError } from '../../base/errors.js';
import { BlockMatrix, type Block } from '../block-matrix.js';
import { equilibrate, type Scaling } from './scaling.js';
import type { Repeats } from './substructure.js';
import { addressesOf } from '../../kernels/dense.js';
import { factorize, substitute } from './factorization.js';

const MAX_STEPS = 12;
/** Iterative refinement ends when the residual is this small, both in norm and in the work that it does. */
const RESIDUAL_TOLERANCE = 1e-14;
/** The largest residual, relative to the first, with which a solution is handed out. */
const RESIDUAL_LIMIT = 1e-6;

/** x ← A⁻¹ x for each x, up to rounding, in place. The fixed unknowns become zero. */
export type Inverse = (vectors: readonly InWorkspace[]) => void;

function plainInverse(matrix: BlockMatrix, scaling: Scaling): Inverse {
  const { factors } = factorize(matrix, scaling);
  return (vectors) => substitute(matrix.workspace.kernels, factors, addressesOf(vectors));
}

/** Factors a matrix. Each repeat of a substructure enters as one block, its Schur complement. */
export function invert(matrix: BlockMatrix, scaling: Scaling, repeats?: Repeats): Inverse {
  if (!repeats) return plainInverse(matrix, scaling);

  const { workspace, size, blocks, symmetric } = matrix;
  const { substructure, firstBlocks } = repeats;
  const numberings = firstBlocks.map((first) => substructure.numbersIn(blocks, first));
  const complements = numberings.map((numbers, k): Block => {
    const unknowns = substructure.border.map((unknown) => numbers[unknown]);
    const { position } = blocks[firstBlocks[k]];
    return { unknowns: workspace.copy(Int32Array, unknowns), values: substructure.complement, position };
  });
  const isReplaced = new Uint8Array(blocks.length);
  for (const first of firstBlocks) isReplaced.fill(1, first, first + substructure.matrix.blocks.length);
  const outerBlocks = blocks.filter((_, index) => !isReplaced[index]).concat(complements);
  const outer = plainInverse(new BlockMatrix(workspace, size, outerBlocks, symmetric), scaling);

  return (vectors) =>
    workspace.scope(() => {
      const expand = substructure.condense(vectors.flatMap((x) => numberings.map((numbers) => ({ x, numbers }))));
      outer(vectors);
      expand();
    });
}

/** A load, and the values of the fixed unknowns, which are zero by default. */
export interface RightSide {
  load: Float64Array;
  given?: Float64Array;
}

/** A solution while it is refined. */
interface Iterate extends RightSide {
  x: InWorkspace;
  residual: InWorkspace;
  firstResidual: Float64Array;
  norm: number;
  firstNorm: number;
  defect: number;
}

export interface Solution {
  values: Float64Array;
  /** load − A x on the free unknowns. If A y = g and A is symmetric, gᵀx is off by yᵀ residual. */
  residual: InWorkspace;
}

/**
 * Factors a matrix once, and solves with it many times. An unknown that the equations leave free, such as the level
 * of an enclosed pressure, gets an arbitrary value.
 */
export class DirectSolver {
  private readonly scales: Float64Array;
  private readonly inverse: Inverse;

  /** `fixed` is 1 for each unknown whose value is given; its equation is left out. */
  constructor(
    private readonly matrix: BlockMatrix,
    fixed: Uint8Array,
    repeats?: Repeats,
  ) {
    const scaling = equilibrate(matrix, fixed);
    this.scales = scaling.scales;
    this.inverse = invert(matrix, scaling, repeats);
  }

  /** Solves A x = load, with the fixed unknowns as in `given` (zero by default). Throws if a residual remains. */
  solve(load: Float64Array, given?: Float64Array): Solution {
    return this.solveAll([{ load, given }])[0];
  }

  /** Solves for several right-hand sides at once, which takes far less time than one after another. */
  solveAll(sides: readonly RightSide[], tolerance = RESIDUAL_TOLERANCE): Solution[] {
    const { workspace, size } = this.matrix;
    const residuals = sides.map(() => workspace.scratch(Float64Array, size));
    return workspace.scope(() => {
      const iterates = this.startFrom(sides, residuals);
      let open = iterates.filter(({ norm }) => norm > 0);
      for (let step = 0; step < MAX_STEPS && open.length > 0; step++) {
        this.inverse(open.map(({ residual }) => residual));
        for (const { x, residual } of open) workspace.kernels.addMultiple(x.byteOffset, 1, residual.byteOffset, size);
        this.findResiduals(open, open);
        open = open.filter((iterate) => this.gainsFromAnotherStep(iterate, tolerance));
      }
      return iterates.map((iterate) => this.checked(iterate));
    });
  }

  private startFrom(sides: readonly RightSide[], residuals: InWorkspace[]): Iterate[] {
    const { workspace, size } = this.matrix;
    const iterates = sides.map(({ load, given }, k): Iterate => {
      const x = given ? workspace.copy(Float64Array, given) : workspace.zeros(Float64Array, size);
      const firstResidual = workspace.scratch(Float64Array, size);
      return { load, given, x, residual: residuals[k], firstResidual, norm: 0, firstNorm: 0, defect: Infinity };
    });
    this.findResiduals(
      iterates,
      iterates.filter(({ given }) => given),
    );
    for (const iterate of iterates) {
      iterate.firstResidual.set(iterate.residual);
      iterate.firstNorm = iterate.norm;
    }
    return iterates;
  }

  /** Sets load − A x on the free unknowns, and its scaled norm. Apart from those that have `moved`, x is zero. */
  private findResiduals(iterates: Iterate[], moved: Iterate[]): void {
    const { matrix, scales } = this;
    for (const { residual, load } of iterates) residual.set(load);
    if (moved.length > 0)
      matrix.subtractProducts(
        moved.map(({ residual }) => residual),
        moved.map(({ x }) => x),
      );
    for (const iterate of iterates) {
      iterate.norm = matrix.workspace.kernels.scaledNorm(iterate.residual.byteOffset, scales.byteOffset, matrix.size);
    }
  }

  /** In narrow throats the flow is tiny beside the pressure, and only the work shows whether it is right. */
  private gainsFromAnotherStep(iterate: Iterate, tolerance: number): boolean {
    const { x, residual, firstResidual, norm, firstNorm, defect: lastDefect } = iterate;
    const { sumOfMagnitudes } = this.matrix.workspace.kernels;
    const workOf = (force: Float64Array): number => sumOfMagnitudes(x.byteOffset, force.byteOffset, x.length);
    iterate.defect = Math.max(norm / firstNorm, workOf(residual) / (workOf(firstResidual) || 1));
    return iterate.defect > tolerance && iterate.defect < lastDefect / 2;
  }

  private checked({ x, residual, given, norm, firstNorm }: Iterate): Solution {
    if (norm <= RESIDUAL_LIMIT * firstNorm || (given && norm <= this.roundingOf(given)))
      return { values: x.slice(), residual };
    const remaining = (norm / firstNorm).toExponential(1);
    throw new ComputationError(`The linear system is singular: a relative residual of ${remaining} remains.`);
  }

  /** The scaled residual that rounding leaves of the given values. If they all but solve the system, it is the first. */
  private roundingOf(given: Float64Array): number {
    const energy = this.matrix.diagonal().reduce((sum, entry, i) => sum + Math.abs(entry) * given[i] ** 2, 0);
    return RESIDUAL_TOLERANCE * Math.sqrt(energy);
  }
}
