import type { Memory, Placed, PlacedSlab } from './slab-workspace.js';

/** Each field of a record is 32 bits wide, and holds a number or an address. */
type Layout = Record<string, 'number' | 'address'>;

/** The fields of `Level` in `assembly/voxel/level.ts`, in order. A test compares the two. */
export const LEVEL_FIELDS = {
  isGrid: 'number',
  planes: 'number',
  planeStart: 'address',
  records: 'address',
  overflow: 'address',
  parent: 'address',
  coarse: 'address',
  coarseX: 'address',
  coarseB: 'address',
  coarseFirst: 'number',
  coarseEnd: 'number',
} as const satisfies Layout;

/** The fields of `Grid` in `assembly/voxel/grid.ts`, which extends `Level`. */
export const GRID_FIELDS = {
  ...LEVEL_FIELDS,
  firstPlane: 'number',
  marks: 'address',
  stencils: 'address',
  drag: 'address',
  shape: 'address',
  sides: 'address',
  flatAxes: 'number',
  reciprocal: 'address',
  residualOf: 'address',
  force: 'address',
} as const satisfies Layout;

/** The sizes in bytes of what `assembly/voxel` defines. */
export const [NODE_BYTES, GRID_RECORD_BYTES, STENCIL_BYTES, GRAPH_RECORD_BYTES] = [16, 32, 128, 96];

type Values<Fields> = { [Name in keyof Fields]?: Fields[Name] extends 'number' ? number : Placed };

/** A record in a workspace, whose fields are set by name. They start as zero. */
export class KernelRecord<Fields extends Layout> implements PlacedSlab {
  readonly address: number;
  private readonly words: Uint32Array;

  constructor(
    readonly memory: Memory,
    private readonly fields: Fields,
  ) {
    const { view, address } = memory.scratch(Uint32Array, Object.keys(fields).length);
    [this.words, this.address] = [view.fill(0), address];
  }

  set(values: Values<Fields>): void {
    Object.keys(this.fields).forEach((name, index) => {
      const value: number | Placed | undefined = values[name];
      if (value !== undefined) this.words[index] = typeof value === 'number' ? value : value.address;
    });
  }
}
