// What a report shows of a scan. It is small, so that it may outlive the values that were read.
import { isInBands } from './bands.js';
import type { Finding } from './findings.js';
import { barsOf, isGrey, type Level } from './histogram.js';
import { offsetFromAxis } from './mask.js';
import type { Scan } from './scan.js';

const BARS = 128;

export interface ScanSummary {
  /** The fraction of the sample with each value or band of values, as pore and as solid. */
  histogram: Record<'pore' | 'solid', Level[]>;
  /** The same after the median filter, if there was one. */
  filtered?: Level[];
  isGrey: boolean;
  /** How many slices the histogram counts, if not all. */
  countedSlices?: number;
  /** The last value that is pore. */
  threshold?: number;
  findings: string[];
  /** If the sample is a round core: whether a point, in cell units, lies within it. */
  isInCore?(point: number[]): boolean;
}

function coreTest({ survey: { mask }, edges = [1, 1, 1], settings: { bin = 1 } }: Scan): ScanSummary['isInCore'] {
  const { cylinder } = mask;
  if (!cylinder) return undefined;
  // The cylinder is in the file's voxels, whose centres are whole numbers.
  const inVoxels = (point: number[]): number[] => point.map((place, axis) => (bin * place) / edges[axis] - 0.5);
  return (point) => Math.hypot(...offsetFromAxis(cylinder, inVoxels(point))) <= cylinder.radius;
}

export function summariseScan(scan: Scan, findings: Finding[]): ScanSummary {
  const { levels, guide, volume } = scan.survey.tally;
  const barsWhere = (isPore: boolean): Level[] =>
    barsOf(
      levels.map((level) => (isInBands(level.low, scan.bands) === isPore ? level : { ...level, fraction: 0 })),
      BARS,
    );
  return {
    histogram: { pore: barsWhere(true), solid: barsWhere(false) },
    filtered: guide && barsOf(guide, BARS / 2),
    isGrey: isGrey(levels),
    countedSlices: volume.picked?.length,
    threshold: scan.threshold?.value,
    findings: findings.map(({ message }) => message),
    isInCore: coreTest(scan),
  };
}
