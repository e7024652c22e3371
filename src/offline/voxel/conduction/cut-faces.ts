// The conductivity of each face of a grid that exact shapes cut, by two rules. The mean over the face is of second order
// for a flux along the walls, as in pores. The harmonic mean along the link is so for a flux across them, as round good
// conductors. Each is of first order for the other, and their errors have opposite signs.
import { PORE, SHUT, type VoxelGrid } from '../../../geometry/clusters.js';
import { stridesOf, voxelCount, type Triple } from '../../../geometry/pore-image.js';
import type { ShapeSpans } from '../../../geometry/solid-field.js';
import { CONTACT } from '../../../geometry/solids/cell.js';
import { axesAcross } from '../../../geometry/solids/grain.js';
import type { Division } from '../solid/division.js';

/** A cell whose later shapes lie on top of the earlier ones. */
export interface ShapeConductor {
  spans: ShapeSpans;
  pore: number;
  /** By shape. */
  solids: number[];
}

/** Where the lines that sample a face cross it, as fractions of its width. */
const LINES_IN_FACE = [0.25, 0.75];

/** The stretches of a line, each as its end, in voxels from the line's start, and its conductivity. */
type Profile = [end: number, conductivity: number][];

function profileOf(
  { spans, pore, solids }: ShapeConductor,
  axis: number,
  point: Triple,
  edge: number,
  count: number,
): Profile {
  const start = point[axis];
  const found = spans(axis, point, start, start + count * edge);
  const places = [count];
  for (const [from, to] of found) places.push((from - start) / edge, (to - start) / edge);
  const profile: Profile = [];
  let reached = 0;
  for (const end of places.sort((a, b) => a - b)) {
    // Shapes that touch leave no film of pore between them.
    if (end > count || end - reached < CONTACT * count) continue;
    const middle = start + (edge * (reached + end)) / 2;
    let top = -1;
    for (const [from, to, shape] of found) if (from <= middle && middle <= to && shape > top) top = shape;
    const conductivity = top < 0 ? pore : solids[top];
    if (profile.at(-1)?.[1] === conductivity) profile.pop();
    profile.push([(reached = end), conductivity]);
  }
  profile[profile.length - 1][0] = count;
  return profile;
}

/** Sets the mean of σ, or of 1/σ, over each voxel's length of a line, and counts the walls that lie within it. */
function average(profile: Profile, isHarmonic: boolean, means: Float64Array, walls: Uint8Array): void {
  means.fill(0);
  walls.fill(0);
  let from = 0;
  for (const [to, conductivity] of profile) {
    const value = isHarmonic ? 1 / conductivity : conductivity;
    for (let bin = Math.floor(from); bin < to; bin++)
      means[bin] += value * (Math.min(to, bin + 1) - Math.max(from, bin));
    if (to % 1 > 0) walls[Math.floor(to)]++;
    from = to;
  }
}

type LineVisitor = (first: number, means: Float64Array, walls: Uint8Array) => void;

/** Follows a line along `axis` through each row of voxels, from `offset` voxels beyond the row's lowest corner. */
function followRows(
  conductor: ShapeConductor,
  { shape, edges }: Division,
  axis: number,
  offset: number[],
  isHarmonic: boolean,
  visit: LineVisitor,
): void {
  const [u, v] = axesAcross(axis);
  const strides = stridesOf(shape);
  const [means, walls] = [new Float64Array(shape[axis]), new Uint8Array(shape[axis])];
  const point: Triple = [0, 0, 0];
  point[axis] = offset[axis] * edges[axis];
  for (let j = 0; j < shape[v]; j++) {
    for (let i = 0; i < shape[u]; i++) {
      point[u] = (i + offset[u]) * edges[u];
      point[v] = (j + offset[v]) * edges[v];
      average(profileOf(conductor, axis, point, edges[axis], shape[axis]), isHarmonic, means, walls);
      visit(i * strides[u] + j * strides[v], means, walls);
    }
  }
}

/** Lines measure a wall exactly if they cross it, and coarsely if they run beside it. So those that cross walls count most. */
function fillFaceMeans(conductor: ShapeConductor, division: Division, normal: number, faces: Float32Array): void {
  const { shape, uniform } = division;
  const voxels = voxelCount(shape);
  const varying = axesAcross(normal).filter((axis) => !uniform.includes(axis));
  const [weighted, weights] = [new Float64Array(voxels), new Float64Array(voxels)];
  for (const along of varying.length > 0 ? varying : [(normal + 1) % 3]) {
    const across = 3 - normal - along;
    const stride = stridesOf(shape)[along];
    const places = uniform.includes(across) ? [0.5] : LINES_IN_FACE;
    const [sums, crossings] = [new Float64Array(voxels), new Uint8Array(voxels)];
    for (const place of places) {
      const offset = [0, 0, 0].with(across, place).with(normal, uniform.includes(normal) ? 0.5 : 0);
      followRows(conductor, division, along, offset, false, (first, means, walls) => {
        for (let bin = 0, voxel = first; bin < means.length; bin++, voxel += stride) {
          sums[voxel] += means[bin];
          crossings[voxel] += walls[bin];
        }
      });
    }
    for (let voxel = 0; voxel < voxels; voxel++) {
      const weight = crossings[voxel] + 1e-9;
      weighted[voxel] += (weight * sums[voxel]) / places.length;
      weights[voxel] += weight;
    }
  }
  for (let voxel = 0; voxel < voxels; voxel++) faces[3 * voxel + normal] = weighted[voxel] / weights[voxel];
}

/** The mean of σ over each low face, at `3 * voxel + axis`. */
export function faceMeans(conductor: ShapeConductor, division: Division): Float32Array {
  const faces = new Float32Array(3 * voxelCount(division.shape));
  for (const normal of [0, 1, 2]) fillFaceMeans(conductor, division, normal, faces);
  return faces;
}

/** The harmonic mean of σ between the centres on the two sides of each low face. Along a uniform axis, `means` are exact. */
export function linkMeans(conductor: ShapeConductor, division: Division, means: Float32Array): Float32Array {
  const faces = means.slice();
  for (const axis of [0, 1, 2].filter((axis) => !division.uniform.includes(axis))) {
    const stride = stridesOf(division.shape)[axis];
    followRows(conductor, division, axis, [0.5, 0.5, 0.5].with(axis, -0.5), true, (first, resistivities) => {
      for (let bin = 0; bin < resistivities.length; bin++)
        faces[3 * (first + bin * stride) + axis] = 1 / resistivities[bin];
    });
  }
  return faces;
}

/** A periodic grid in which every voxel takes part, and the faces that do not conduct are shut. */
export function gridOfFaces(shape: Triple, faces: Float32Array): VoxelGrid {
  const marks = new Uint8Array(faces.length / 3).fill(PORE);
  for (let face = 0; face < faces.length; face++)
    if (faces[face] === 0) marks[Math.floor(face / 3)] |= SHUT << (face % 3);
  return { shape, marks };
}
