import { assemble, assembleSum } from '../../fem/assemble.js';
import { overCells } from '../../fem/domains.js';
import { load, type WeakForm } from '../../fem/forms.js';
import { value } from '../../fem/operators.js';
import type { Field, Space } from '../../fem/space.js';
import type { Region } from '../../geometry/case/case.js';
import type { Workspace } from '../../kernels/dense.js';
import type { Constraints } from '../../linalg/constraints.js';
import type { CoupledMesh } from '../meshes/coupled-mesh.js';
import type { LinearSystem } from './scheme.js';

/**
 * The unknowns with which these fields are 1. Up to three modes come first and sum to 1: a cell's constant or its vertex
 * functions, or the edges' constants.
 */
export function unitOf({ size }: Space, fields: readonly (Field | undefined)[]): Float64Array {
  const unit = new Float64Array(size);
  for (const field of fields.filter((one) => one !== undefined)) {
    const modes = Math.min(3, field.element.modes.length);
    for (const cell of field.mesh.cells.keys())
      for (let mode = 0; mode < modes && field.livesOn(cell); mode++) unit[field.unknown(cell, mode)] = 1;
  }
  return unit;
}

/** The system of a scheme that has a pressure in each region, and maybe `traces` of them on edges. */
export function systemOf(
  workspace: Workspace,
  { mesh, cells, space }: CoupledMesh & { space: Space },
  { terms, loads }: WeakForm,
  constraints: Constraints,
  pressures: Record<Region, Field> & { traces?: (Field | undefined)[] },
): LinearSystem {
  return {
    constraints,
    matrix: assemble(workspace, space, terms),
    load: assembleSum(workspace, space, loads),
    unitPressure: unitOf(space, [pressures.fluid, pressures.bed, ...(pressures.traces ?? [])]),
    pressureWeights: (region) =>
      assembleSum(workspace, space, [load(overCells(mesh, cells[region]), value(pressures[region]), [1])]),
  };
}
