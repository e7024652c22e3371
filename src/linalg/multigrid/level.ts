import type { ArrayKind } from '../../kernels/arena.js';
import type { Memory, PerSlab, PlacedArray } from '../../kernels/slab-workspace.js';
import { GRID_FIELDS, KernelRecord, NODE_BYTES } from '../../kernels/voxel-records.js';
import type { NodeVector, OwnVector, VoxelKernels, VoxelWorkspace } from '../../kernels/voxel.js';
import type { VectorSpace } from '../symmlq.js';

/** The planes [from, to) of a level, and the memory that holds them. */
export interface SlabExtent {
  from: number;
  to: number;
  memory: Memory;
}

type NodeArray = Float32Array | Uint32Array | Uint16Array | Uint8Array;

/**
 * Some planes of a level, between two planes of halo. It is also the kernels' record of them:
 * `assembly/voxel/level.ts`.
 */
export class Slab extends KernelRecord<typeof GRID_FIELDS> {
  readonly from: number;
  readonly to: number;
  /** The first node of each plane from the lower halo to the upper, and the end of that. */
  private readonly starts = [1];

  constructor({ from, to, memory }: SlabExtent, nodesInPlane: (plane: number) => number) {
    super(memory, GRID_FIELDS);
    [this.from, this.to] = [from, to];
    for (let plane = from - 1; plane <= to; plane++) this.starts.push(this.firstNode(plane) + nodesInPlane(plane));
    const planeStart = memory.copy(
      Uint32Array,
      this.starts.map((node) => NODE_BYTES * node),
    );
    this.set({ planes: to - from, firstPlane: from, planeStart });
  }

  /** The slab's number for the first node in a plane of the level. */
  firstNode(plane: number): number {
    return this.starts[plane - this.from + 1];
  }

  /** The slab's own nodes are [first, end). */
  get first(): number {
    return this.firstNode(this.from);
  }

  get end(): number {
    return this.firstNode(this.to);
  }

  /** With node 0, the halo, and one node of zeros after it. */
  get nodes(): number {
    return this.firstNode(this.to + 1) + 1;
  }

  get mostNodesInPlane(): number {
    return this.starts.slice(1).reduce((most, end, plane) => Math.max(most, end - this.starts[plane]), 0);
  }

  /** An array of `width` entries for each own node, which holds anything. Kernels index it as if it began at node 0. */
  ownArray<View extends NodeArray>(kind: ArrayKind<View>, width: number): PlacedArray<View> {
    const { view, address } = this.memory.scratch(kind, width * (this.end - this.first));
    return { view, address: address - kind.BYTES_PER_ELEMENT * width * this.first };
  }
}

/** The nodes of one multigrid level, sorted into planes and cut into slabs. Its arrays live in the workspace. */
export class MultigridLevel implements VectorSpace<OwnVector, NodeVector> {
  readonly slabs: Slab[];
  readonly planes: number;
  readonly nodes: number;

  /** If the level `wraps`, its last plane is the halo below its first, and the other way round. */
  constructor(
    readonly workspace: VoxelWorkspace,
    nodesByPlane: number[],
    extents: SlabExtent[],
    readonly wraps: boolean,
  ) {
    const planes = (this.planes = nodesByPlane.length);
    this.nodes = nodesByPlane.reduce((sum, nodes) => sum + nodes, 0);
    const nodesInPlane = (plane: number): number => nodesByPlane[wraps ? (plane + planes) % planes : plane] ?? 0;
    this.slabs = extents.map((extent) => new Slab(extent, nodesInPlane));
  }

  /** Runs a kernel on every slab, and sums what it returns. */
  run<Name extends keyof VoxelKernels>(name: Name, ...given: VoxelKernels[Name]): number {
    return this.workspace.run(name, this.slabs, ...given);
  }

  /** The part of the planes [from, to) that lies in each slab, counted from the slab's first plane. */
  planesWithin(from: number, to: number): [from: number[], to: number[]] {
    const within = (plane: number): number[] =>
      this.slabs.map((slab) => Math.min(Math.max(plane, slab.from), slab.to) - slab.from);
    return [within(from), within(to)];
  }

  /** A new array for each slab, which holds anything. */
  scratch<View extends ArrayBufferView>(
    kind: ArrayKind<View>,
    length: (slab: Slab, index: number) => number,
  ): PlacedArray<View>[] {
    return this.slabs.map((slab, index) => slab.memory.scratch(kind, length(slab, index)));
  }

  /** Sets arrays to zero. The threads share this, since the first touch of a page is slow. */
  clear<Arrays extends PerSlab<PlacedArray<ArrayBufferView>>>(arrays: Arrays): Arrays {
    this.run(
      'clearBytes',
      arrays.map(({ view }) => view.byteOffset),
      arrays.map(({ view }) => view.byteLength),
    );
    return arrays;
  }

  /** A new vector of zeros, with a halo. */
  vector(): NodeVector {
    const arrays = this.scratch(Float32Array, ({ nodes }) => 4 * nodes);
    return this.clear(arrays.map((array) => ({ ...array, hasHalo: true as const })));
  }

  /** A new vector of zeros, without a halo. */
  ownVector(): OwnVector {
    return this.clear(this.slabs.map((slab) => slab.ownArray(Float32Array, 4)));
  }

  /** Copies into the halo of each slab what its neighbours hold there. The array has `width` entries a node. */
  exchange(array: PerSlab<PlacedArray<NodeArray>>, width = 4): void {
    const { slabs, wraps } = this;
    if (slabs.length === 1 && !wraps) return;
    const bytes = width * array[0].view.BYTES_PER_ELEMENT;

    /** The address from which a kernel can copy the halo on one side. A plane in another memory is copied here. */
    const sourceOf = (index: number, step: number): number => {
      const next = wraps ? (index + step + slabs.length) % slabs.length : index + step;
      const [slab, other] = [slabs[index], slabs.at(next)];
      if (!other || next < 0) return 0;
      const plane = step < 0 ? other.to - 1 : other.from;
      if (other.memory === slab.memory) return array[next].address + bytes * other.firstNode(plane);
      const values = array[next].view.subarray(width * other.firstNode(plane), width * other.firstNode(plane + 1));
      array[index].view.set(values, width * (step < 0 ? 1 : slab.end));
      return 0;
    };
    const [below, above] = [-1, 1].map((step) => slabs.map((_, index) => sourceOf(index, step)));
    this.run('fillHalo', array, bytes, below, above);
  }

  combine(a: number, x: OwnVector, b: number, y: OwnVector): void {
    this.run('combine', a, x, b, y);
  }

  advance(x: OwnVector, w: OwnVector, z: OwnVector, a: number, b: number, c: number, d: number): void {
    this.run('advance', x, w, z, a, b, c, d);
  }

  dot(x: OwnVector, y: OwnVector): number {
    return this.run('dot', x, y);
  }
}
