// Synthetic scans, as arrays that `computeCell` takes.
import ndarray, { type NdArray } from 'ndarray';
import { randomStream } from '../random.js';

type Values = Uint8ArrayConstructor | Uint16ArrayConstructor | Float32ArrayConstructor;
export type Field = (x: number, y: number, z: number) => number;

/** An image with a value for each voxel's index. Two sizes make a picture, whose y points up. */
export function drawn(size: number[], valueAt: Field, Type: Values = Uint8Array): NdArray {
  const [nx, ny, nz = 1] = size;
  const values = new Type(nx * ny * nz);
  for (let z = 0, voxel = 0; z < nz; z++) {
    for (let row = 0; row < ny; row++) {
      for (let x = 0; x < nx; x++) values[voxel++] = valueAt(x, size.length === 2 ? ny - 1 - row : row, z);
    }
  }
  return ndarray(values, size.toReversed());
}

export interface Pack {
  size: number[];
  radius: number;
  porosity: number;
  seed?: number;
  isPeriodic?: boolean;
}

/** For overlapping discs or spheres at random places: how far each voxel lies outside the nearest, up to 4 voxels. */
export function packDistance({ size, radius, porosity, seed = 1, isPeriodic = false }: Pack): Field {
  const random = randomStream(seed);
  const [nx, ny, nz = 1] = size;
  const distances = new Float32Array(nx * ny * nz).fill(4);
  const margin = isPeriodic ? 0 : 1.3 * radius;
  const wrapped = (index: number, length: number) => (isPeriodic ? (index + 2 * length) % length : index);
  for (let pores = distances.length; pores > porosity * distances.length;) {
    const own = radius * (0.7 + 0.6 * random());
    const centre = size.map((length) => (length + 2 * margin) * random() - margin);
    const [xs, ys, zs = [0, 0]] = centre.map((place, axis) => {
      const reach = [Math.ceil(place - own - 4), Math.floor(place + own + 4)];
      return isPeriodic ? reach : [Math.max(0, reach[0]), Math.min(size[axis] - 1, reach[1])];
    });
    for (let z = zs[0]; z <= zs[1]; z++) {
      for (let y = ys[0]; y <= ys[1]; y++) {
        for (let x = xs[0]; x <= xs[1]; x++) {
          const voxel = wrapped(x, nx) + nx * (wrapped(y, ny) + ny * wrapped(z, nz));
          const distance = Math.sqrt((x - centre[0]) ** 2 + (y - centre[1]) ** 2 + (z - (centre[2] ?? 0)) ** 2) - own;
          if (distance <= 0 && distances[voxel] > 0) pores--;
          distances[voxel] = Math.min(distances[voxel], distance);
        }
      }
    }
  }
  return (x, y, z) => distances[x + nx * (y + ny * z)];
}

/** The same pack, with 1 for pore and 0 for solid. */
export function packPores(pack: Pack): Field {
  const distanceAt = packDistance(pack);
  return (x, y, z) => Number(distanceAt(x, y, z) > 0);
}

/** Normal noise of unit variance, as a sum of twelve uniform numbers. */
export function noise(seed: number): () => number {
  const random = randomStream(seed);
  return () => {
    let sum = -6;
    for (let k = 0; k < 12; k++) sum += random();
    return sum;
  };
}

/** The grey values of a scan with a blurred edge: 80 in the pores and 180 in the solid, with some noise. */
export function greyPack(pack: Pack, blur: number, noiseLevel: number): Field {
  const [distanceAt, next] = [packDistance(pack), noise(pack.seed ?? 1)];
  return (x, y, z) => Math.round(130 - 50 * Math.tanh(distanceAt(x, y, z) / blur) + noiseLevel * next());
}
