import type { BoundaryPiece, FlowCase, Region } from '../../model/case.js';
import { breaksAlong, placeTolerance, sideHolds, type BoxDomain } from '../../model/domain.js';
import { holds } from '../../geometry/box.js';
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

/** By dimension: what a grid's cells are called, and the most points that it may have, counting those within elements. */
export const GRID_CELLS: Record<number, string> = { 2: 'rectangles', 3: 'boxes' };
export const MAX_POINTS: Record<number, number> = { 2: 2.5e6, 3: 2.5e5 };

/** However thin a region is, it has this share of a square domain's steps across it. */
const LEAST_SHARE = 1 / 8;
/** A mesh knows an edge by its two ends, so a period needs three steps. */
const LEAST_STEPS = 3;

/** A domain that is longer than this many times its breadth gets long elements. */
const LONGEST = 25;

/** Its width over its height. */
const aspectOf = ({ bounds: { low, high } }: BoxDomain): number => (high[0] - low[0]) / (high[1] - low[1]);

/** A cube with this many times n^⅔ steps a side is about as much work as a square with n. */
const STEPS_IN_SPACE = 0.575;
/** As `LEAST_SHARE` and `LONGEST`, in 3D. */
const IN_SPACE = { leastShare: 1 / 3, longest: 4 };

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

function cut(breaks: number[], stepAt: (place: number) => number, periodic: boolean): GridAxis {
  const axis: GridAxis = { lines: [breaks[0]], widths: [], stretches: [], periodic };
  breaks.slice(1).forEach((end, k) => {
    const length = end - breaks[k];
    const stretch = {
      first: axis.widths.length,
      count: Math.max(1, Math.ceil(length / stepAt(end - length / 2) - 1e-6)),
    };
    for (let step = 1; step <= stretch.count; step++) {
      axis.lines.push(step === stretch.count ? end : breaks[k] + (length * step) / stretch.count);
      axis.widths.push(length / stretch.count);
      axis.stretches.push(stretch);
    }
  });
  return axis;
}

/** For each axis, the longest step at a place along it. */
type Steps = ((place: number) => number)[];

function thicknessAt({ bounds: { low, high } }: BoxDomain, height: number, place: number): number {
  const up = low.length - 1;
  return place < height ? height - low[up] : high[up] - Math.max(height, low[up]);
}

function stepsInPlane(domain: BoxDomain, height: number, resolution: number): Steps {
  const width = domain.bounds.high[0] - domain.bounds.low[0];
  const step = width / resolution;
  const aspect = aspectOf(domain);
  const rise = step * Math.max(1, 1 / (LONGEST * aspect));
  const leastAcross = Math.max(
    LEAST_STEPS,
    (LEAST_SHARE * resolution) / Math.sqrt(Math.min(Math.max(aspect, 1), LONGEST)),
  );
  return [
    () => Math.min(step, width / LEAST_STEPS),
    (y) => Math.min(rise, thicknessAt(domain, height, y) / leastAcross),
  ];
}

function stepsInSpace(domain: BoxDomain, height: number, resolution: number): Steps {
  const { low, high } = domain.bounds;
  const step = (high[0] - low[0]) / resolution;
  return domain.periodic.map((repeats, axis) => {
    const length = high[axis] - low[axis];
    const leastAcross = Math.max(
      repeats ? LEAST_STEPS : 2,
      (IN_SPACE.leastShare * resolution) / Math.max(1, elongationOf(domain)),
    );
    const usual = Math.max(step, length / (IN_SPACE.longest * resolution));
    return (place) => Math.min(usual, (axis === 2 ? thicknessAt(domain, height, place) : length) / leastAcross);
  });
}

/** Rectangles, or in 3D boxes, over a domain of boxes, with a line at the interface and wherever a box or a boundary piece ends. */
export class Grid {
  readonly axes: GridAxis[];
  private readonly pieces: readonly BoundaryPiece[];

  /** `height` is the interface's, and `resolution` the number of steps across the domain's width. */
  constructor(
    flowCase: FlowCase,
    private readonly domain: BoxDomain,
    private readonly height: number,
    resolution: number,
  ) {
    const { low, high } = domain.bounds;
    this.pieces = flowCase.boundary;
    const cuts = flowCase.boundary.flatMap(({ place }) => ('within' in place ? [place.within] : []));
    cuts.push({ low: low.with(-1, height), high: high.with(-1, height) });
    const steps = (flowCase.dimension === 3 ? stepsInSpace : stepsInPlane)(domain, height, resolution);
    this.axes = steps.map((stepAt, axis) => cut(breaksAlong(domain, axis, cuts), stepAt, domain.periodic[axis]));
  }

  /** Its rectangles, with those outside the domain. */
  get size(): number {
    return this.axes.reduce((product, { widths }) => product * widths.length, 1);
  }

  /** The steps along x, across the bed, across the fluid, and in 3D along y. */
  stepCounts(): number[] {
    const [columns, ...others] = this.axes.map(({ widths }) => widths.length);
    const { lines, widths } = this.axes[others.length];
    const bedRows = widths.filter((width, row) => lines[row] + width / 2 < this.height).length;
    return [columns, bedRows, widths.length - bedRows, ...others.slice(0, -1)];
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

  /** For each axis, the fewest steps across any of the domain's boxes, or up through the region. */
  narrowestSteps(region: Region): number[] {
    const [, bedRows, fluidRows] = this.stepCounts();
    const fewest = this.axes.map(({ lines }, axis) =>
      Math.min(
        ...this.domain.boxes.map(({ low, high }) => lines.filter((at) => at > low[axis] && at <= high[axis]).length),
      ),
    );
    return fewest.with(-1, Math.min(fewest[fewest.length - 1], region === 'bed' ? bedRows : fluidRows));
  }

  /** `steps` has one number for each axis. */
  centre(...steps: number[]): number[] {
    return this.axes.map(({ lines, widths }, axis) => lines[steps[axis]] + widths[steps[axis]] / 2);
  }

  /** Undefined for a rectangle outside the domain. */
  regionOf(...steps: number[]): Region | undefined {
    const centre = this.centre(...steps);
    if (!this.domain.boxes.some((box) => holds(box, centre))) return undefined;
    return centre[centre.length - 1] < this.height ? 'bed' : 'fluid';
  }

  /** The boundary piece at the middle of a face with this outward normal; −1 for a wall. */
  pieceAt(axis: number, sign: number, middle: readonly number[]): number {
    const margin = placeTolerance(this.domain);
    return this.pieces.findIndex(({ place }) => 'within' in place && sideHolds(place, axis, sign, middle, margin));
  }
}
