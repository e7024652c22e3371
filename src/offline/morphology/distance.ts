// The exact Euclidean distance transform, an axis at a time (Felzenszwalb and Huttenlocher, 2012).
import { PORE, type VoxelGrid } from '../../geometry/clusters.js';
import { stridesOf } from '../../geometry/pore-image.js';

/** A grid whose voxels are pore where their mark is `PORE`. Beyond a side that is not periodic lies no wall. */
export interface MeasuredGrid extends VoxelGrid {
  dimension: number;
  /** Those of a voxel, in cell units. */
  edges: number[];
  isPeriodic: boolean;
}

/** A function that replaces each value f(i) of a line by the least of f(j) + (edge × (i − j))². */
function lowerEnvelope(count: number, edge: number, isPeriodic: boolean): (line: Float64Array) => void {
  const margin = isPeriodic ? Math.ceil(count / 2) : 0;
  // The parabolas of the envelope: their places, their heights, and where each takes over from the one before.
  const [places, heights, starts] = [0, 1, 2].map(() => new Float64Array(count + 2 * margin + 1));
  const square = edge * edge;
  return (line) => {
    let top = -1;
    for (let place = -margin; place < count + margin; place++) {
      const height = line[place < 0 ? place + count : place < count ? place : place - count] / square;
      if (height === Infinity) continue;
      let start = -Infinity;
      for (; top >= 0; top--) {
        start = (height - heights[top]) / (2 * (place - places[top])) + (place + places[top]) / 2;
        if (start > starts[top]) break;
      }
      places[++top] = place;
      heights[top] = height;
      starts[top] = start;
    }
    for (let place = count - 1; top >= 0 && place >= 0; place--) {
      while (starts[top] > place) top--;
      line[place] = square * (heights[top] + (place - places[top]) * (place - places[top]));
    }
  };
}

/** From the centre of each voxel to that of the nearest which is no pore. */
export function squaredDistances({ shape, marks, dimension, edges, isPeriodic }: MeasuredGrid): Float32Array {
  const squares = new Float32Array(marks.length);
  for (let voxel = 0; voxel < marks.length; voxel++) if (marks[voxel] === PORE) squares[voxel] = Infinity;
  for (let axis = 0; axis < dimension; axis++) {
    const [count, stride] = [shape[axis], stridesOf(shape)[axis]];
    const [line, lower] = [new Float64Array(count), lowerEnvelope(count, edges[axis], isPeriodic)];
    for (let block = 0; block < marks.length; block += count * stride) {
      for (let first = block; first < block + stride; first++) {
        for (let place = 0; place < count; place++) line[place] = squares[first + place * stride];
        lower(line);
        for (let place = 0; place < count; place++) squares[first + place * stride] = line[place];
      }
    }
  }
  return squares;
}
