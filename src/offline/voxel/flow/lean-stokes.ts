import type { PlacedArray } from '../../../kernels/slab-workspace.js';
import type { NodeVector, OwnVector } from '../../../kernels/voxel.js';
import type { LeanSystem } from '../../../linalg/lean-lanczos.js';
import type { StokesSystem } from './stokes.js';

/** The flow under a unit body force along an axis, with residuals that are held only two planes at a time. */
export class LeanStokes implements LeanSystem<NodeVector> {
  /** It stands in for a vector: see `assembly/voxel/residual-window.ts`. */
  private readonly window: OwnVector;
  private readonly forces: PlacedArray<Float32Array>[];

  constructor(
    private readonly system: StokesSystem,
    private readonly axis: number,
  ) {
    const { level } = system;
    const room = level.clear(level.scratch(Float32Array, (slab) => 2 * 4 * slab.mostNodesInPlane));
    this.window = room.map(({ view, address }) => ({ view, address: address + view.byteLength / 2 }));
    this.forces = level.slabs.map(({ memory }) => memory.copy(Float32Array, [0, 0, 0, 0]));
  }

  vector(): NodeVector {
    return this.system.level.vector();
  }

  combineThree(a: number, x: NodeVector, b: number, y: NodeVector, c: number, z: NodeVector): void {
    this.system.level.run('combineThree', a, x, b, y, c, z);
  }

  preconditionResidual(weight: number, y: NodeVector, z: NodeVector): number {
    const { system, window, forces } = this;
    const { slabs } = system.level;
    for (const { view } of forces) view[this.axis] = weight;
    slabs.forEach((slab, index) => slab.set({ residualOf: y[index], force: forces[index] }));
    try {
      return system.precondition(window, 0, window, z);
    } finally {
      for (const slab of slabs) slab.set({ residualOf: { address: 0 } });
    }
  }

  quadraticForm(z: NodeVector): number {
    return this.system.level.run('stokesForm', z, this.window);
  }
}
