import { InputError } from '../../base/errors.js';
import type { ClusterFilter, Clusters } from '../../geometry/clusters.js';
import type { Triple } from '../../geometry/pore-image.js';
import { GRID_RECORD_BYTES, STENCIL_BYTES } from '../../kernels/voxel-records.js';
import type { Table, VoxelWorkspace } from '../../kernels/voxel.js';
import { MultigridLevel, type Slab } from '../../linalg/multigrid/level.js';
import { cutSlabs } from '../../linalg/multigrid/slabs.js';

/** In the order of the kernels' codes. An open side has zero pressure and no tangential flow. */
const SIDES = ['periodic', 'wall', 'slip', 'open'] as const;
export type SideKind = (typeof SIDES)[number];

/** x and y share 32 bits, with room for the layer past an open side. */
export const MAX_WIDTH = 65534;
/** A worker takes about as long to start as one thread takes to solve this many voxels. */
const NODES_PER_THREAD = 30_000;
/** A stencil's number has 15 bits. */
const MAX_STENCILS = 2 ** 15;

/** The voxels that have unknowns in one problem. */
export interface NodeSpace {
  clusters: Clusters;
  /** The clusters that take part. */
  filter: ClusterFilter;
  /** −x, −y, −z, +x, +y, +z. At most one of the high sides is open. */
  sides: SideKind[];
  /** The edges of a voxel, with a product of 1. Default: cubes. */
  spacing?: Triple;
}

type RunVisitor = (from: number, to: number, y: number) => void;

/**
 * A function that visits the nodes of a plane in order, a run along x at a time. A layer of nodes lies past an open
 * high side.
 */
function runsOf({ clusters, filter, sides }: NodeSpace): (z: number, visit: RunVisitor) => void {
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
function countByPlane(space: NodeSpace): Record<'nodes' | 'runs', number[]> {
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
 * The slabs follow from all the pores, and not from those that take part. So the problems of one sample use the
 * same pages of each memory.
 */
function finestLevel(workspace: VoxelWorkspace, space: NodeSpace, nodesByPlane: number[]): MultigridLevel {
  const closed = new Array<SideKind>(6).fill('wall');
  const extents = cutSlabs(workspace, countByPlane({ ...space, filter: () => true, sides: closed }).nodes);
  extents[extents.length - 1].to = nodesByPlane.length;
  return new MultigridLevel(workspace, nodesByPlane, extents, space.sides[2] === 'periodic' && nodesByPlane.length > 1);
}

/**
 * A node for each voxel of some clusters, linked to its neighbours: the finest level of a multigrid, with no operator
 * yet.
 */
export class NodeGrid {
  readonly level: MultigridLevel;
  readonly shape: Triple;
  readonly spacing: Triple;
  /** Whether each axis is periodic and one voxel long, so that nothing varies along it. */
  readonly isFlat: boolean[];
  private readonly marks: Table<Uint16Array>;

  /** With `hasShutFaces`, the marks of the voxels also say which faces let nothing through. */
  constructor(
    readonly workspace: VoxelWorkspace,
    private readonly space: NodeSpace,
    hasShutFaces = false,
  ) {
    this.shape = space.clusters.grid.shape;
    this.spacing = space.spacing ?? [1, 1, 1];
    this.isFlat = this.shape.map((size, axis) => size === 1 && space.sides[axis] === 'periodic');
    const { nodes, runs } = countByPlane(space);
    const level = (this.level = finestLevel(workspace, space, nodes));
    workspace.team.grow(Math.min(level.nodes / NODES_PER_THREAD, level.slabs.length));

    this.describeGrid();
    this.placeNodes(runs);
    this.marks = this.linkNodes(hasShutFaces);
  }

  /** Runs `work` with other marks on the nodes. */
  withMarks<Result>(marks: Table<Uint16Array>, work: () => Result): Result {
    this.setMarks(marks);
    try {
      return work();
    } finally {
      this.setMarks(this.marks);
    }
  }

  /** The `spacing` that the multigrid takes. */
  protected get linkLengths(): number[] {
    return this.spacing.map((edge, axis) => (this.isFlat[axis] ? Infinity : edge));
  }

  /** Visits the node of each voxel, with the number of its slab. */
  protected forEachVoxel(visit: (slab: number, node: number, voxel: number) => void): void {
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

  /** A byte for each node, halo included: that of its voxel, or 0 if it has none. */
  protected gatherBytes(byVoxel: Uint8Array): Table<Uint8Array> {
    const { level } = this;
    const bytes = level.clear(level.scratch(Uint8Array, ({ nodes }) => nodes));
    this.forEachVoxel((slab, node, voxel) => (bytes[slab].view[node] = byVoxel[voxel]));
    level.exchange(bytes, 1);
    return bytes;
  }

  /**
   * Gives the nodes with equal keys one stencil. `findKeys` writes a key for each node. The result is the distinct keys
   * of each slab and their number, from which a kernel must then fill the stencils.
   */
  protected shareStencils(
    findKeys: (keys: Table<BigUint64Array>) => void,
  ): [keys: Table<BigUint64Array>, counts: number[]] {
    const { level, workspace } = this;
    const found = workspace.scope(() => {
      const keys = level.scratch(BigUint64Array, ({ nodes }) => nodes);
      findKeys(keys);
      const bits = level.slabs.map(({ nodes }) => Math.ceil(Math.log2(2 * Math.min(nodes, MAX_STENCILS))));
      const distinct = level.scratch(BigUint64Array, (_, index) => 2 ** (bits[index] - 1));
      const table = level.scratch(Uint16Array, (_, index) => 2 ** bits[index]);
      const counts = level.scratch(Uint32Array, () => 1);
      level.run('numberStencils', keys, distinct, table, bits, counts);
      return distinct.map(({ view }, index) => view.slice(0, counts[index].view[0]));
    });
    // The walls round a voxel cannot be arranged in that many ways, but many phases can.
    if (found.some(({ length }) => length === 0)) {
      throw new InputError('The phases of the image meet in too many ways. Join some of them, or denoise the image.');
    }
    const keys = level.scratch(BigUint64Array, (_, index) => found[index].length);
    level.slabs.forEach((slab, index) => {
      keys[index].view.set(found[index]);
      slab.set({ stencils: slab.memory.scratch(Uint8Array, STENCIL_BYTES * found[index].length) });
    });
    return [keys, found.map(({ length }) => length)];
  }

  private describeGrid(): void {
    const { shape, space, isFlat } = this;
    const flatAxes = isFlat.reduce((bits, flat, axis) => (flat ? bits | (1 << axis) : bits), 0);
    const reciprocals = this.linkLengths.map((edge) => 1 / edge);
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

  private setMarks(marks: Table<Uint16Array>): void {
    this.level.slabs.forEach((slab, index) => slab.set({ marks: marks[index] }));
  }

  private linkNodes(hasShutFaces: boolean): Table<Uint16Array> {
    const { level, space } = this;
    const marks = level.clear(level.scratch(Uint16Array, ({ nodes }) => nodes));
    this.setMarks(marks);
    const voxelMarks = space.clusters.grid.marks;
    if (hasShutFaces) this.forEachVoxel((slab, node, voxel) => (marks[slab].view[node] = voxelMarks[voxel]));
    level.run('linkNodes');
    level.exchange(marks, 1);
    return marks;
  }
}
