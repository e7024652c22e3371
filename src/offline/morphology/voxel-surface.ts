// The area of the smooth walls that an image's voxels stand for. A wall with the unit normal n has ‖n‖₁ times its area in
// voxel faces, which is 3/2 on a sphere. So each face counts 1/‖n‖₁, with n from the faces round it: |nₐ| goes as the area
// of those that are normal to axis a. Faces count without their sign, so that the two sides of a thin wall do not cancel.
import { stridesOf } from '../../geometry/pore-image.js';
import { meanOf, total } from '../../linalg/vector.js';
import type { Estimate } from '../coefficients.js';
import type { MeasuredGrid } from './distance.js';
import { evenPicker } from './sampling.js';

/** The mark of what lies outside the sample. A face is a wall if its two marks add up to 1. */
export const OUTSIDE = 2;

const SAMPLES = 8000;
/** In voxels: two Gaussian windows, and where they end. The narrow one gives the value, and the wide one its error. */
const WINDOWS = { narrow: 1.2, wide: 1.8, reach: 4 };
/** Two walls meet in a true edge if both run on flat for this many voxels. On a smooth wall one is a single step. */
const FLAT_RUN = 3;
/**
 * The weights in the error: of the difference between the windows, of the area that they would round off true edges,
 * which goes as what the rounding of flat walls changes, and of the staircase's excess.
 */
const ERROR_WEIGHTS = { windows: 1.5, edges: 1.5, staircase: 0.03 };
/** By dimension: the relative error from the shift of curved walls, over the staircase's excess times the walls per volume. */
const SHIFT_WEIGHTS: Record<number, number> = { 2: 0.5, 3: 0.12 };
const MARGIN = WINDOWS.reach + FLAT_RUN + 1;
const SIDE = 2 * MARGIN + 1;
const STEPS = [1, SIDE, SIDE * SIDE];
const CENTRE = MARGIN * (1 + SIDE + SIDE * SIDE);

/** Visits each low face that is a wall. */
function forEachWall(
  { shape, marks, dimension, isPeriodic }: MeasuredGrid,
  visit: (voxel: number, axis: number) => void,
): void {
  for (let axis = 0; axis < dimension; axis++) {
    const stride = stridesOf(shape)[axis];
    const length = stride * shape[axis];
    for (let block = 0; block < marks.length; block += length) {
      for (let voxel = block; isPeriodic && voxel < block + stride; voxel++)
        if (marks[voxel] + marks[voxel + length - stride] === 1) visit(voxel, axis);
      for (let voxel = block + stride; voxel < block + length; voxel++)
        if (marks[voxel] + marks[voxel - stride] === 1) visit(voxel, axis);
    }
  }
}

/** A face near the one in hand, which is the low face of a voxel in the box round that. */
interface NearFace {
  at: number;
  axis: number;
  narrow: number;
  wide: number;
}

/** For a face that is normal to `normal`, those within reach, with their areas as each window weighs them. */
function facesRound(normal: number, dimension: number, areas: number[]): NearFace[] {
  const { reach } = WINDOWS;
  const weight = (square: number, width: number): number =>
    Math.exp(-square / (2 * width ** 2)) - Math.exp(-(reach ** 2) / (2 * width ** 2));
  const faces: NearFace[] = [];
  for (let at = 0; at < SIDE ** 3; at++) {
    const place = STEPS.map((step) => (Math.floor(at / step) % SIDE) - MARGIN);
    for (let axis = 0; axis < dimension && (dimension === 3 || place[2] === 0); axis++) {
      const square = place.reduce(
        (sum, part, k) => sum + (part + (Number(k === normal) - Number(k === axis)) / 2) ** 2,
        0,
      );
      if (square >= reach ** 2) continue;
      const [narrow, wide] = [WINDOWS.narrow, WINDOWS.wide].map((width) => areas[axis] * weight(square, width));
      faces.push({ at, axis, narrow, wide });
    }
  }
  return faces;
}

/** Copies the marks round a voxel into `box`. */
function copyBox({ shape, marks, dimension, isPeriodic }: MeasuredGrid, voxel: number, box: Uint8Array): void {
  const [xs, ys, zs] = stridesOf(shape).map((stride, axis) => {
    const [count, offsets] = [shape[axis], new Array<number>(SIDE).fill(-1)];
    for (let k = 0, place = (Math.floor(voxel / stride) % count) - MARGIN; k < SIDE; k++, place++) {
      if ((isPeriodic && axis < dimension) || (place >= 0 && place < count))
        offsets[k] = stride * (((place % count) + count) % count);
    }
    return offsets;
  });
  box.fill(OUTSIDE);
  for (let k = 0; k < SIDE; k++) {
    for (let j = 0; j < SIDE && zs[k] >= 0; j++) {
      const [source, target] = [ys[j] + zs[k], SIDE * (j + SIDE * k)];
      for (let i = 0; i < SIDE && ys[j] >= 0; i++) if (xs[i] >= 0) box[target + i] = marks[source + xs[i]];
    }
  }
}

/** Whether a wall's face lies in a run of `FLAT_RUN` like ones along another axis. */
function runsFlat(box: Uint8Array, at: number, normal: number, along: number): boolean {
  let run = 1;
  for (let step = -STEPS[along]; step <= STEPS[along]; step += 2 * STEPS[along]) {
    for (let next = at + step; run < FLAT_RUN; next += step, run++)
      if (box[next] !== box[at] || box[next - STEPS[normal]] !== box[at - STEPS[normal]]) break;
  }
  return run === FLAT_RUN;
}

/** 1/‖n‖₁ at the central face of a box: by the narrow window, by the wide one, and by the narrow one with its edges rounded. */
function smoothFractions(box: Uint8Array, normal: number, faces: NearFace[]): number[] {
  const isFlat = [0, 1, 2].map((along) => along !== normal && runsFlat(box, CENTRE, normal, along));
  const [narrow, wide, rounded] = [0, 1, 2].map(() => [0, 0, 0]);
  for (const face of faces) {
    const { at, axis } = face;
    if (box[at] + box[at - STEPS[axis]] !== 1) continue;
    rounded[axis] += face.narrow;
    if (isFlat[axis] && runsFlat(box, at, axis, normal)) continue;
    narrow[axis] += face.narrow;
    wide[axis] += face.wide;
  }
  return [narrow, wide, rounded].map(([x, y, z]) => Math.hypot(x, y, z) / (x + y + z));
}

/**
 * A chord that is shorter than a voxel may fall between two centres. In the wedges where grains meet, short chords of all
 * lengths are alike in number, and the faces that are missed are as many as the runs of one voxel, or of two. A slit of one
 * width has only one of those. `runs` has the area before such runs, for each phase and then for each length.
 */
function missedArea(runs: number[][]): number {
  return total(runs.map(([ofOne, ofTwo]) => Math.min(ofOne, ofTwo)));
}

/** The wall area, over the volume of one voxel. `lesserPhase` counts the voxels of the pores or the solid, whichever are fewer. */
export function wallAreaOf(grid: MeasuredGrid, lesserPhase: number): Estimate {
  const { dimension, edges, shape, isPeriodic } = grid;
  const areas = edges.map((edge) => 1 / edge);
  const counts = [0, 0, 0];
  forEachWall(grid, (_, axis) => counts[axis]++);
  const count = counts[0] + counts[1] + counts[2];
  if (count === 0) return { value: 0, error: 0 };

  const near = areas.slice(0, dimension).map((_, normal) => facesRound(normal, dimension, areas));
  const [box, isPicked] = [new Uint8Array(SIDE ** 3), evenPicker(count, SAMPLES)];
  const samples: number[][] = [];
  const runs = [0, 1].map(() => [0, 0]);
  forEachWall(grid, (voxel, axis) => {
    if (!isPicked()) return;
    copyBox(grid, voxel, box);
    const end = [1, 2].findIndex((length) => box[CENTRE + length * STEPS[axis]] + box[CENTRE] === 1);
    if (end >= 0) runs[box[CENTRE]][end] += areas[axis];
    samples.push([...smoothFractions(box, axis, near[axis]), 1].map((fraction) => fraction * areas[axis]));
  });
  const [value, wide, rounded, staircase] = [0, 1, 2, 3].map((k) => count * meanOf(samples.map((sample) => sample[k])));
  const variance = meanOf(samples.map(([area]) => (count * area - value) ** 2));
  const sampling = 3 * Math.sqrt(variance * (1 / samples.length - 1 / count));
  // The faces on the sides of the sample are not seen. They would be about this many of those across each axis.
  const unseen = isPeriodic
    ? 0
    : counts.reduce((sum, faces, axis) => sum + (faces && (faces * areas[axis]) / shape[axis]), 0);
  const missed = (((missedArea(runs) * count) / samples.length) * value) / staircase;
  const error = Math.hypot(
    missed,
    ERROR_WEIGHTS.windows * (value - wide),
    ERROR_WEIGHTS.edges * (value - rounded),
    ERROR_WEIGHTS.staircase * (staircase - value),
    (SHIFT_WEIGHTS[dimension] * (staircase - value) * value * Math.max(...edges)) / lesserPhase,
    sampling,
    (unseen * value) / staircase,
  );
  return { value: value + missed, error };
}
