import { Level, neighbour } from './level';

/** What the finest level knows beyond its graph, in the order that `StaggeredGrid` writes it. */
@unmanaged
export class Grid {
  /** 16 bits a node: see below. */
  marks: usize;
  /** Three i32: voxels along each axis. */
  shape: usize;
  /** Six i32: the kind of the sides −x, −y, −z, +x, +y, +z. */
  sides: usize;
  /** Four f32: 1/h along each axis, and 0. */
  reciprocal: usize;
}

export const PERIODIC = 0;
export const SLIP = 2;
export const OPEN = 3;

/** A node without this mark lies just past an open high side, and only carries the velocity through that side. */
export const PORE = 1;
/** The first of three bits each: a low face that a solid shuts, that carries a velocity, that lies on an open side. */
export const SHUT = 1;
export const FLOWS = 4;
export const HALF = 7;
/** The first of six bits: the link in that direction leaves through a free-slip side. */
export const SLIPS = 10;

export function marksOf(grid: Grid, node: usize): i32 {
  return load<u16>(grid.marks + (node >> 3));
}

/** All ones in each velocity lane whose bit is set. */
export function lanes(bits: i32): v128 {
  return i32x4.gt_s(v128.and(i32x4.splat(bits), i32x4(1, 2, 4, 0)), i32x4.splat(0));
}

/** The volume round each face, in voxels: 1, a half on an open side, or 0. */
export function faceVolumes(marks: i32): v128 {
  return v128.and(v128.bitselect(f32x4.splat(0.5), f32x4.splat(1), lanes(marks >> HALF)), lanes(marks >> FLOWS));
}

function axisBit(direction: i32): i32 {
  return 1 << select(direction, direction - 3, direction < 3);
}

/** Bits of the faces of a node whose link in `direction` ends at a wall. */
export function wallFaces(level: Level, grid: Grid, node: usize, direction: i32): i32 {
  const marks = marksOf(grid, node);
  const normal = axisBit(direction);
  let free = marksOf(grid, neighbour(level, node, direction)) >> FLOWS;
  if ((marks >> (SLIPS + direction)) & 1) free |= ~normal;
  // No viscous flux of the normal velocity crosses an open side.
  if (direction < 3 == ((marks & PORE) != 0)) free |= (marks >> HALF) & normal;
  return (marks >> FLOWS) & ~free & 7;
}

/** Bits of the tangential faces whose neighbour in `direction` lies between two solid voxels. */
export function buriedFaces(level: Level, grid: Grid, node: usize, direction: i32): i32 {
  if (marksOf(grid, neighbour(level, node, direction)) & PORE) return 0;
  const x = marksOf(grid, neighbour(level, neighbour(level, node, 0), direction)) & PORE;
  const y = marksOf(grid, neighbour(level, neighbour(level, node, 1), direction)) & PORE;
  const z = marksOf(grid, neighbour(level, neighbour(level, node, 2), direction)) & PORE;
  return 7 & ~(x | (y << 1) | (z << 2) | axisBit(direction));
}
