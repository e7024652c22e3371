// The resolved flow, a law's flow and their difference, on the pixels of one upright plane.
import { boxCorners, boundsOf, holds, intersection, middleOf, sideLengths, type Box } from '../../geometry/box.js';
import type { GridFields } from '../../geometry/grid-fields.js';
import { roughMean, type Mean } from '../../pore/averaging/average.js';
import { turnedPoints, type Window } from '../../pore/averaging/windows.js';
import { bedAt, grainSpacing, porousBedAt, type PoreBed } from '../../pore/bed.js';
import type { ResolvedFlow } from '../../pore/resolved-flow.js';
import { macroMean, pressureOf, type Comparison, type MacroFlow } from './comparison.js';
import type { Plan } from './plan.js';
import { combinations } from '../../base/combinations.js';

/** The pixels from one grain to the next, and the least and the most in a picture. */
const PIXELS = { perGrain: 14, least: 12_000, most: 120_000, longestSide: 900, shortestSide: 40 };
/** Beyond so many cells in a bed's picture, only every second, third, … is averaged. */
const MOST_CELLS = 400;

/** A resolved flow's picture, as the cache keeps it. */
export interface StoredPicture {
  /** For each pixel the velocity, and the pressure less `level`: 32-bit numbers in base 64, and NaN in a grain. */
  pixels: string;
  level: number;
  /** The means over the windows of `cellsInPicture`. */
  cells: Mean[];
}

/** Each has the arrays `pore`, `velocity` (along the picture's two axes, then across it), `pressure` and `bed`. */
export type Pictures = Record<'resolved' | 'law' | 'difference', GridFields>;

/** The picture's grid, and the middle of each of its pixels in the domain. */
function pixelsOf({ flow, y }: Plan): { grid: Omit<GridFields, 'data'>; points: number[][] } {
  const { bounds } = flow.domain;
  const [[left, bottom], lengths] = [bounds.low, sideLengths(bounds)].map((all) => [all[0], all[all.length - 1]]);
  const area = lengths[0] * lengths[1];
  const wanted = area * (PIXELS.perGrain / Math.min(...flow.beds.map(grainSpacing))) ** 2;
  const side = Math.sqrt(area / Math.min(PIXELS.most, Math.max(PIXELS.least, wanted)));
  const [columns, rows] = lengths.map((length) =>
    Math.min(PIXELS.longestSide, Math.max(PIXELS.shortestSide, Math.round(length / side))),
  );
  const [width, height] = [lengths[0] / columns, lengths[1] / rows];
  const points = Array.from({ length: columns * rows }, (_, pixel) => {
    const [x, z] = [left + ((pixel % columns) + 0.5) * width, bottom + (Math.floor(pixel / columns) + 0.5) * height];
    return y === undefined ? [x, z] : [x, y, z];
  });
  return { grid: { shape: [columns, rows, 1], spacing: [width, height, width], origin: [left, bottom, 0] }, points };
}

/** A window of one period, and the part of the picture that takes its mean. */
interface PicturedCell {
  window: Window;
  tile: Box;
}

function cellsOfBed({ flow, y }: Plan, bed: PoreBed): PicturedCell[] {
  const filled = boundsOf(flow.domain.boxes.flatMap((box) => intersection(box, bed.box) ?? []));
  const counts = sideLengths(filled).map((length, axis) => Math.ceil(length / bed.period[axis] - 1e-6));
  const stride = Math.ceil(Math.sqrt((counts[0] * counts[counts.length - 1]) / MOST_CELLS));
  const spans = counts.map((count, axis) => {
    const [low, high, period] = [filled.low[axis], filled.high[axis], bed.period[axis]];
    const around = (middle: number): number[] => {
      const start = Math.max(low, Math.min(high - period, middle - period / 2));
      return [start, Math.min(high, start + period)];
    };
    if (y !== undefined && axis === 1) return y > low && y < high ? [{ tile: [y, y], window: around(y) }] : [];
    return Array.from({ length: Math.ceil(count / stride) }, (_, k) => {
      const tile = [Math.max(low, high - (k + 1) * stride * period), high - k * stride * period];
      return { tile, window: around((tile[0] + tile[1]) / 2) };
    });
  });
  return combinations(spans).map((sides) => {
    const [tile, window] = (['tile', 'window'] as const).map((kind) => ({
      low: sides.map((side) => side[kind][0]),
      high: sides.map((side) => side[kind][1]),
    }));
    return { tile, window: { ...window, weight: 1, grains: bed.grainsPerCell, turn: bed.onMesh?.turn } };
  });
}

/** The cells that the plane cuts, as far as each lies in its own bed. */
function cellsInPicture(plan: Plan): PicturedCell[] {
  const { beds, domain } = plan.flow;
  const isInBed = (bed: PoreBed, window: Window): boolean => {
    const inset = (end: readonly number[]): number[] => end.map((x, k) => x + 1e-6 * (middleOf(window)[k] - x));
    const ends = turnedPoints(window, boxCorners(window).map(inset));
    return ends.every((end) => bedAt(beds, end) === bed && domain.boxes.some((box) => holds(box, end)));
  };
  return beds.flatMap((bed) => cellsOfBed(plan, bed).filter(({ window }) => isInBed(bed, window)));
}

export function storedPicture(plan: Plan, flow: ResolvedFlow): StoredPicture {
  const { points } = pixelsOf(plan);
  const found = points.map((point) => flow.at(point));
  const level = found.find(Boolean)?.pressure ?? 0;
  const size = plan.flow.dimension + 1;
  const values = new Float32Array(size * points.length).fill(NaN);
  found.forEach((there, pixel) => there && values.set([...there.velocity, there.pressure - level], size * pixel));
  const cells = cellsInPicture(plan).map(({ window }) => roughMean(flow, window));
  return { pixels: Buffer.from(values.buffer).toString('base64'), level, cells };
}

function fieldsOf(
  grid: Omit<GridFields, 'data'>,
  rows: (readonly number[] | undefined)[],
  beds: Uint8Array,
): GridFields {
  const velocity = new Float64Array(3 * rows.length);
  rows.forEach(
    (row, pixel) => row && velocity.set(row.length === 3 ? [row[0], row[1]] : [row[0], row[2], row[1]], 3 * pixel),
  );
  const data = [
    { name: 'pore', components: 1, values: Uint8Array.from(rows, (row) => Number(row !== undefined)) },
    { name: 'velocity', components: 3, values: velocity },
    { name: 'pressure', components: 1, values: Float64Array.from(rows, (row) => (row ? pressureOf(row) : 0)) },
    { name: 'bed', components: 1, values: beds },
  ];
  return { ...grid, data };
}

/** In a bed the difference is that of the means over each cell, since no law describes the flow around a single grain. */
export function picturesOf(comparison: Comparison, stored: StoredPicture, solution: MacroFlow): Pictures {
  const { plan } = comparison;
  const { grid, points } = pixelsOf(plan);
  const size = plan.flow.dimension + 1;
  const shift = comparison.pressureShift(solution);
  const raised = (row: readonly number[], by: number): number[] => row.with(-1, pressureOf(row) + by);
  const less = (row: readonly number[], other: readonly number[]): number[] => row.map((value, k) => value - other[k]);

  const values = new Float32Array(new Uint8Array(Buffer.from(stored.pixels, 'base64')).buffer);
  const resolved = points.map((_, pixel) => {
    const row = Array.from(values.subarray(size * pixel, size * (pixel + 1)));
    return Number.isNaN(row[0]) ? undefined : raised(row, stored.level);
  });
  const law = points.map((point) => {
    const there = solution.at(point);
    return there && [...there.velocity, there.pressure + shift];
  });
  const cells = cellsInPicture(plan).map(({ window, tile }, k) => {
    const mean = macroMean(plan, solution, window, stored.cells[k].porosity);
    return { tile, difference: less(raised(mean, shift), stored.cells[k].values) };
  });
  const difference = points.map((point, pixel) => {
    const [ofLaw, ofPores] = [law[pixel], resolved[pixel]];
    const cell = ofLaw && bedAt(plan.flow.beds, point) && cells.find(({ tile }) => holds(tile, point));
    return cell ? cell.difference : ofLaw && ofPores && less(ofLaw, ofPores);
  });
  const beds = [...plan.flow.beds, ...plan.flow.porousBeds];
  const numbers = Uint8Array.from(points, (point) => {
    const bed = porousBedAt(plan.flow, point) ?? bedAt(plan.flow.beds, point, 'range');
    return bed ? 1 + beds.indexOf(bed) : 0;
  });
  const [first, second, third] = [resolved, law, difference].map((rows) => fieldsOf(grid, rows, numbers));
  return { resolved: first, law: second, difference: third };
}
