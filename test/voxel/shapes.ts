import type { PoreImage, Triple } from '../../src/geometry/pore-image.js';
import { randomStream } from '../random.js';

/** An image whose voxels are pore where `isPore` holds at their centres. Two numbers make a 2D one. */
export function draw(size: number[], isPore: (x: number, y: number, z: number) => boolean): PoreImage {
  const shape: Triple = [size[0], size[1], size[2] ?? 1];
  const [nx, ny, nz] = shape;
  const pore = new Uint8Array(nx * ny * nz);
  for (let z = 0, voxel = 0; z < nz; z++) {
    for (let y = 0; y < ny; y++) for (let x = 0; x < nx; x++) pore[voxel++] = +isPore(x + 0.5, y + 0.5, z + 0.5);
  }
  return { dimension: size.length === 2 ? 2 : 3, shape, pore };
}

/** The flux through an a × b duct under a unit pressure gradient, by Boussinesq's series. */
export function ductFlux(a: number, b: number): number {
  let sum = 0;
  for (let n = 1; n < 200; n += 2) sum += Math.tanh((n * Math.PI * a) / (2 * b)) / n ** 5;
  return ((a * b ** 3) / 12) * (1 - ((192 * b) / (Math.PI ** 5 * a)) * sum);
}

/** Overlapping spheres some 20 voxels across, added at random until the porosity falls to the given one. */
export function syntheticRock(side: number, porosity: number): PoreImage {
  const random = randomStream(1);
  const pore = new Uint8Array(side ** 3).fill(1);
  for (let pores = pore.length; pores > porosity * pore.length;) {
    const radius = 7 + 6 * random();
    const [cx, cy, cz] = [0, 1, 2].map(() => (side + 2 * radius) * random() - radius);
    const chord = (center: number, offSquared: number) => {
      const half = Math.sqrt(Math.max(0, radius ** 2 - offSquared));
      return [Math.max(0, Math.ceil(center - half)), Math.min(side, center + half)];
    };
    for (let [z, top] = chord(cz, 0); z < top; z++) {
      for (let [y, back] = chord(cy, (z - cz) ** 2); y < back; y++) {
        for (let [x, right] = chord(cx, (z - cz) ** 2 + (y - cy) ** 2); x < right; x++) {
          pores -= pore[x + side * (y + side * z)];
          pore[x + side * (y + side * z)] = 0;
        }
      }
    }
  }
  return { dimension: 3, shape: [side, side, side], pore };
}

/** A picture of overlapping discs some 18 pixels across, added at random until the porosity falls to the given one. */
export function randomDiscs(side: number, porosity: number): PoreImage {
  const random = randomStream(3);
  const pore = new Uint8Array(side ** 2).fill(1);
  for (let pores = pore.length; pores > porosity * pore.length;) {
    const [radius, cx, cy] = [6 + 6 * random(), side * random(), side * random()];
    for (let y = Math.max(0, Math.ceil(cy - radius)); y < Math.min(side, cy + radius); y++) {
      const half = Math.sqrt(radius ** 2 - (y - cy) ** 2);
      for (let x = Math.max(0, Math.ceil(cx - half)); x < Math.min(side, cx + half); x++) {
        pores -= pore[x + side * y];
        pore[x + side * y] = 0;
      }
    }
  }
  return { dimension: 2, shape: [side, side, 1], pore };
}

export const misfit = (value: number, exact: number) => Math.abs(value / exact - 1);
