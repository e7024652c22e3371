import type { Field, Space } from '../../../fem/space.js';
import type { Cell } from '../../../mesh/mesh.js';
import type { CoupledMesh } from '../../meshes/coupled-mesh.js';
import type { Problem } from '../../problem.js';

/** What stands in for the problem's own K and law, where those vary within a cell. */
export interface Upscaling extends Pick<Problem, 'fluxesAt'> {
  /** Row by row. It need not be symmetric. */
  permeabilityIn(cell: Cell): readonly number[];
}

/** A problem on a mesh, with a velocity and a pressure in the fluid, and a pressure in the bed. */
export interface Setting extends CoupledMesh {
  problem: Problem;
  space: Space;
  velocity: Field;
  pressure: Field;
  bedPressure: Field;
  /** In a dual-porosity bed. */
  rockPressure?: Field;
  upscaling?: Upscaling;
}
