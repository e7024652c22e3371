import type { Cell, Mesh } from './mesh.js';

/** The least and the greatest coordinate along each axis, with room for the bulge of a curved edge. */
function rangesOf({ corners, arcs }: Cell): number[][] {
  const ranges = corners[0].map((_, axis) => {
    const places = corners.map((corner) => corner[axis]);
    return [Math.min(...places), Math.max(...places)];
  });
  const margin = (arcs ? 0.3 : 1e-6) * Math.max(...ranges.map(([low, high]) => high - low));
  return ranges.map(([low, high]) => [low - margin, high + margin]);
}

/** Returns a function that lists the cells that may hold a point. It sorts them into a grid of buckets. */
export function cellsNear({ cells, dimension }: Mesh): (point: ArrayLike<number>) => readonly number[] {
  const ranges = cells.map(rangesOf);
  const starts = ranges[0].map((_, axis) => ranges.reduce((least, own) => Math.min(least, own[axis][0]), Infinity));
  const lengths = starts.map((start, axis) => ranges.reduce((most, own) => Math.max(most, own[axis][1] - start), 0));
  const volume = lengths.reduce((product, length) => product * length);
  // A square holds two triangles, and a cube six tetrahedra.
  const side = (((dimension === 2 ? 2 : 6) * volume) / cells.length) ** (1 / dimension);
  const [nx, ny, nz = 1] = lengths.map((length) => Math.ceil(length / side));
  const counts = [nx, ny, nz];
  const slabOf = (place: number, axis: number): number =>
    axis < dimension ? Math.max(0, Math.min(counts[axis] - 1, Math.floor((place - starts[axis]) / side))) : 0;

  const buckets = Array.from({ length: nx * ny * nz }, (): number[] => []);
  ranges.forEach((own, cell) => {
    const [x, y, z = [0, 0]] = own.map((range, axis) => range.map((place) => slabOf(place, axis)));
    for (let k = z[0]; k <= z[1]; k++) {
      for (let j = y[0]; j <= y[1]; j++) {
        for (let i = x[0]; i <= x[1]; i++) buckets[i + nx * (j + ny * k)].push(cell);
      }
    }
  });
  return (point) => buckets[slabOf(point[0], 0) + nx * (slabOf(point[1], 1) + ny * slabOf(point[2], 2))];
}
