import type { InWorkspace } from '../../kernels/arena.js';
import type { Workspace } from '../../kernels/dense.js';
import { type Inverse, invert } from '../../linalg/direct/inverse.js';
import { equilibrate } from '../../linalg/direct/scaling.js';
import type { Aggregates } from './aggregates.js';
import type { CoarseModel } from './coarse-model.js';

/** The factors of a coarse model. They turn what the aggregates gain in a sweep into what they lack of a steady flow. */
export class Correction {
  private readonly inverse: Inverse;
  private readonly vector: InWorkspace;

  constructor(
    workspace: Workspace,
    private readonly model: CoarseModel,
    private readonly aggregates: Aggregates,
    viscosity: number,
    flow?: Float64Array,
  ) {
    const matrix = model.assemble(workspace, viscosity, flow);
    const fixed = new Uint8Array(matrix.size);
    const isPinned = aggregates.hasOutlet.slice();
    aggregates.pores.forEach((pore, k) => {
      fixed[model.unknowns * (k + 1) - 1] = 1 - isPinned[pore];
      isPinned[pore] = 1;
    });
    this.inverse = invert(matrix, equilibrate(matrix, fixed));
    this.vector = workspace.scratch(Float64Array, matrix.size);
  }

  /** In place, on four moments an aggregate. The mass of a closed pore stays as it is. */
  solve(moments: Float64Array): void {
    const { vector } = this;
    const { count, pores, sizes, hasOutlet } = this.aggregates;
    const each = this.model.unknowns;
    const p = each - 1;
    for (let k = 0; k < count; k++) {
      for (let axis = 0; axis < p; axis++) vector[each * k + axis] = moments[4 * k + 1 + axis];
      vector[each * k + p] = -moments[4 * k];
    }
    this.inverse([vector]);

    const [sums, volumes] = [0, 1].map(() => new Float64Array(hasOutlet.length));
    for (let k = 0; k < count; k++) {
      sums[pores[k]] += sizes[k] * vector[each * k + p];
      volumes[pores[k]] += sizes[k];
    }
    for (let k = 0; k < count; k++) {
      for (let axis = 0; axis < p; axis++) moments[4 * k + 1 + axis] = vector[each * k + axis];
      const level = hasOutlet[pores[k]] ? 0 : sums[pores[k]] / volumes[pores[k]];
      moments[4 * k] = 3 * (vector[each * k + p] - level); // ρ = 3p
    }
  }
}
