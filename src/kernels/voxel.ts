import { TeamWorkspace } from './team-workspace.js';

/** Four numbers a node: three face velocities and a pressure. Node 0 is no voxel, and stays zero. */
export type NodeVector = Float32Array;
/** A node is named by its byte offset in a vector. */
export const NODE_BYTES = 16;

/** The `Level` and `Grid` of `assembly/voxel`. */
type Level = Uint32Array;
type Grid = Uint32Array;
type Table = Uint32Array;

/** What each loop of `assembly/voxel` takes after its range of planes. They are described there. */
interface VoxelKernels {
  clear: [Level, x: NodeVector];
  combine: [Level, a: number, x: NodeVector, b: number, y: NodeVector, c: number, z: NodeVector];
  dot: [Level, x: NodeVector, y: NodeVector];

  linkNodes: [Level, Grid, planes: number];
  assembleViscosity: [Level, Grid, nearWalls: NodeVector | 0];
  assembleMobility: [Level, Grid, mobility: NodeVector];
  fillLoad: [Level, Grid, axes: number, b: NodeVector];
  applyStokes: [Level, Grid, x: NodeVector, y: NodeVector | 0];
  addPressure: [Level, factor: number, r: NodeVector, z: NodeVector];

  findAggregates: [Level, counts: Table];
  numberAggregates: [Level, coarse: Level, head: Table, next: Table];
  collectLinks: [Level, coarse: Level, head: Table, next: Table, lists: Table];
  packLinks: [Level, coarse: Level, lists: Table];
  sumWeights: [Level, coarse: Level];
  sweep: [Level, x: NodeVector, b: NodeVector, backwards: 0 | 1];
  restrict: [Level, x: NodeVector, b: NodeVector, coarse: Level, sums: NodeVector];
  prolong: [Level, x: NodeVector, factor: number, correction: NodeVector];

  flux: [Level, Grid, axis: number, x: NodeVector];
  wallShear: [Level, Grid, x: NodeVector];
  measureSteps: [Level, Grid, x: NodeVector, tables: Table];
  curvature: [Level, Grid, x: NodeVector, skipsWalls: 0 | 1];
}

export class VoxelWorkspace extends TeamWorkspace<VoxelKernels> {
  constructor(threads?: number) {
    super('voxel', threads);
  }

  /** An array of `width` entries a node, of which only node 0 is set. */
  table<View extends Float32Array | Uint32Array | Uint16Array>(
    kind: { new (buffer: ArrayBufferLike, offset: number, length: number): View; BYTES_PER_ELEMENT: number },
    nodes: number,
    width = 1,
  ): View {
    const view = this.scratch(kind, width * nodes);
    view.fill(0, 0, width);
    return view;
  }

  /** The addresses of arrays, as a record that a kernel can read. */
  record(arrays: ArrayBufferView[]): Uint32Array {
    const addresses = arrays.map((array) => array.byteOffset);
    return this.copy(Uint32Array, addresses);
  }
}
