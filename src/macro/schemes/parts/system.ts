import { assemble, assembleSum } from '../../../fem/assemble.js';
import { overCells } from '../../../fem/domains.js';
import { load, type WeakForm } from '../../../fem/forms.js';
import { value } from '../../../fem/operators.js';
import type { Field, Space } from '../../../fem/space.js';
import type { Region } from '../../../model/case.js';
import type { Workspace } from '../../../kernels/dense.js';
import type { Constraints } from '../../../linalg/constraints.js';
import type { CoupledMesh } from '../../meshes/coupled-mesh.js';
import type { BlockMatrix } from '../../../linalg/block-matrix.js';

/** A body of fluid that touches no open boundary. */
export interface ClosedBody {
  /** The unknowns of a pressure that is 1 in it, and on the beds' side of its interface. */
  inside: number[];
  around: number[];
  velocity: Field;
}

/** Mass balances are written as −∇·v = −source, in both regions. */
export interface LinearSystem {
  matrix: BlockMatrix;
  load: Float64Array;
  constraints: Constraints;
  /** The unknowns of a pressure that is 1 in both regions. */
  unitPressure: Float64Array;
  /** What the matrix makes of −`unitPressure`, where storage or a weak condition on the bed's pressure keeps that from being zero. */
  levelLoad?: Float64Array;
  /** The bodies of fluid that a list of beds shuts off. */
  closedBodies?: ClosedBody[];
  /** The integral of each pressure basis function over a region. */
  pressureWeights(region: Region): Float64Array;
}

/** A scheme's pressure in each region, in one field or in several that share it out. The `others` rise with them: traces on edges, and those of a rock's matrix. */
export type Pressures = Record<Region, Field | Field[]> & { others?: (Field | undefined)[] };

/**
 * The unknowns with which these fields are 1. The modes that sum to 1 come first: a cell's constant or its vertex
 * functions, or the edges' constants.
 */
export function unitOf({ size }: Space, fields: readonly (Field | undefined)[]): Float64Array {
  const unit = new Float64Array(size);
  for (const field of fields.filter((one) => one !== undefined)) {
    const modes = Math.min(field.mesh.dimension + 1, field.element.modes.length);
    for (const cell of field.mesh.cells.keys())
      for (let mode = 0; mode < modes && field.livesOn(cell); mode++) unit[field.unknown(cell, mode)] = 1;
  }
  return unit;
}

export function assembleSystem(
  workspace: Workspace,
  { mesh, cells, space }: CoupledMesh & { space: Space },
  { terms, loads }: WeakForm,
  constraints: Constraints,
  pressures: Pressures,
  defersBlocks = false,
): LinearSystem {
  return {
    constraints,
    matrix: assemble(workspace, space, terms, defersBlocks ? 'deferred' : undefined),
    load: assembleSum(workspace, space, loads),
    unitPressure: unitOf(space, [pressures.fluid, pressures.bed, pressures.others].flat()),
    pressureWeights(region) {
      const loads = [pressures[region]].flat().map((field) => {
        const own = cells[region].filter((cell) => field.livesOn(cell));
        return load(overCells(mesh, own), value(field), [1]);
      });
      return assembleSum(workspace, space, loads);
    },
  };
}
