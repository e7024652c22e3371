import type { BoundaryPiece, FlowCase, Region } from '../../model/case.js';
import { breaksAlong, placeTolerance, sideHolds, type BoxDomain } from '../../model/domain.js';
import { stepAt } from '../../model/gridded.js';
import { holds, volumeOf, type Box } from '../../geometry/box.js';
import { total } from '../../linalg/vector.js';

/** A stretch between two places where something changes, cut into equal steps. */
export interface Stretch {
  first: number;
  count: number;
}

export interface GridAxis {
  lines: number[];
  /** For each step, its width and its stretch. */
  widths: number[];
  stretches: Stretch[];
  periodic: boolean;
}

/** By dimension: what a grid's cells are called, and the most that it may have. */
export const GRID_CELLS: Record<number, string> = { 2: 'rectangles', 3: 'boxes' };
export const MAX_GRID_CELLS: Record<number, number> = { 2: 2.5e6, 3: 7e5 };

/** However thin a layer is, it has this fraction of a square domain's steps across it. */
const LEAST_FRACTION = 1 / 8;
/** A mesh knows an edge by its two ends, so a period needs three steps. */
const LEAST_STEPS = 3;

/** Where more layers than this lie along an axis, each has a third of those steps. */
const MANY_LAYERS = 6;

/** A domain that is longer than this many times its breadth gets long elements. */
const LONGEST = 25;

/** Its width over its height. */
const aspectOf = ({ bounds: { low, high } }: BoxDomain): number => (high[0] - low[0]) / (high[1] - low[1]);

/** A cube with this many times n^⅔ steps a side is about as much work as a square with n. */
const STEPS_IN_SPACE = 0.575;
/** As `LEAST_FRACTION` and `LONGEST`, in 3D. */
const IN_SPACE = { leastFraction: 1 / 3, longest: 4 };

/** A 3D domain's steps along x, over those of a cube that holds as many boxes. */
function elongationOf({ bounds: { low, high } }: BoxDomain): number {
  const aspectTo = (axis: number): number =>
    Math.min(Math.max((high[0] - low[0]) / (high[axis] - low[axis]), 1 / IN_SPACE.longest), IN_SPACE.longest);
  return Math.cbrt(aspectTo(1) * aspectTo(2));
}

/** The resolution at which the domain holds about `steps`² rectangles; in 3D, one that is as much work. */
export function resolutionFor(domain: BoxDomain, steps: number): number {
  if (domain.periodic.length === 3) return Math.round(STEPS_IN_SPACE * steps ** (2 / 3) * elongationOf(domain));
  return Math.round(steps * Math.sqrt(Math.min(Math.max(aspectOf(domain), 1 / LONGEST), LONGEST)));
}

function cut(breaks: number[], longestAt: (place: number) => number, periodic: boolean): GridAxis {
  const axis: GridAxis = { lines: [breaks[0]], widths: [], stretches: [], periodic };
  breaks.slice(1).forEach((end, k) => {
    const length = end - breaks[k];
    const stretch = {
      first: axis.widths.length,
      count: Math.max(1, Math.ceil(length / longestAt(end - length / 2) - 1e-6)),
    };
    for (let step = 1; step <= stretch.count; step++) {
      axis.lines.push(step === stretch.count ? end : breaks[k] + (length * step) / stretch.count);
      axis.widths.push(length / stretch.count);
      axis.stretches.push(stretch);
    }
  });
  return axis;
}

/** The longest step along an axis, and the fewest across one of its layers. */
interface Spacing {
  longest: number;
  fewest: number;
}

function spacingInPlane(domain: BoxDomain, layers: number[][], resolution: number): Spacing[] {
  const step = (domain.bounds.high[0] - domain.bounds.low[0]) / resolution;
  const aspect = aspectOf(domain);
  const across = (LEAST_FRACTION * resolution) / Math.sqrt(Math.min(Math.max(aspect, 1), LONGEST));
  const fewest = Math.max(LEAST_STEPS, across);
  return [
    { longest: step, fewest: layers[0].length > 2 ? fewest : LEAST_STEPS },
    { longest: step * Math.max(1, 1 / (LONGEST * aspect)), fewest },
  ];
}

function spacingInSpace(domain: BoxDomain, resolution: number): Spacing[] {
  const { low, high } = domain.bounds;
  const step = (high[0] - low[0]) / resolution;
  const across = (IN_SPACE.leastFraction * resolution) / Math.max(1, elongationOf(domain));
  return domain.periodic.map((repeats, axis) => ({
    longest: Math.max(step, (high[axis] - low[axis]) / (IN_SPACE.longest * resolution)),
    fewest: Math.max(repeats ? LEAST_STEPS : 2, across),
  }));
}

/** Rectangles, or in 3D boxes, over a domain of boxes, with a line wherever a box, a bed or a boundary piece ends. */
export class Grid {
  readonly axes: GridAxis[];
  private readonly pieces: readonly BoundaryPiece[];
  /** For each axis, where the beds cut the domain's bounds into layers. */
  private readonly layers: number[][];
  private readonly smallestFirst: number[];

  /**
   * `beds` are what each bed fills, and `resolution` is the number of steps across the domain's width. `extraLines` are further
   * places along each axis that need a line.
   */
  constructor(
    { boundary, dimension }: FlowCase,
    private readonly domain: BoxDomain,
    private readonly beds: readonly Box[],
    resolution: number,
    extraLines: readonly (readonly number[])[] = [],
  ) {
    this.pieces = boundary;
    this.smallestFirst = [...beds.keys()].sort((a, b) => volumeOf(beds[a]) - volumeOf(beds[b]));
    this.layers = domain.periodic.map((_, axis) => breaksAlong({ ...domain, boxes: [domain.bounds] }, axis, beds));
    const cuts = [...boundary.flatMap(({ place }) => ('within' in place ? [place.within] : [])), ...beds];
    const spacings =
      dimension === 3 ? spacingInSpace(domain, resolution) : spacingInPlane(domain, this.layers, resolution);
    this.axes = spacings.map(({ longest, fewest }, axis) => {
      const ends = this.layers[axis];
      const across = ends.length - 1 > MANY_LAYERS ? Math.max(1, Math.round(fewest / 3)) : fewest;
      function longestAt(place: number): number {
        const layer = stepAt(ends, place);
        return Math.min(longest, (ends[layer + 1] - ends[layer]) / across);
      }
      const beyondLines = (extraLines.at(axis) ?? []).map((line) => ({
        ...domain.bounds,
        low: domain.bounds.low.with(axis, line),
      }));
      return cut(breaksAlong(domain, axis, [...cuts, ...beyondLines]), longestAt, domain.periodic[axis]);
    });
  }

  /** Its rectangles, with those outside the domain. */
  get size(): number {
    return this.axes.reduce((product, { widths }) => product * widths.length, 1);
  }

  /** For each axis, the widths of the steps that lie within a box. */
  private widthsWithin({ low, high }: Box): number[][] {
    return this.axes.map(({ lines, widths }, axis) =>
      widths.filter((width, step) => lines[step] + width / 2 > low[axis] && lines[step] + width / 2 < high[axis]),
    );
  }

  /** For each axis, the widths of the steps across a bed. */
  widthsIn(bed: number): number[][] {
    return this.widthsWithin(this.beds[bed]);
  }

  /** For each axis, the number of steps across each layer. */
  stepCounts(): number[][] {
    return this.axes.map(({ lines, widths }, axis) => {
      const counts = this.layers[axis].slice(1).map(() => 0);
      widths.forEach((width, step) => counts[stepAt(this.layers[axis], lines[step] + width / 2)]++);
      return counts;
    });
  }

  /** How many rectangles a region has, found without visiting each. */
  countIn(region: Region): number {
    const blocks = this.axes.reduce<Stretch[][]>(
      (partial, { stretches }) => [...new Set(stretches)].flatMap((next) => partial.map((block) => [...block, next])),
      [[]],
    );
    const inside = blocks.filter((block) => this.regionOf(...block.map(({ first }) => first)) === region);
    return total(inside.map((block) => block.reduce((product, { count }) => product * count, 1)));
  }

  /** For each axis, the fewest steps across any of the domain's boxes or of the beds. The fluid gives way to the beds. */
  narrowestSteps(region: Region): number[] {
    const countsIn = (box: Box): number[] => this.widthsWithin(box).map(({ length }) => length);
    const parts = [...this.domain.boxes, ...(region === 'bed' ? this.beds : [])].map(countsIn);
    return this.stepCounts().map((layers, axis) => {
      const isFluid = (layer: number): boolean =>
        this.beds.every(({ low, high }) => {
          const middle = (this.layers[axis][layer] + this.layers[axis][layer + 1]) / 2;
          return middle < low[axis] || middle > high[axis];
        });
      const clear = region === 'fluid' ? layers.filter((_, layer) => isFluid(layer)) : [];
      return Math.min(...parts.map((counts) => counts[axis]), ...clear);
    });
  }

  /** `steps` has one number for each axis. */
  centre(...steps: number[]): number[] {
    return this.axes.map(({ lines, widths }, axis) => lines[steps[axis]] + widths[steps[axis]] / 2);
  }

  /** Undefined for a rectangle outside the domain. */
  regionOf(...steps: number[]): Region | undefined {
    const centre = this.centre(...steps);
    if (!this.domain.boxes.some((box) => holds(box, centre))) return undefined;
    return this.bedOf(...steps) === undefined ? 'fluid' : 'bed';
  }

  /** The number of the innermost bed that holds a rectangle. */
  bedOf(...steps: number[]): number | undefined {
    const centre = this.centre(...steps);
    return this.smallestFirst.find((bed) => holds(this.beds[bed], centre));
  }

  /** The boundary piece at the middle of a face with this outward normal; −1 for a wall. */
  pieceAt(axis: number, sign: number, middle: readonly number[]): number {
    const margin = placeTolerance(this.domain);
    return this.pieces.findIndex(({ place }) => 'within' in place && sideHolds(place, axis, sign, middle, margin));
  }
}
