import { packageFile } from '../base/package.js';
import { type Range, type Task, Team } from '../base/team.js';
import { Arena } from './arena.js';
import { loadKernels } from './load.js';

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
  stepEnergy: [Level, Grid, x: NodeVector];
  terraceShear: [Level, Grid, x: NodeVector, tables: Table];
  curvature: [Level, Grid, x: NodeVector, skipsWalls: 0 | 1];
}

/** An arena with the voxel kernels, and the threads that run them. */
export class VoxelWorkspace extends Arena {
  private readonly kernels = loadKernels<Record<keyof VoxelKernels, Task>>('voxel', this.memory);
  readonly team: Team;

  constructor(threads?: number) {
    super();
    this.team = new Team(Object.values(this.kernels), packageFile('dist/voxel.worker.js'), this.memory, threads);
  }

  /** Runs a kernel on each range of planes, and sums what it returns. */
  run<Name extends keyof VoxelKernels>(name: Name, planes: readonly Range[], ...values: VoxelKernels[Name]): number {
    const numbers = values.map((value) => (typeof value === 'number' ? value : value.byteOffset));
    return this.team.run(this.kernels[name], planes, numbers);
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

/** Runs `work` with a workspace, and ends its threads afterwards. */
export async function withVoxelWorkspace<Result>(
  threads: number | undefined,
  work: (workspace: VoxelWorkspace) => Result,
): Promise<Result> {
  const workspace = new VoxelWorkspace(threads);
  try {
    return work(workspace);
  } finally {
    await workspace.team.close();
  }
}
