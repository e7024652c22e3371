// Where a resolved flow is compared with a macroscale one, and over what it is averaged there. A window in a bed is one
// of its periods, and stays within it. One in the fluid beside a bed is a period along that face, and flat across it.
import { boxCorners, middleOf, sideLengths, volumeOf, type Box } from '../../geometry/box.js';
import { plus, rotate } from '../../geometry/plane/point.js';
import { total } from '../../linalg/vector.js';
import { breaksAlong, domainHolds } from '../../model/domain.js';
import { bedAt, grainSpacing, interfacesOf, type PoreBed } from '../bed.js';
import type { PoreCase } from '../pore-case.js';

export const AVERAGINGS = ['cell', 'volume', 'ensemble', 'none'] as const;
export type Averaging = (typeof AVERAGINGS)[number];

/** A box, which may be flat or a point. */
export interface Window extends Box {
  /** The height that it stands for; among windows all over the domain, times the relative area of its column. */
  weight: number;
  /** About how many grains it spans. */
  grains?: number;
  /** How far a 2D window is turned about its middle, in degrees anticlockwise. */
  turn?: number;
}

/** Points of a window's box, moved to where they lie in the turned window. */
export function turnedPoints(window: Omit<Window, 'weight'>, points: number[][]): number[][] {
  const { turn } = window;
  if (!turn) return points;
  const [x, y] = middleOf(window);
  return points.map((point) => [...plus([x, y], rotate([point[0] - x, point[1] - y], turn))]);
}

/** Points in a row of a bed, and in each stretch of free fluid. */
export interface Density {
  perRow: number;
  inFluid: number;
}

type Geometry = Pick<PoreCase, 'domain' | 'beds'>;

/** Up to this many periods from a bed, the grains leave a ripple in the flow. */
export const RIPPLE_HEIGHT = 1.5;
/** How much the points in the fluid crowd towards a bed. */
const GRADING = 0.7;
/** The irrational steps by which points wander along x and y. */
const WANDER = [(Math.sqrt(5) - 1) / 2, Math.SQRT2 - 1];

/** A part of a vertical line, in one bed or in the fluid. */
interface Stretch {
  ends: [number, number];
  bed?: PoreBed;
}

/** A level or a range of heights. It has a `bed` if it spans a period of that. */
interface Layer extends Stretch {
  weight: number;
}

const between = (from: number, to: number, bed: PoreBed): Layer => ({ ends: [from, to], weight: to - from, bed });

/** Levels that crowd towards each end by its grading. */
function levels([from, to]: number[], count: number, [lower, upper] = [0, 0]): Layer[] {
  const graded = (t: number): number => t - t * (1 - t) * (lower && upper ? lower * (1 - 2 * t) : lower - upper);
  const at = (step: number): number => from + (to - from) * graded(step / count);
  return Array.from({ length: to > from ? count : 0 }, (_, step) => ({
    ends: [at(step + 0.5), at(step + 0.5)],
    weight: at(step + 1) - at(step),
  }));
}

/** Whole rows down from the top. What is left over at the bottom takes the lowest row that fits. */
function rows([bottom, top]: number[], bed: PoreBed): Layer[] {
  const height = bed.period[bed.period.length - 1];
  const count = Math.floor((top - bottom) / height + 1e-9);
  const whole = Array.from({ length: Math.max(0, count) }, (_, row) =>
    between(top - (count - row) * height, top - (count - row - 1) * height, bed),
  );
  const rest = top - bottom - count * height;
  if (top <= bottom || rest < 1e-6 * height) return whole;
  return [{ ...between(bottom, count > 0 ? bottom + height : top, bed), weight: rest }, ...whole];
}

/** What a vertical line passes through, from the bottom up. */
function stretchesAt({ domain, beds }: Geometry, place: readonly number[]): Stretch[] {
  const boxes = beds.map(({ box }) => box);
  const breaks = breaksAlong(domain, place.length, boxes);
  const stretches: Stretch[] = [];
  breaks.slice(1).forEach((to, k) => {
    const bed = bedAt(beds, [...place, (breaks[k] + to) / 2]);
    const last = stretches.at(-1);
    if (last && last.bed === bed) last.ends[1] = to;
    else stretches.push({ ends: [breaks[k], to], bed });
  });
  return stretches;
}

/**
 * The layers that straddle the low (0) or the high (1) face of a bed. They are taken out of the two stretches. Adaptive
 * volumes shrink towards the interface, as in Eggenweiler (2022).
 */
function layersAcross(averaging: Averaging, bed: PoreBed, inside: Stretch, outside: Stretch, end: number): Layer[] {
  const up = bed.period.length - 1;
  const [sign, height] = [2 * end - 1, bed.period[up]];
  // These heights are measured outwards.
  const [rowEdge, crest] = [bed.region, bed.box].map(({ low, high }) => sign * (end ? high : low)[up]);
  const [least, most] = [sign * inside.ends[1 - end], sign * outside.ends[end]];
  const fractions = averaging === 'cell' ? [0] : [-0.5, -0.25, 0, 0.25];
  const edges = [rowEdge - height, ...fractions.map((fraction) => Math.max(rowEdge, crest) + fraction * height)];
  const fitted = edges.map((edge) => sign * Math.min(most, Math.max(least, edge)));
  [inside.ends[end], outside.ends[1 - end]] = [fitted[0], fitted[fractions.length]];
  const rising = fitted.toSorted((a, b) => a - b);
  return rising.slice(1).flatMap((edge, k) => (edge > rising[k] ? between(rising[k], edge, bed) : []));
}

/** From the bottom up. */
function layersAt(geometry: Geometry, place: readonly number[], averaging: Averaging, density: Density): Layer[] {
  const stretches = stretchesAt(geometry, place);
  const isPointwise = averaging === 'none' || averaging === 'ensemble';
  const inBeds = stretches.flatMap((stretch, k) => {
    const { bed, ends } = stretch;
    if (!bed) return [];
    if (isPointwise) return levels(ends, Math.ceil((density.perRow * (ends[1] - ends[0])) / grainSpacing(bed) - 1e-9));
    const straddling = [1, 0].flatMap((end) => {
      const outside: Stretch | undefined = stretches[k + 2 * end - 1];
      const isInterface = outside && !outside.bed && bed.neighbours[place.length][end] === 'fluid';
      return isInterface ? layersAcross(averaging, bed, stretch, outside, end) : [];
    });
    const inner = rows(ends, bed);
    // The first row's mean holds the slip layer, which a sharp interface does not model. It is shown, but does not count.
    const isLeftOut = averaging === 'cell' && inner.length > 0;
    return [...inner, ...straddling.map((layer) => (isLeftOut ? { ...layer, weight: 0 } : layer))];
  });
  const inFluid = stretches.flatMap(({ bed, ends }, k) =>
    bed ? [] : levels(ends, density.inFluid, [k > 0 ? GRADING : 0, k < stretches.length - 1 ? GRADING : 0]),
  );
  return [...inBeds, ...inFluid].sort((a, b) => a.ends[0] + a.ends[1] - b.ends[0] - b.ends[1]);
}

/** Widens a box to one period of a bed along some axes. Near the ends of `limits` it moves in, so that it fits. */
function widened(box: Box, bed: PoreBed, axes: readonly number[], limits: Box): Omit<Window, 'weight'> {
  const [low, high] = [[...box.low], [...box.high]];
  for (const axis of axes) {
    const half = Math.min(bed.period[axis], limits.high[axis] - limits.low[axis]) / 2;
    const middle = Math.min(limits.high[axis] - half, Math.max(limits.low[axis] + half, low[axis]));
    [low[axis], high[axis]] = [middle - half, middle + half];
  }
  const spanned = low.filter((start, axis) => high[axis] > start).length;
  return { low, high, grains: bed.grainsPerCell ** (spanned / low.length) };
}

/** The bed without the first cells behind its upright interfaces, which hold the slip layer, if a cell is left. */
function coreOf({ box, region, period, neighbours }: PoreBed): Box {
  const [low, high] = [[...box.low], [...box.high]];
  neighbours.slice(0, -1).forEach(([before, after], axis) => {
    const from = before === 'fluid' ? region.low[axis] + period[axis] : low[axis];
    const to = after === 'fluid' ? region.high[axis] - period[axis] : high[axis];
    if (to - from > (1 - 1e-9) * period[axis]) [low[axis], high[axis]] = [from, to];
  });
  return { low, high };
}

/** A point of the fluid, widened along the nearest interface if the ripple of its grains reaches the point. */
function windowInFluid(beds: readonly PoreBed[], point: number[]): Omit<Window, 'weight'> {
  let window: Omit<Window, 'weight'> = { low: point, high: point };
  let nearest = RIPPLE_HEIGHT;
  for (const bed of beds) {
    const { low, high } = bed.box;
    for (const { axis, sign } of interfacesOf(bed)) {
      const along = [...point.keys()].toSpliced(axis, 1);
      const periods =
        (sign * (point[axis] - (sign < 0 ? low : high)[axis])) / Math.max(...along.map((k) => bed.period[k]));
      if (periods < 0 || periods >= nearest || along.some((k) => point[k] < low[k] || point[k] > high[k])) continue;
      nearest = periods;
      window = widened({ low: point, high: point }, bed, along, bed.box);
    }
  }
  return window;
}

/**
 * The windows on the vertical line through `place`, which is x or x and y, from the bottom up. `placeOf` may move each
 * of them sideways, as far as the line meets the same beds.
 */
export function windowsAlong(
  geometry: Geometry,
  place: readonly number[],
  averaging: Averaging,
  density: Density,
  placeOf: (layer: number) => readonly number[] = () => place,
): Window[] {
  const isPointwise = averaging === 'none' || averaging === 'ensemble';
  const windows = layersAt(geometry, place, averaging, density).map(({ ends, weight, bed }, layer): Window => {
    const [low, high] = ends.map((height) => [...placeOf(layer), height]);
    if (bed) return { ...widened({ low, high }, bed, [...place.keys()], coreOf(bed)), weight };
    return { ...(isPointwise ? { low, high } : windowInFluid(geometry.beds, low)), weight };
  });
  return windows.filter((window) => boxCorners(window).every((corner) => domainHolds(geometry.domain, corner)));
}

/** Cuts a box at the given places along each axis. */
function partsOf(breaks: readonly (readonly number[])[]): Box[] {
  return breaks.reduce<Box[]>(
    (parts, places) =>
      parts.flatMap(({ low, high }) =>
        places.slice(1).map((end, k) => ({ low: [...low, places[k]], high: [...high, end] })),
      ),
    [{ low: [], high: [] }],
  );
}

/** The ground plan in columns, none of which crosses the edge of a bed. About `count` lie along each of its axes. */
function columnsOf({ domain, beds }: Geometry, count: number): Box[] {
  const boxes = beds.map(({ box }) => box);
  const lengths = sideLengths(domain.bounds).slice(0, -1);
  const breaks = lengths.map((length, axis) => {
    const edges = breaksAlong({ ...domain, boxes: [domain.bounds] }, axis, boxes);
    const inner = edges.slice(1).flatMap((end, k) => {
      const parts = Math.ceil((count * (end - edges[k])) / length - 1e-9);
      return Array.from({ length: parts }, (_, part) => edges[k] + ((end - edges[k]) * (part + 1)) / parts);
    });
    return [edges[0], ...inner];
  });
  return partsOf(breaks);
}

/** Windows all over the domain, in about `columns` columns along each level axis. */
export function windowsOver(geometry: Geometry, averaging: Averaging, density: Density, columns: number): Window[] {
  const all = columnsOf(geometry, columns);
  const meanArea = total(all.map(volumeOf)) / all.length;
  return all.flatMap((column, k) => {
    // Points wander within their column, so that they do not fall in step with the grains.
    const placeOf = (layer: number): number[] =>
      sideLengths(column).map((length, axis) => column.low[axis] + (((layer + k / 2) * WANDER[axis]) % 1) * length);
    const windows = windowsAlong(geometry, middleOf(column), averaging, density, placeOf);
    return windows.map((window) => ({ ...window, weight: (window.weight * volumeOf(column)) / meanArea }));
  });
}
