// These fields serve the report and the viewer alike, so this file uses nothing of Node's or of a browser's.
import { unreachable } from '../base/errors.js';
import type { Triple } from './pore-image.js';

export interface NamedArray {
  name: string;
  components: number;
  values: Float64Array | Float32Array | Int32Array | Uint8Array;
}

/** Values in the voxels of a regular grid, with x fastest. One layer along z is a flat picture. */
export interface GridFields {
  shape: Triple;
  spacing: Triple;
  origin: Triple;
  /** The array `pore` is 1 where the others have values. */
  data: NamedArray[];
}

export function arrayOf({ data }: { data: NamedArray[] }, name: string): NamedArray {
  return data.find((array) => array.name === name) ?? unreachable(`no field is named ${name}`);
}

/** The two axes in a plane across `normal`, in rising order. */
export const axesIn = (normal: number): number[] => [0, 1, 2].filter((axis) => axis !== normal);

/** One plane of voxels as a flat picture, thinned to at most `most` a side. Vectors turn with it. */
export function sliceOf(grid: GridFields, normal: number, index: number, most = Infinity): GridFields {
  const axes = [...axesIn(normal), normal];
  const [u, v] = axes;
  const strides = [1, grid.shape[0], grid.shape[0] * grid.shape[1]];
  const thinning = Math.max(1, grid.shape[u] / most, grid.shape[v] / most);
  const [width, height] = [u, v].map((axis) => Math.ceil(grid.shape[axis] / thinning));
  const [du, dv] = [grid.shape[u] / width, grid.shape[v] / height];

  const data = grid.data.map(({ name, components, values }): NamedArray => {
    const plane = new Float32Array(width * height * components);
    for (let pixel = 0; pixel < width * height; pixel++) {
      const i = Math.floor(((pixel % width) + 0.5) * du);
      const j = Math.floor((Math.floor(pixel / width) + 0.5) * dv);
      const voxel = i * strides[u] + j * strides[v] + index * strides[normal];
      for (let k = 0; k < components; k++) {
        plane[components * pixel + k] = values[components * voxel + (components === 3 ? axes[k] : k)];
      }
    }
    return { name, components, values: plane };
  });
  return {
    shape: [width, height, 1],
    spacing: [du * grid.spacing[u], dv * grid.spacing[v], grid.spacing[normal]],
    origin: [grid.origin[u], grid.origin[v], 0],
    data,
  };
}

/** A scalar as it is, and a vector's length. */
export function sizesOf({ components, values }: NamedArray): NamedArray['values'] {
  if (components === 1) return values;
  const sizes = new Float32Array(values.length / 3);
  for (let i = 0; i < sizes.length; i++) {
    sizes[i] = Math.sqrt(values[3 * i] ** 2 + values[3 * i + 1] ** 2 + values[3 * i + 2] ** 2);
  }
  return sizes;
}
