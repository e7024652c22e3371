/**
 * One slab of a multigrid level: four weighted graph Laplacians on the same nodes, one in each lane of a vector,
 *
 *   (A x)ᵢ = leakᵢ xᵢ + Σⱼ wᵢⱼ (xᵢ − xⱼ).
 *
 * A node is named by its byte offset in a vector. Node 0 stands for every missing neighbour, and holds zeros. The other
 * nodes are sorted into planes. Planes −1 and `planes` are the halo: copies of the nearest planes of the next slabs.
 * The fields are those of `LEVEL_FIELDS` in `kernels/voxel-records.ts`.
 */
@unmanaged
export class Level {
  /** Whether this is the finest level, with the records of `grid.ts`. The coarser ones have those of `graph.ts`. */
  isGrid: i32;
  planes: i32;
  /** The first node of each plane from −1 to `planes`, and the end of the last. */
  planeStart: usize;
  /** The links and weights of each node. */
  records: usize;
  /** The links that do not fit in the records of a coarse level. */
  overflow: usize;
  /** For each node, the node of the next level that holds it. */
  parent: usize;
  /** The record of the slab of the next level that holds them. Zero on the last level. */
  coarse: usize;
  /** The solution and the right-hand side of the next level. */
  coarseX: usize;
  coarseB: usize;
  /** The nodes [coarseFirst, coarseEnd) of the next level hold this slab's own nodes. */
  coarseFirst: usize;
  coarseEnd: usize;
}

export const NODE: usize = 16;
/** Beyond every node. */
export const ALL_NODES: usize = 0xffffffff;

export function firstNode(level: Level, plane: i32): usize {
  return load<u32>(level.planeStart + ((<usize>(plane + 1)) << 2));
}

/** The end of a slab's own nodes, where its upper halo starts. */
export function endNode(level: Level): usize {
  return firstNode(level, level.planes);
}

/** The entry of a node in an array of 32-bit numbers. */
export function entry(array: usize, node: usize): usize {
  return load<u32>(array + (node >> 2));
}

export function setEntry(array: usize, node: usize, value: usize): void {
  store<u32>(array + (node >> 2), <u32>value);
}

/** A lane with no unknown has an infinite diagonal, so that a sweep leaves zero in it. */
export function diagonalOrInfinity(diagonal: v128): v128 {
  return v128.bitselect(diagonal, f32x4.splat(Infinity), f32x4.gt(diagonal, f32x4.splat(0)));
}

/** All ones in each lane that has an unknown. */
export function hasUnknown(diagonal: v128): v128 {
  return f32x4.lt(diagonal, f32x4.splat(Infinity));
}

export function invert(values: v128): v128 {
  return f32x4.div(f32x4.splat(1), values);
}

/** Rounds to bfloat16, the upper half of an f32. That suffices for weights that only the preconditioner uses. */
export function roundToHalf(values: v128): v128 {
  return v128.and(i32x4.add(values, i32x4.splat(0x8000)), i32x4.splat(0xffff0000));
}

/** Adds four f32 to two f64 sums. */
export function accumulate(sums: v128, terms: v128): v128 {
  const high = f32x4.shuffle(terms, terms, 2, 3, 2, 3);
  return f64x2.add(sums, f64x2.promote_low_f32x4(f32x4.add(terms, high)));
}

export function total(sums: v128): f64 {
  return f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1);
}

export function addTo(address: usize, values: v128): void {
  v128.store(address, f32x4.add(v128.load(address), values));
}
