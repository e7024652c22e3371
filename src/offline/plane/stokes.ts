import { assemble, type KnownBlocks } from '../../fem/assemble.js';
import { overCells } from '../../fem/domains.js';
import type { Field, Space } from '../../fem/space.js';
import { stokesSpace, stokesTerms } from '../../fem/stokes.js';
import type { Workspace } from '../../kernels/dense.js';
import type { BlockMatrix } from '../../linalg/block-matrix.js';
import { DirectSolver, type RightSide, type Solution } from '../../linalg/direct/solver.js';
import { Substructure } from '../../linalg/direct/substructure.js';
import type { Mesh } from '../../mesh/mesh.js';

/** The relative residual at which iterative refinement stops. What remains enters the error estimates. */
const RESIDUAL_TOLERANCE = 1e-13;

export interface StokesSystem {
  space: Space;
  velocity: Field;
  pressure: Field;
  /** Block c belongs to cell c. */
  matrix: BlockMatrix;
  /** 1 for each unknown that the no-slip condition fixes. */
  fixed: Uint8Array;
}

function stokesSystem(workspace: Workspace, mesh: Mesh, degree: number, known: KnownBlocks): StokesSystem {
  // The geometry has degree k − 1, so linear functions lie in the pressure space. A uniform force is then balanced
  // exactly, with no spurious velocity.
  const space = stokesSpace(mesh, degree, degree - 1);
  const [velocity, pressure] = space.fields;
  const fixed = new Uint8Array(space.size);
  for (const unknown of velocity.unknownsOn(mesh.taggedFacets('wall'))) fixed[unknown] = 1;
  const matrix = assemble(workspace, space, stokesTerms(overCells(mesh), { velocity, pressure }), known);
  return { space, velocity, pressure, matrix, fixed };
}

/** Stokes flow at one degree on meshes that begin with copies of a row, which is integrated and factored once. */
export class RowStokes {
  private readonly known: KnownBlocks = new Map();
  private readonly substructure: Substructure;

  constructor(
    readonly workspace: Workspace,
    private readonly openRow: Mesh,
    readonly degree: number,
  ) {
    const { space, matrix, fixed } = this.systemOn(openRow);
    const cuts = openRow.taggedFacets('seam', 'floor');
    this.substructure = new Substructure(
      matrix,
      fixed,
      space.fields.flatMap((field) => field.unknownsOn(cuts)),
    );
  }

  systemOn(mesh: Mesh): StokesSystem {
    return stokesSystem(this.workspace, mesh, this.degree, this.known);
  }

  solve({ matrix, fixed }: StokesSystem, rows: number, sides: RightSide[]): Solution[] {
    const { substructure } = this;
    const rowCells = this.openRow.cells.length;
    const firstBlocks = Array.from({ length: rows }, (_, row) => row * rowCells);
    const solver = new DirectSolver(matrix, fixed, rowCells > 0 ? { substructure, firstBlocks } : undefined);
    return solver.solveAll(sides, RESIDUAL_TOLERANCE);
  }
}

/**
 * A coefficient that is the work of one flow's load on another flow. If the two flows are off by e and e′, the
 * coefficient is off by `factor` × eᵀA e′, which is a sum over the cells.
 */
export interface Functional {
  value: number;
  /** What the linear solver may have left in the value. */
  rounding: number;
  /** The two flows, by their places in `flows`. */
  pair: [number, number];
  factor: number;
}

/** The solutions of one problem on one mesh, and the coefficients that they give. */
export interface Flows<Name extends string> {
  space: Space;
  /** Valid only while the workspace holds it. */
  matrix: BlockMatrix;
  flows: Float64Array[];
  functionals: Record<Name, Functional>;
}
