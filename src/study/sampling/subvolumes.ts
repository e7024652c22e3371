import { upTo } from './combinations.js';
import { drawDistinct, seededUniforms } from './random.js';

/** The end is excluded. */
type Range = readonly [start: number, end: number];

const tilesAlong = ([start, end]: Range, size: number): number => Math.floor((end - start) / size);

export function tileCount(region: readonly Range[], size: number): number {
  return region.reduce((count, range) => count * tilesAlong(range, size), 1);
}

/**
 * Cubes (or squares) from a tiling of the region's middle: all of them, or `count` drawn at random. They do not
 * overlap, as shared voxels would make their spread look smaller than it is.
 */
export function subvolumes(region: readonly Range[], size: number, count: number, seed: number): Range[][] {
  const tiles = tileCount(region, size);
  const chosen = count < tiles ? drawDistinct(count, tiles, seededUniforms('subvolumes', seed, size)) : upTo(tiles);
  return chosen.map((tile) =>
    region.map((range, axis) => {
      const index = Math.floor(tile / tileCount(region.slice(0, axis), size)) % tilesAlong(range, size);
      const start = range[0] + (((range[1] - range[0]) % size) >> 1) + index * size;
      return [start, start + size];
    }),
  );
}
