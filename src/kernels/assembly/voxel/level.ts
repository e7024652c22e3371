/**
 * Four weighted graph Laplacians on one set of nodes: (A x)ᵢ = leakᵢ xᵢ + Σⱼ wᵢⱼ (xᵢ − xⱼ), lane by lane.
 * A node is named by its byte offset in a vector. Node 0 stands for every missing neighbour, and holds zeros.
 * The fields are in the order of `FIELDS` in `linalg/multigrid/level.ts`.
 */
@unmanaged
export class Level {
  /** The first node of each plane, and the end of the last. */
  planeStart: usize;
  /** x | y << 16 */
  position: usize;
  /** The first link of each node. Zero on the finest level, whose links are −x, −y, −z, +x, +y, +z. */
  linkStart: usize;
  links: usize;
  /** One a link. The finest level keeps only the three low links, an array an axis. */
  weights: usize;
  leak: usize;
  /** Of the diagonal; zero in a lane with no unknown. */
  inverse: usize;
  /** The node of the next level that holds this one. */
  parent: usize;
  /** The size of a vector. */
  bytes: usize;
}

export const NODE: usize = 16;

export function firstNode(level: Level, plane: i32): usize {
  return load<u32>(level.planeStart + ((<usize>plane) << 2));
}

/** The entry of a node in an array of 32-bit numbers. */
export function entry(array: usize, node: usize): usize {
  return load<u32>(array + (node >> 2));
}

export function setEntry(array: usize, node: usize, value: usize): void {
  store<u32>(array + (node >> 2), <u32>value);
}

export function firstLink(level: Level, node: usize): usize {
  return level.linkStart ? entry(level.linkStart, node) : (node >> 4) * 6;
}

export function linkTarget(level: Level, link: usize): usize {
  return load<u32>(level.links + (link << 2));
}

/** On the finest level. */
export function neighbour(level: Level, node: usize, direction: i32): usize {
  return linkTarget(level, (node >> 4) * 6 + <usize>direction);
}

export function linkWeight(level: Level, node: usize, link: usize): v128 {
  if (level.linkStart) return v128.load(level.weights + (link << 4));
  const direction = link - (node >> 4) * 6;
  const isLow = direction < 3;
  const owner = select(node, linkTarget(level, link), isLow);
  return v128.load(level.weights + select(direction, direction - 3, isLow) * level.bytes + owner);
}

export function isPositive(values: v128): v128 {
  return f32x4.gt(values, f32x4.splat(0));
}

export function invertDiagonal(diagonal: v128): v128 {
  return v128.and(f32x4.div(f32x4.splat(1), diagonal), isPositive(diagonal));
}

/** Adds four f32 to two f64 sums. */
export function accumulate(sums: v128, terms: v128): v128 {
  const high = f32x4.shuffle(terms, terms, 2, 3, 2, 3);
  return f64x2.add(sums, f64x2.promote_low_f32x4(f32x4.add(terms, high)));
}

export function total(sums: v128): f64 {
  return f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1);
}
