import { type PerSlab, type Placed, type PlacedArray, SlabWorkspace } from './slab-workspace.js';

/**
 * Four numbers for each of a slab's own nodes: three face velocities and a pressure. The `view` starts at the first of
 * them, and the `address` is where node 0 would lie.
 */
export type OwnVector = PerSlab<PlacedArray<Float32Array>>;

/** A vector that also has node 0, which is no voxel and stays zero, and the halo of each slab. */
export type NodeVector = PerSlab<PlacedArray<Float32Array> & { readonly hasHalo: true }>;

export type Table<View> = PerSlab<PlacedArray<View>>;
type Each = PerSlab<number>;

/** What each loop of `assembly/voxel` takes after its slab. They are described there. */
export interface VoxelKernels {
  clearBytes: [start: Each, bytes: Each];
  fillHalo: [array: PerSlab<Placed>, width: number, below: Each, above: Each];
  combine: [a: number, x: OwnVector, b: number, y: OwnVector];
  combineThree: [a: number, x: NodeVector, b: number, y: NodeVector, c: number, z: NodeVector];
  advance: [x: OwnVector, w: OwnVector, z: OwnVector, a: number, b: number, c: number, d: number];
  dot: [x: OwnVector, y: OwnVector];

  findAggregates: [axes: number, lane: number, scratch: Table<Float32Array>, counts: Table<Uint32Array>];
  numberAggregates: [starts: Table<Uint32Array>];
  assembleCoarse: [coarse: PerSlab<Placed>, axes: number, span: Table<Uint32Array>, scratch: Table<Uint8Array>];
  descend: [x: NodeVector, b: OwnVector, fromZero: boolean, factor: number, other: OwnVector];
  cycleGathered: [x: NodeVector, b: OwnVector, fromZero: boolean, factor: number, lastFactor: number];
  restrictEnds: [x: NodeVector, b: OwnVector, fromZero: boolean];
  ascend: [x: NodeVector, b: OwnVector, factor: number, lastFactor: number, lastLaneWeight: number];

  placeNodes: [runs: Table<Uint32Array>];
  linkNodes: [];
  numberStencils: [
    keys: Table<BigUint64Array>,
    distinct: Table<BigUint64Array>,
    table: Table<Uint16Array>,
    bits: Each,
    count: Table<Uint32Array>,
  ];

  findConductionKeys: [phases: Table<Uint8Array>, keys: Table<BigUint64Array>];
  assembleConduction: [keys: Table<BigUint64Array>, count: Each, conductivities: Table<Float32Array>];
  markScalars: [];
  applyConduction: [x: NodeVector, y: OwnVector];
  conductionResidual: [axes: number, x: NodeVector, r: OwnVector];
  measureConduction: [
    x: NodeVector,
    keys: Table<BigUint64Array>,
    conductivities: Table<Float32Array>,
    sums: Table<Float64Array>,
  ];
  conductionEnergy: [x: NodeVector, sums: Table<Float64Array>];

  findViscousKeys: [hasVoxelWalls: boolean, poreNeighbours: Table<Uint8Array>, keys: Table<BigUint64Array>];
  assembleViscosity: [keys: Table<BigUint64Array>, count: Each];
  weighMobility: [mobility: OwnVector, factor: number];
  assemblePressure: [weights: NodeVector | 0];
  fillLoad: [from: Each, to: Each, axes: number, b: OwnVector];
  applyStokes: [a: number, x: NodeVector, b: number, y: OwnVector];
  stokesForm: [x: NodeVector, window: OwnVector];
  addConvection: [a: number, w: NodeVector, u: NodeVector, y: OwnVector];
  readPlane: [plane: number, x: NodeVector, values: Table<Float32Array>];

  flux: [from: Each, to: Each, axis: number, x: OwnVector];
  measureStencils: [
    x: NodeVector,
    nearness: OwnVector | 0,
    scratch: Table<Uint8Array>,
    planes: Table<Float32Array>,
    sums: Table<Float64Array>,
  ];
  measureEdges: [x: NodeVector, scratch: Table<Uint8Array>, sums: Table<Float64Array>];

  resistFaces: [resistivity: NodeVector];
  assembleBrinkman: [resistivity: NodeVector];
  measureSeepage: [x: NodeVector, resistivity: NodeVector, sums: Table<Float64Array>];
  markTightAsSolid: [resistivity: NodeVector, marks: Table<Uint16Array>];
  measureJumps: [x: NodeVector, resistivity: NodeVector, planes: Table<Float32Array>, sums: Table<Float64Array>];
}

/** At 400 bytes each, which leaves room for the worst coarsening. Room that is never touched costs nothing. */
const NODES_PER_MEMORY = 10_000_000;

const VOXELS_PER_THREAD = 200_000;
/** Less than any flow takes. A memory that is not the last is about half full at least. */
const SURE_BYTES_PER_PORE = 100;

export class VoxelWorkspace extends SlabWorkspace<VoxelKernels> {
  /** Tests lower `nodesPerMemory`, so that a small sample takes many memories. */
  constructor(
    threads?: number,
    readonly nodesPerMemory = NODES_PER_MEMORY,
  ) {
    super('voxel', threads);
  }

  /** Starts the workers for an image, so that they get ready while this thread reads it and finds its clusters. */
  prepareFor(voxels: number, pores = 0): void {
    this.team.grow(voxels / VOXELS_PER_THREAD);
    if (pores === 0) return;
    const memories = Math.max(1, Math.floor(pores / this.nodesPerMemory));
    this.touchInAdvance(memories, SURE_BYTES_PER_PORE * Math.min(pores, this.nodesPerMemory / 2));
  }
}
