import type { Triple } from '../../../geometry/pore-image.js';
import type { NodeVector, VoxelWorkspace } from '../../../kernels/voxel.js';
import { NodeGrid, type NodeSpace, type SideKind } from '../node-grid.js';
import type { Boundary } from '../options.js';

export type { SideKind };

/** Where the walls of exact shapes lie on a grid. */
export interface Walls {
  /** The edges of a voxel, with a product of 1. */
  spacing: Triple;
  /** Σ (1/θ − 1)/h² over the links of a face that meet a wall a fraction θ along, at `3 * voxel + axis`. */
  nearness: Float32Array;
}

/** The pore space of one flow problem. */
export interface PoreSpace extends NodeSpace {
  /** Without these, the walls are the faces of the voxels. */
  walls?: Walls;
}

/** The six sides for flow along `direction`. Nothing varies along an axis that the sample lacks. */
export function sidesOf(boundary: Boundary, direction: number, axes: number[]): SideKind[] {
  const sides = [0, 1, 2].map((axis): SideKind => {
    if (boundary === 'periodic' || !axes.includes(axis)) return 'periodic';
    if (axis === direction) return 'open';
    return boundary === 'sealed' ? 'wall' : 'slip';
  });
  return [...sides, ...sides];
}

/** The staggered grid on the pore voxels of a pore space, with the viscous operator in its level's velocity lanes. */
export class StaggeredGrid extends NodeGrid {
  /** Whether the walls lie at their true distances, and not on the faces of voxels. */
  readonly hasTrueWalls: boolean;

  constructor(workspace: VoxelWorkspace, space: PoreSpace) {
    const { walls } = space;
    super(workspace, { spacing: walls?.spacing, ...space }, walls !== undefined);
    this.hasTrueWalls = walls !== undefined;
    const { level } = this;
    if (walls) this.setDrag(walls.nearness);
    const stencils = this.shareStencils((keys) => {
      level.run(
        'findViscousKeys',
        !walls,
        level.scratch(Uint8Array, ({ nodes }) => nodes),
        keys,
      );
    });
    level.run('assembleViscosity', ...stencils);
    level.run('assemblePressure', 0);
  }

  /**
   * Fills in the plane z of a solution: three components of the velocity at the centre of each voxel, and the pressure.
   * Where there is no node the velocity is zero, and the pressure is `absent`.
   */
  readLayer(x: NodeVector, z: number, velocity: Float32Array, pressure: Float32Array, absent = 0): void {
    const [nx, ny] = this.shape;
    const index = this.level.slabs.findIndex(({ to }) => z < to);
    const slab = this.level.slabs[index];
    velocity.fill(0);
    pressure.fill(absent);
    this.workspace.scope(() => {
      const nodes = slab.memory.scratch(Float32Array, 5 * (slab.firstNode(z + 1) - slab.firstNode(z)));
      this.workspace.run('readPlane', [slab], z - slab.from, [x[index]], [nodes]);
      const values = nodes.view;
      const positions = new Uint16Array(values.buffer, values.byteOffset, 2 * values.length);
      for (let at = 0; at < values.length; at += 5) {
        const [column, row] = [positions[2 * at], positions[2 * at + 1]];
        if (column === nx || row === ny) continue;
        const voxel = column + nx * row;
        for (let axis = 0; axis < 3; axis++) velocity[3 * voxel + axis] = values[at + 1 + axis];
        pressure[voxel] = values[at + 4];
      }
    });
  }

  /** The bytes of a solution, as views of the workspace. Their order does not depend on the number of threads. */
  flowBytes(x: NodeVector): Uint8Array[] {
    return x.map(({ view }) => new Uint8Array(view.buffer, view.byteOffset, view.byteLength));
  }

  private setDrag(byFace: Float32Array): void {
    const { slabs } = this.level;
    const drag = this.level.ownVector();
    this.forEachVoxel((slab, node, voxel) => {
      const at = 4 * (node - slabs[slab].first);
      for (let axis = 0; axis < 3; axis++) drag[slab].view[at + axis] = byFace[3 * voxel + axis];
    });
    slabs.forEach((slab, index) => slab.set({ drag: drag[index] }));
  }
}
