// What lies outside the sample: some values, or all beyond a cylinder.
import { InputError } from '../base/errors.js';
import { option } from '../base/option-names.js';
import { axesIn } from '../geometry/grid-fields.js';
import { sizesOfBox, spreadOver, wholeBox, type Range, type Triple } from '../geometry/pore-image.js';
import type { SampleKind } from '../io/images/samples.js';
import { isInBands, parseBands, type Band } from './bands.js';
import { placeOf, shapeOfVolume, valueReader, type HeldVolume, type Volume } from './volume.js';

/** A round core, which may lean a little. Lengths are in voxels of the whole image, whose centres are whole numbers. */
export interface Cylinder {
  axis: number;
  /** The voxel's edges along the other two axes, over the longer of them. That one is the unit of length in a section. */
  edges: number[];
  /** The centre along the other two axes, where the core's axis has the place 0. */
  centre: number[];
  /** How far the centre moves with each slice. */
  lean: number[];
  radius: number;
}

export interface Mask {
  values: Band[];
  hasNaN: boolean;
  cylinder?: Cylinder;
}

/** The mask that an option asks for. Its cylinder is still to be found. */
export function parseMask(choice: unknown, kind: SampleKind): Mask & { wantsCylinder: boolean } {
  const parts = choice === undefined ? [] : String(choice).split(',');
  const words = parts.map((part) => part.trim().toLowerCase());
  const listed = words.filter((word) => word !== 'cylinder' && word !== 'nan');
  const values = listed.length > 0 ? parseBands(listed.join(), kind) : [];
  if (!values) {
    throw new InputError(
      `${option('mask')} is "${String(choice)}", but must be cylinder, or values like 0, or 0..9, or nan.`,
    );
  }
  return { values, hasNaN: words.includes('nan'), wantsCylinder: words.includes('cylinder') };
}

export function isMasked(value: number, { values, hasNaN }: Mask): boolean {
  return isInBands(value, values) || (hasNaN && Number.isNaN(value));
}

/** From the cylinder's axis to a point, within the section through that point. */
export function offsetFromAxis({ axis, edges, centre, lean }: Cylinder, point: number[]): number[] {
  return axesIn(axis).map((other, k) => edges[k] * point[other] - centre[k] - lean[k] * point[axis]);
}

/** The part within the cylinder of a line of `length` voxels, which runs from `start` along an axis. */
function chordOf(cylinder: Cylinder, start: number[], along: number, length: number): Range {
  // The offset is linear along the line, so |offset + t step|² ≤ radius² is a quadratic inequality in t.
  const offset = offsetFromAxis(cylinder, start);
  const step = offsetFromAxis(cylinder, start.with(along, start[along] + 1)).map((next, k) => next - offset[k]);
  const a = step[0] ** 2 + step[1] ** 2;
  const b = offset[0] * step[0] + offset[1] * step[1];
  const c = offset[0] ** 2 + offset[1] ** 2 - cylinder.radius ** 2;
  if (a === 0) return [0, c <= 0 ? length : 0];
  if (b * b < a * c) return [0, 0];
  const root = Math.sqrt(b * b - a * c);
  const clamp = (t: number): number => Math.max(0, Math.min(length, t));
  return [clamp(Math.ceil((-b - root) / a)), clamp(Math.floor((-b + root) / a) + 1)];
}

/** Visits the stretches of a stored slice that lie within a cylinder; without one, the whole slice. */
export function forEachStretchWithin(
  cylinder: Cylinder | undefined,
  volume: Volume,
  slice: number,
  visit: (from: number, to: number) => void,
): void {
  const { size, axes } = volume;
  if (!cylinder) return visit(0, size[0] * size[1]);
  for (let row = 0; row < size[1]; row++) {
    const start = [0, 1, 2].map((axis) => placeOf(volume, axis, [0, row, slice][axes.indexOf(axis)]));
    const [from, to] = chordOf(cylinder, start, axes[0], size[0]);
    if (from < to) visit(row * size[0] + from, row * size[0] + to);
  }
}

/** A face of a box is tested at this many points along each side. */
const FACE_POINTS = 48;
/** A face may have this fraction of masked specks. */
const SPECKS = 0.01;

/** A large box within the sample. The face that lies most outside it moves inwards, until none does. */
export function innerBox(shape: Triple, isOutside: (voxel: number[]) => boolean): Range[] | undefined {
  const box = wholeBox(shape);
  const pointsAlong = ([start, end]: Range): number[] => [start, ...spreadOver([start, end], FACE_POINTS), end - 1];

  function fractionOutside(axis: number, place: number): number {
    const [u, v] = axesIn(axis);
    const [us, vs] = [pointsAlong(box[u]), pointsAlong(box[v])];
    const voxel = [place, place, place];
    let count = 0;
    for (voxel[u] of us) for (voxel[v] of vs) count += Number(isOutside(voxel));
    return count / (us.length * vs.length);
  }

  while (!sizesOfBox(box).includes(0)) {
    const faces = box.flatMap(([start, end], axis) =>
      shape[axis] > 1 ? [fractionOutside(axis, start), fractionOutside(axis, end - 1)] : [0, 0],
    );
    const worst = faces.indexOf(Math.max(...faces));
    if (faces[worst] <= SPECKS) return box;
    box[worst >> 1][worst % 2] += worst % 2 === 0 ? 1 : -1;
  }
  return undefined;
}

/** The `innerBox` of what a mask leaves of a volume, in that volume's voxels. */
export function boxWithinMask(volume: HeldVolume, mask: Mask): Range[] | undefined {
  const valueAt = valueReader(volume);
  const { cylinder } = mask;
  return innerBox(shapeOfVolume(volume), (voxel) => {
    if (isMasked(valueAt(voxel), mask)) return true;
    if (!cylinder) return false;
    const [du, dv] = offsetFromAxis(
      cylinder,
      voxel.map((index, axis) => placeOf(volume, axis, index)),
    );
    return du * du + dv * dv > cylinder.radius ** 2;
  });
}
