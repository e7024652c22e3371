import { type ClusterFilter, type Clusters } from '../../../geometry/clusters.js';
import type { Triple } from '../../../geometry/pore-image.js';
import type { PlacedArray } from '../../../kernels/slab-workspace.js';
import { GRID_RECORD_BYTES, STENCIL_BYTES } from '../../../kernels/voxel-records.js';
import type { NodeVector, OwnVector, VoxelWorkspace } from '../../../kernels/voxel.js';
import { MultigridLevel, type Slab } from '../../../linalg/multigrid/level.js';
import { cutSlabs } from '../../../linalg/multigrid/slabs.js';
import type { Boundary } from '../options.js';

/** In the order of the kernels' codes. An open side has zero pressure and no tangential flow. */
const SIDES = ['periodic', 'wall', 'slip', 'open'] as const;
export type SideKind = (typeof SIDES)[number];

/** x and y share 32 bits, with room for the layer past an open side. */
export const MAX_WIDTH = 65534;
/** A worker takes about as long to start as one thread takes to solve this many voxels. */
const NODES_PER_THREAD = 30_000;
/** A stencil's number has 15 bits. The voxels round a node cannot be arranged in that many ways. */
const MAX_STENCILS = 2 ** 15;

/** Where the walls of exact shapes lie on a grid. */
export interface Walls {
  /** The edges of a voxel, with a product of 1. */
  spacing: Triple;
  /** Σ (1/θ − 1)/h² over the links of a face that meet a wall a fraction θ along, at `3 * voxel + axis`. */
  nearness: Float32Array;
}

/** The pore space of one flow problem. */
export interface PoreSpace {
  clusters: Clusters;
  /** The clusters that take part. */
  filter: ClusterFilter;
  /** −x, −y, −z, +x, +y, +z. At most one of the high sides is open. */
  sides: SideKind[];
  /** Without these, the walls are the faces of cubic voxels. */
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

type RunVisitor = (from: number, to: number, y: number) => void;

/** A function that visits the nodes of a plane in order, a run along x at a time. A layer of nodes lies past an open high side. */
function runsOf({ clusters, filter, sides }: PoreSpace): (z: number, visit: RunVisitor) => void {
  const [nx, ny, nz] = clusters.grid.shape;
  const [isOpenX, isOpenY] = sides.slice(3).map((side) => side === 'open');
  const visitRow = clusters.select(filter);
  return (z, visit) => {
    let y = 0;
    const visitRun = (from: number, to: number): void => visit(from, isOpenX && to === nx ? nx + 1 : to, y);
    for (; y < (isOpenY ? ny + 1 : ny); y++) visitRow(Math.min(y, ny - 1) + ny * Math.min(z, nz - 1), visitRun);
  };
}

/** The nodes and the runs in each plane. */
function countByPlane(space: PoreSpace): Record<'nodes' | 'runs', number[]> {
  const planes = space.clusters.grid.shape[2] + (space.sides[5] === 'open' ? 1 : 0);
  const [nodes, runs] = [0, 1].map(() => new Array<number>(planes).fill(0));
  const forEachRun = runsOf(space);
  for (let z = 0; z < planes; z++) {
    forEachRun(z, (from, to) => {
      nodes[z] += to - from;
      runs[z]++;
    });
  }
  return { nodes, runs };
}

/**
 * The slabs follow from all the pores, and not from those that take part. So the flow problems of one sample use the
 * same pages of each memory.
 */
function finestLevel(workspace: VoxelWorkspace, space: PoreSpace, nodesByPlane: number[]): MultigridLevel {
  const closed = new Array<SideKind>(6).fill('wall');
  const extents = cutSlabs(workspace, countByPlane({ ...space, filter: () => true, sides: closed }).nodes);
  extents[extents.length - 1].to = nodesByPlane.length;
  return new MultigridLevel(workspace, nodesByPlane, extents, space.sides[2] === 'periodic' && nodesByPlane.length > 1);
}

/** The staggered grid on the pore voxels of a pore space, with the viscous operator in its level's velocity lanes. */
export class StaggeredGrid {
  readonly level: MultigridLevel;
  readonly shape: Triple;
  /** Whether the walls lie at their true distances, and not on the faces of voxels. */
  readonly hasTrueWalls: boolean;

  constructor(
    readonly workspace: VoxelWorkspace,
    private readonly space: PoreSpace,
  ) {
    this.shape = space.clusters.grid.shape;
    this.hasTrueWalls = space.walls !== undefined;
    const { nodes, runs } = countByPlane(space);
    const level = (this.level = finestLevel(workspace, space, nodes));
    workspace.team.grow(Math.min(level.nodes / NODES_PER_THREAD, level.slabs.length));

    this.describeGrid();
    this.placeNodes(runs);
    this.linkNodes();
    if (space.walls) this.setDrag(space.walls.nearness);
    this.assembleViscosity();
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

  private describeGrid(): void {
    const { shape, space } = this;
    const isFlat = shape.map((size, axis) => size === 1 && space.sides[axis] === 'periodic');
    const flatAxes = isFlat.reduce((bits, flat, axis) => (flat ? bits | (1 << axis) : bits), 0);
    const reciprocals = (space.walls?.spacing ?? [1, 1, 1]).map((edge, axis) => (isFlat[axis] ? 0 : 1 / edge));
    const codes = space.sides.map((side) => SIDES.indexOf(side));
    for (const slab of this.level.slabs) {
      const { memory } = slab;
      const reciprocal = memory.copy(Float32Array, [...reciprocals, 0]);
      slab.set({
        isGrid: 1,
        flatAxes,
        reciprocal,
        shape: memory.copy(Int32Array, shape),
        sides: memory.copy(Int32Array, codes),
      });
    }
  }

  /** The planes of the grid that a slab holds, its halo included. */
  private planesOf({ from, to }: Slab): number[] {
    const { planes, wraps } = this.level;
    const all = Array.from({ length: to - from + 2 }, (_, plane) => from - 1 + plane);
    return wraps ? all.map((z) => (z + planes) % planes) : all.filter((z) => z >= 0 && z < planes);
  }

  private placeNodes(runsByPlane: number[]): void {
    const { level } = this;
    const records = level.scratch(Uint8Array, ({ nodes }) => GRID_RECORD_BYTES * nodes);
    level.slabs.forEach((slab, index) => {
      records[index].view.fill(0, 0, GRID_RECORD_BYTES).fill(0, -GRID_RECORD_BYTES);
      slab.set({ records: records[index] });
    });
    const forEachRun = runsOf(this.space);
    this.workspace.scope(() => {
      const runs = level.slabs.map((slab) => {
        const planes = this.planesOf(slab);
        const list = slab.memory.scratch(Uint32Array, 2 * planes.reduce((sum, z) => sum + runsByPlane[z], 0));
        const { view } = list;
        let top = 0;
        for (const z of planes) {
          forEachRun(z, (from, to, y) => {
            view[top++] = from | (y << 16);
            view[top++] = to - from;
          });
        }
        return list;
      });
      level.run('placeNodes', runs);
    });
  }

  private linkNodes(): void {
    const { level, space } = this;
    const marks = level.clear(level.scratch(Uint16Array, ({ nodes }) => nodes));
    level.slabs.forEach((slab, index) => slab.set({ marks: marks[index] }));
    // Only true walls shut the faces of a pore voxel.
    const voxelMarks = space.clusters.grid.marks;
    if (space.walls) this.forEachVoxel((slab, node, voxel) => (marks[slab].view[node] = voxelMarks[voxel]));
    level.run('linkNodes');
    level.exchange(marks, 1);
  }

  /** Visits the node of each pore voxel, with the number of its slab. */
  private forEachVoxel(visit: (slab: number, node: number, voxel: number) => void): void {
    const [nx, ny, nz] = this.shape;
    const forEachRun = runsOf(this.space);
    this.level.slabs.forEach((slab, index) => {
      let node = slab.first;
      for (let z = slab.from; z < Math.min(slab.to, nz); z++) {
        forEachRun(z, (from, to, y) => {
          for (let x = from; x < to; x++, node++) if (x < nx && y < ny) visit(index, node, x + nx * (y + ny * z));
        });
      }
    });
  }

  private setDrag(byFace: Float32Array): void {
    const { slabs } = this.level;
    const drag: OwnVector = this.level.ownVector();
    this.forEachVoxel((slab, node, voxel) => {
      const at = 4 * (node - slabs[slab].first);
      for (let axis = 0; axis < 3; axis++) drag[slab].view[at + axis] = byFace[3 * voxel + axis];
    });
    slabs.forEach((slab, index) => slab.set({ drag: drag[index] }));
  }

  private assembleViscosity(): void {
    const { level, workspace } = this;
    const mostStencils = level.slabs.map(({ nodes }) => Math.min(nodes, MAX_STENCILS));
    const found = workspace.scope(() => {
      const keys = level.scratch(BigUint64Array, (_, index) => mostStencils[index]);
      const bits = mostStencils.map((count) => Math.ceil(Math.log2(2 * count)));
      const table = level.scratch(Uint16Array, (_, index) => 2 ** bits[index]);
      const counts = level.scratch(Uint32Array, () => 1);
      level.run(
        'numberStencils',
        !this.hasTrueWalls,
        keys,
        table,
        bits,
        level.scratch(Uint8Array, ({ nodes }) => nodes),
        counts,
      );
      return keys.map(({ view }, index) => view.slice(0, counts[index].view[0]));
    });
    const keys = level.scratch(BigUint64Array, (_, index) => found[index].length);
    const stencils: PlacedArray<Uint8Array>[] = level.scratch(
      Uint8Array,
      (_, index) => STENCIL_BYTES * found[index].length,
    );
    level.slabs.forEach((slab, index) => {
      keys[index].view.set(found[index]);
      slab.set({ stencils: stencils[index] });
    });
    level.run(
      'assembleViscosity',
      keys,
      found.map(({ length }) => length),
      0,
    );
    level.run('assemblePressure', 0);
  }
}
