import type { Triple } from '../../../geometry/pore-image.js';

/** Voxels along the side of a cube, or of a prism's square section. Each halves h², but for the last, which just fits. */
const CUBE_SIDES = [11, 16, 23, 32, 45, 64, 91, 128, 181, 230];
const PRISM_SIDES = [64, 91, 128, 181, 256, 362, 512, 724, 1024, 1448];

/** How a cell is cut into voxels. */
export interface Division {
  shape: Triple;
  /** The edges of a voxel, and their geometric mean, in cell units. */
  edges: Triple;
  unit: number;
  /** The axes along which nothing changes, so that one voxel stands for the whole period. */
  uniform: number[];
}

const productOf = (factors: number[]): number => factors.reduce((product, factor) => product * factor);

/** Ever finer grids of nearly cubic voxels. */
export function divisionsOf(size: Triple, uniform: number[]): Division[] {
  const section = size.filter((_, axis) => axis !== uniform[0]);
  const meanLength = productOf(section) ** (1 / section.length);
  return (uniform.length === 0 ? CUBE_SIDES : PRISM_SIDES).map((side) => {
    const edge = meanLength / side;
    const lengths = size.map((length, axis) => (uniform.includes(axis) ? edge : length));
    const shape = lengths.map((length) => Math.max(1, Math.round(length / edge))) as Triple;
    const edges = lengths.map((length, axis) => length / shape[axis]) as Triple;
    return { shape, edges, unit: Math.cbrt(productOf(edges)), uniform };
  });
}
