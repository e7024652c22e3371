import type { Triple } from '../../geometry/pore-image.js';
import { shapeOf, type ImageSource } from './source.js';

/** The voxels of a VTK image with these numbers of points: its cells, or the points themselves. */
export function voxelShape(points: number[], onCells: boolean, key: string): Triple {
  return shapeOf(points, key).map((count) => (onCells ? Math.max(1, count - 1) : count)) as Triple;
}

/** VTK draws y upwards, and gives no unit. */
export function vtkGeometry(shape: Triple, edges: number[]): Pick<ImageSource, 'shape' | 'bottomUp' | 'spacing'> {
  return { shape, bottomUp: true, spacing: edges.length > 0 ? { edges: edges.map(Math.abs) } : undefined };
}
