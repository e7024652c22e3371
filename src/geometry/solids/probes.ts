// What a lattice of lines shows of a solid that is known only by where lines meet it. The solid lies within its bounds.
import type { Triple } from '../pore-image.js';
import { axesAcross, merged, triple, type Grain, type Span } from './grain.js';

const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;
const PROBE_LINES = 1597;

/** Points on evenly spread lines along `axis` through a box of this size. `count` is a Fibonacci number. */
export function probeLines(size: Triple, axis: number, count = PROBE_LINES): Triple[] {
  const [u, v] = axesAcross(axis);
  const step = Math.round(count / GOLDEN_RATIO);
  return Array.from({ length: count }, (_, line) => {
    const point: Triple = [0, 0, 0];
    point[u] = (size[u] * (line + 0.5)) / count;
    point[v] = (size[v] * (((line * step) % count) + 0.5)) / count;
    return point;
  });
}

export const extentOf = ({ low, high }: Grain): Triple => triple((axis) => high[axis] - low[axis]);

const linesThrough = (grain: Grain, axis: number): Triple[] =>
  probeLines(extentOf(grain), axis).map((point) => triple((k) => grain.low[k] + point[k]));

export const isFound = (grain: Grain): boolean =>
  [0, 1, 2].some((axis) => linesThrough(grain, axis).some((point) => grain.spans(axis, point).length > 0));

/** The height of the highest point: that on the best line, which a compass search then improves. */
export function highestPoint(grain: Grain): number {
  const { low, high } = grain;
  let best = { point: grain.center, height: -Infinity };
  function improves(point: Triple): boolean {
    const height = grain.spans(2, point).reduce((top, [, to]) => Math.max(top, to), -Infinity);
    if (height <= best.height) return false;
    best = { point, height };
    return true;
  }
  for (const point of linesThrough(grain, 2)) if (improves(point) && best.height >= high[2]) return high[2];

  for (let [step, moves] = [1 / Math.sqrt(PROBE_LINES), 0]; step > 1e-9 && moves < 1000; moves++) {
    const { point } = best;
    const moved = (shifts: number[]): Triple =>
      triple((k) => Math.min(high[k], Math.max(low[k], point[k] + step * shifts[k] * (high[k] - low[k]))));
    const neighbours = [-1, 0, 1].flatMap((i) => [-1, 0, 1].map((j) => moved([i, j, 0])));
    if (!neighbours.some(improves)) step /= 2;
  }
  return best.height > low[2] ? best.height : high[2];
}

/** So many of the shortest chords are followed to the parts that they cross. */
const FOLLOWED_CHORDS = 100;
const CENTRING_ROUNDS = 3;

/** The middle one of the three chords through the centre of the part that holds this point. */
function breadthAt(grain: Grain, start: Triple): number {
  const point: Triple = [...start];
  const chords: Triple = [Infinity, Infinity, Infinity];
  for (let round = 0; round < 3 * CENTRING_ROUNDS; round++) {
    const axis = round % 3;
    const span = merged(grain.spans(axis, point), 0).find(([from, to]) => from <= point[axis] && point[axis] <= to);
    if (!span) return Infinity;
    // A part that the bounds cut goes on in the next cell.
    chords[axis] = span[0] > grain.low[axis] && span[1] < grain.high[axis] ? span[1] - span[0] : Infinity;
    point[axis] = (span[0] + span[1]) / 2;
  }
  return chords.toSorted((a, b) => a - b)[1];
}

interface Chord {
  length: number;
  middle: Triple;
}

const knownChords = new WeakMap<Grain, Chord[]>();

/** The solid stretches of the lines, shortest first. Those that the bounds cut are left out. */
function chordsOf(grain: Grain): Chord[] {
  const along = (axis: number, point: Triple): Chord[] =>
    merged(grain.spans(axis, point), 0)
      .filter(([from, to]) => from > grain.low[axis] && to < grain.high[axis])
      .map(([from, to]) => ({ length: to - from, middle: point.with(axis, (from + to) / 2) as Triple }));
  const chords =
    knownChords.get(grain) ??
    [0, 1, 2].flatMap((axis) => linesThrough(grain, axis).flatMap((point) => along(axis, point)));
  knownChords.set(grain, chords);
  return chords.sort((a, b) => a.length - b.length);
}

/** The least width of a grain or a fibre that the lines meet. A sheet counts by its breadth. */
export function leastBreadth(grain: Grain): number {
  const shortest = chordsOf(grain).slice(0, FOLLOWED_CHORDS);
  return Math.min(...extentOf(grain), ...shortest.map(({ middle }) => breadthAt(grain, middle)));
}

/** The thickness of the thin walls: the length that a tenth of the chords fall short of. */
export function wallThickness(grain: Grain): number {
  const chords = chordsOf(grain);
  return chords.at(Math.floor(chords.length / 10))?.length ?? Infinity;
}

/** A solid this near a face of its bounds, as a fraction of them, reaches that face. */
const FACE_CONTACT = 1e-3;

/** For each axis, the fraction of a face of the bounds that is solid on one side and open on the opposite one. */
export function faceMismatches(grain: Grain): Triple {
  return triple((axis) => {
    const margin = FACE_CONTACT * extentOf(grain)[axis];
    const differs = (spans: Span[]): boolean =>
      spans.some(([from]) => from <= grain.low[axis] + margin) !==
      spans.some(([, to]) => to >= grain.high[axis] - margin);
    return linesThrough(grain, axis).filter((point) => differs(grain.spans(axis, point))).length / PROBE_LINES;
  });
}

/** Faces that differ in less than this fraction match. */
export const MATCHING_FACES = 0.02;
