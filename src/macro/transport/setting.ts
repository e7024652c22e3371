import { polynomials } from '../../fem/elements.js';
import { createSpace, type Field, type Space } from '../../fem/space.js';
import type { Field as Data, Region } from '../../model/case.js';
import type { Medium, SoluteCondition } from '../../model/transport.js';
import type { Workspace } from '../../kernels/dense.js';
import type { BlockMatrix } from '../../linalg/block-matrix.js';
import { addMultiple } from '../../linalg/vector.js';
import { REGIONS, byRegion, type CoupledMesh } from '../meshes/coupled-mesh.js';

/** A continuous scalar in each region, with unknowns of its own on the interface. */
export interface TwoFields extends CoupledMesh {
  workspace: Workspace;
  space: Space;
  fields: Record<Region, Field>;
}

/** The flow that carries the solute. */
export interface Carrier {
  velocity(point: ArrayLike<number>, region: Region): number[];
  /** u·n on a boundary piece. */
  leaving(point: readonly number[], normal: readonly number[], region: Region, piece: number): number;
  /** The flow's sources, which are ∇·u where nothing is stored. Fluid that is put in is clean, and fluid that is drawn off takes its solute along. */
  divergence: Partial<Record<Region, Data>>;
  /** S ∂p/∂t, the rate at which a bed stores fluid. That fluid has the concentration of its place. */
  storing?: Data;
}

export interface Setting extends TwoFields {
  carrier: Carrier;
  media: Record<Region, Medium>;
  boundary: readonly (SoluteCondition | undefined)[];
}

export function twoFields(workspace: Workspace, coupled: CoupledMesh, degree: number): TwoFields {
  const { mesh, cells } = coupled;
  const element = polynomials(mesh.dimension, degree);
  const descriptions = REGIONS.map((region) => ({ element, cells: cells[region] }));
  const space = createSpace(mesh, descriptions);
  return { ...coupled, workspace, space, fields: byRegion((region) => space.fields[REGIONS.indexOf(region)]) };
}

/** factor × Σ A x, outside the workspace. */
export function productOf(matrices: readonly BlockMatrix[], x: Float64Array, factor = 1): Float64Array {
  const { workspace, size } = matrices[0];
  const product = new Float64Array(size);
  for (const matrix of matrices) workspace.scope(() => addMultiple(product, -factor, matrix.residual(x)));
  return product;
}
