import type { PoreImage, Triple } from '../../src/geometry/pore-image.js';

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
