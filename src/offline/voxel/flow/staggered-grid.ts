import type { Triple } from '../../../geometry/pore-image.js';
import type { NodeVector, OwnVector, VoxelWorkspace } from '../../../kernels/voxel.js';
import { NodeGrid, type NodeSpace, type SideKind } from '../node-grid.js';
import type { Boundary } from '../options.js';

export type { SideKind };

/** Where the walls of exact shapes lie on a grid. */
export interface Walls {
  /** The edges of a voxel, with a product of 1. */
  spacing: Triple;
  /** Σ (1/θ − 1)/h² over the links of a face that meet a wall a fraction θ along, at `3 * voxel + axis`. */
  nearness: Float32Array;
  /** The Brinkman term 1/k of each face, if there are porous shapes. */
  resistivity?: Float32Array;
}

/** The Brinkman term of an image: −Δu + σ u + ∇p = f. */
export interface Resistance {
  /** The phase of each voxel. Without it, all are of phase 0, which is the free fluid. */
  phases?: Uint8Array;
  /** σ = 1/k of each phase, in the units of the grid. That of the free fluid is the drag of a layer's two walls. */
  resistivities: number[];
}

/** The pore space of one flow problem. */
export interface PoreSpace extends NodeSpace {
  /** Without these, the walls are the faces of the voxels. */
  walls?: Walls;
  resistance?: Resistance;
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

  /** Whether some phases are porous, so that the mobility jumps by large factors. */
  readonly hasPorousPhases: boolean;
  /** σ of the free fluid. */
  readonly layerDrag: number;

  constructor(
    workspace: VoxelWorkspace,
    private readonly pores: PoreSpace,
  ) {
    const { walls, resistance } = pores;
    super(workspace, { ...pores, spacing: walls?.spacing ?? pores.spacing }, walls !== undefined);
    this.hasTrueWalls = walls !== undefined;
    this.hasPorousPhases = (walls?.resistivity ?? resistance?.phases) !== undefined;
    this.layerDrag = resistance?.resistivities[0] ?? 0;
    const { level } = this;
    if (walls || resistance) this.assembleDrag();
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

  /** A new vector of the `nearness` of true walls, if there are any. */
  nearness(): OwnVector | undefined {
    return this.pores.walls && this.gatherFaces(this.pores.walls.nearness);
  }

  /** A new vector of the Brinkman term's σ on each face, and for an image in each voxel, if there is such a term. */
  resistivity(): NodeVector | undefined {
    const { level } = this;
    const { walls, resistance } = this.pores;
    if (!resistance) return walls?.resistivity && this.gatherFaces(walls.resistivity);
    const { phases, resistivities } = resistance;
    const vector = level.vector();
    this.forEachVoxel(
      (slab, node, voxel) => (vector[slab].view[4 * node + 3] = resistivities[phases ? phases[voxel] : 0]),
    );
    level.exchange(vector);
    level.run('resistFaces', vector);
    level.exchange(vector);
    return vector;
  }

  private gatherFaces(byFace: Float32Array): NodeVector {
    const vector = this.level.vector();
    this.forEachVoxel((slab, node, voxel) => {
      for (let axis = 0; axis < 3; axis++) vector[slab].view[4 * node + axis] = byFace[3 * voxel + axis];
    });
    this.level.exchange(vector);
    return vector;
  }

  private assembleDrag(): void {
    const { level } = this;
    const drag = level.ownVector();
    level.slabs.forEach((slab, index) => slab.set({ drag: drag[index] }));
    this.workspace.scope(() => {
      const [nearness, resistivity] = [this.nearness(), this.resistivity()];
      if (nearness)
        for (const part of resistivity ? [nearness, resistivity] : [nearness]) level.combine(1, part, 1, drag);
      else if (resistivity) level.run('assembleBrinkman', resistivity);
    });
  }
}
