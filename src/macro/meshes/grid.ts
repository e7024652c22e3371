import type { BoundaryPiece, FlowCase, Region } from '../../geometry/case/case.js';
import { breaksAlong, holds, placeTolerance, sideHolds, type BoxDomain } from '../../geometry/case/domain.js';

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

/** However thin a region is, it has this share of a square domain's steps across it. */
const LEAST_SHARE = 1 / 8;
/** A mesh knows an edge by its two ends, so a period needs three steps. */
const LEAST_STEPS = 3;

/** A domain that is longer than this many times its breadth gets long elements. */
const LONGEST = 25;

/** Its width over its height. */
const aspectOf = ({ bounds: { low, high } }: BoxDomain): number => (high[0] - low[0]) / (high[1] - low[1]);

/** The resolution at which the domain holds about `steps`² rectangles. */
export function resolutionFor(domain: BoxDomain, steps: number): number {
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

/** Rectangles over a domain of boxes, with a line at the interface and wherever a box or a boundary piece ends. */
export class Grid {
  readonly axes: GridAxis[];
  private readonly pieces: readonly BoundaryPiece[];

  /** `height` is the interface's, and `resolution` the number of steps across the domain's width. */
  constructor(
    flow: FlowCase,
    private readonly domain: BoxDomain,
    private readonly height: number,
    resolution: number,
  ) {
    const { low, high } = domain.bounds;
    this.pieces = flow.boundary;
    const cuts = flow.boundary.flatMap(({ place }) => ('within' in place ? [place.within] : []));
    cuts.push({ low: [low[0], height], high: [high[0], height] });
    const step = (high[0] - low[0]) / resolution;
    const aspect = aspectOf(domain);
    const rise = step * Math.max(1, 1 / (LONGEST * aspect));
    const leastAcross = Math.max(
      LEAST_STEPS,
      (LEAST_SHARE * resolution) / Math.sqrt(Math.min(Math.max(aspect, 1), LONGEST)),
    );
    const thicknessAt = (y: number): number => (y < height ? height - low[1] : high[1] - Math.max(height, low[1]));
    const steps = [
      () => Math.min(step, (high[0] - low[0]) / LEAST_STEPS),
      (y: number) => Math.min(rise, thicknessAt(y) / leastAcross),
    ];
    this.axes = steps.map((stepAt, axis) => cut(breaksAlong(domain, axis, cuts), stepAt, domain.periodic[axis]));
  }

  /** The steps along x, across the bed and across the fluid. */
  stepCounts(): number[] {
    const [columns, rows] = this.axes.map(({ widths }) => widths.length);
    const bedRows = this.axes[1].widths.filter((_, row) => this.centre(0, row)[1] < this.height).length;
    return [columns, bedRows, rows - bedRows];
  }

  centre(column: number, row: number): number[] {
    const [x, y] = this.axes;
    return [x.lines[column] + x.widths[column] / 2, y.lines[row] + y.widths[row] / 2];
  }

  /** Undefined for a rectangle outside the domain. */
  regionOf(column: number, row: number): Region | undefined {
    const centre = this.centre(column, row);
    if (!this.domain.boxes.some((box) => holds(box, centre))) return undefined;
    return centre[1] < this.height ? 'bed' : 'fluid';
  }

  /** The boundary piece at the middle of a face with this outward normal; −1 for a wall. */
  pieceAt(axis: number, sign: number, middle: readonly number[]): number {
    const margin = placeTolerance(this.domain);
    return this.pieces.findIndex(({ place }) => 'within' in place && sideHolds(place, axis, sign, middle, margin));
  }
}
