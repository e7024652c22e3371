import { MAX_RANGES, type Range } from '../../base/team.js';
import { NODE_BYTES, type NodeVector, type VoxelWorkspace } from '../../kernels/voxel.js';

/** Below this, handing a slab to another thread costs more than it saves. */
const SLAB_NODES = 1500;
/** The fields of the kernels' `Level`, in order. */
const FIELDS = [
  'planeStart',
  'position',
  'linkStart',
  'links',
  'weights',
  'leak',
  'inverse',
  'parent',
  'bytes',
] as const;

/** One slab, or an even number of them, each starting on an even plane. */
function cutSlabs(planes: number, nodes: number): Range[] {
  const pairs = Math.ceil(planes / 2);
  const count = 2 * Math.floor(Math.min(pairs, nodes / SLAB_NODES, MAX_RANGES) / 2) || 1;
  const edge = (slab: number): number => Math.min(planes, 2 * Math.floor((slab * pairs) / count));
  return Array.from({ length: count }, (_, slab) => [edge(slab), edge(slab + 1)]);
}

/** Four graph Laplacians on the same nodes, which are sorted into planes. `assembly/voxel/level.ts` has the layout. */
export class Level {
  /** With node 0. */
  readonly nodes: number;
  readonly planes: number;
  /** What the kernels take. */
  readonly record: Uint32Array;
  /** x | y << 16 of each node. */
  readonly position: Uint32Array;
  readonly slabs: Range[];
  /** The even slabs and the odd ones. Slabs of one colour do not touch, even across a periodic side. */
  readonly colours: Range[][];
  private readonly planeStart: Uint32Array;

  constructor(
    readonly workspace: VoxelWorkspace,
    nodesByPlane: ArrayLike<number>,
  ) {
    this.planes = nodesByPlane.length;
    this.planeStart = workspace.scratch(Uint32Array, this.planes + 1);
    this.planeStart[0] = NODE_BYTES;
    for (let z = 0; z < this.planes; z++) this.planeStart[z + 1] = this.planeStart[z] + NODE_BYTES * nodesByPlane[z];
    this.nodes = this.firstNode(this.planes);
    this.slabs = cutSlabs(this.planes, this.nodes);
    const ofColour = (colour: number): Range[] => this.slabs.filter((_, slab) => slab % 2 === colour);
    this.colours = this.slabs.length > 1 ? [ofColour(0), ofColour(1)] : [this.slabs];

    this.record = workspace.zeros(Uint32Array, FIELDS.length);
    this.record[FIELDS.indexOf('bytes')] = NODE_BYTES * this.nodes;
    this.attach('planeStart', this.planeStart);
    this.position = this.attach('position', workspace.table(Uint32Array, this.nodes));
    this.attach('parent', workspace.table(Uint32Array, this.nodes));
    this.attach('leak', this.vector());
    this.attach('inverse', this.vector());
  }

  attach<View extends ArrayBufferView>(field: (typeof FIELDS)[number], array: View): View {
    this.record[FIELDS.indexOf(field)] = array.byteOffset;
    return array;
  }

  firstNode(plane: number): number {
    return this.planeStart[plane] / NODE_BYTES;
  }

  /** A new vector that holds anything. */
  vector(): NodeVector {
    return this.workspace.table(Float32Array, this.nodes, 4);
  }

  clear(x: NodeVector): void {
    this.workspace.run('clear', this.slabs, this.record, x);
  }

  /** z ← a x + b y + c z */
  combine(a: number, x: NodeVector, b: number, y: NodeVector, c: number, z: NodeVector): void {
    this.workspace.run('combine', this.slabs, this.record, a, x, b, y, c, z);
  }

  dot(x: NodeVector, y: NodeVector): number {
    return this.workspace.run('dot', this.slabs, this.record, x, y);
  }
}
