export type Triple = [x: number, y: number, z: number];

/** A segmented sample. A 2D one has a single layer in z, and its y points up. */
export interface PoreImage {
  dimension: 2 | 3;
  /** Voxels along x, y and z. */
  shape: Triple;
  /** 1 for pore and 0 for solid, at `x + nx * (y + ny * z)`. */
  pore: Uint8Array;
}
