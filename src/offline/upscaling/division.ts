// The finer grid on which a flow is solved: whole slices of cells are cut, most finely at the faces where K jumps.
import { total } from '../../linalg/vector.js';
import { pickCells, type PermeabilityGrid } from './grid.js';

/** A part of a slice of the given cells. */
interface Part {
  /** The index of that slice. */
  slice: number;
  width: number;
  /** Whether it touches the slice's low face, and its high one. */
  atLow: boolean;
  atHigh: boolean;
}

/** The parts along each axis, in order. */
export type Division = Part[][];

/** The parts that are cut in one step hold this fraction of the indicators (Dörfler, 1996). */
const MARKED_FRACTION = 0.8;
/** The fraction of a part that is cut off at a face, since the flow is singular at the edges of cells. */
const AT_FACE = { whole: 0.15, end: 0.25 };
/** A thinner part, relative to the grid's length, would leave no digits in a difference of pressures. */
const THINNEST = 1e-11;

export const undivided = ({ widths }: PermeabilityGrid): Division =>
  widths.map((along) => along.map((width, slice) => ({ slice, width, atLow: true, atHigh: true })));

export const partCount = (division: Division): number => division.reduce((count, { length }) => count * length, 1);

export const dividedGrid = (grid: PermeabilityGrid, division: Division): PermeabilityGrid =>
  pickCells(
    grid,
    division.map((along) => along.map(({ slice }) => slice)),
    division.map((along) => along.map(({ width }) => width)),
  );

function cut({ slice, width, atLow, atHigh }: Part): Part[] {
  const { whole, end } = AT_FACE;
  const first = atLow ? end : atHigh ? 1 - end : 0.5;
  const fractions = atLow && atHigh ? [whole, 1 - 2 * whole, whole] : [first, 1 - first];
  return fractions.map((fraction, k) => ({
    slice,
    width: fraction * width,
    atLow: atLow && k === 0,
    atHigh: atHigh && k === fractions.length - 1,
  }));
}

/** Cuts the parts that gain most for the cells that they add, as far as `mostCells` allows. */
export function refinedDivision(division: Division, indicators: Float64Array[], mostCells: number): Division {
  const candidates = division.flatMap((along, axis) => {
    const thinnest = THINNEST * total(along.map(({ width }) => width));
    return along
      .map((part, index) => ({ part, axis, indicator: indicators[axis][index], added: cut(part).length - 1 }))
      .filter(({ part, indicator }) => along.length > 1 && indicator > 0 && part.width > thinnest);
  });
  const gain = ({ axis, indicator, added }: (typeof candidates)[number]): number =>
    (indicator * division[axis].length) / added;
  const counts = division.map(({ length }) => length);
  const marked = new Set<Part>();
  let wanted = MARKED_FRACTION * total(candidates.map(({ indicator }) => indicator));
  for (const { part, axis, indicator, added } of candidates.sort((a, b) => gain(b) - gain(a))) {
    counts[axis] += added;
    if (wanted <= 0 || counts[0] * counts[1] * counts[2] > mostCells) break;
    marked.add(part);
    wanted -= indicator;
  }
  return division.map((along) => along.flatMap((part) => (marked.has(part) ? cut(part) : part)));
}
