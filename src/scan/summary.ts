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
  isGrey: boolean;
  /** How many slices the histogram counts, if not all. */
  countedSlices?: number;
  /** The last value that is pore. */
  threshold?: number;
  /** Whether the threshold was applied after a median filter. */
  isDenoised: boolean;
  findings: string[];
  /** If the sample is a round core: how far a point lies beyond it, in cell units. It is negative within. */
  beyondCore?(point: number[]): number;
}

function coreDistance({ survey: { mask }, edges = [1, 1, 1], settings: { bin = 1 } }: Scan): ScanSummary['beyondCore'] {
  const { cylinder } = mask;
  if (!cylinder) return undefined;
  // The cylinder is in the file's voxels, whose centres are whole numbers.
  const inVoxels = (point: number[]): number[] => point.map((place, axis) => (bin * place) / edges[axis] - 0.5);
  return (point) => (Math.hypot(...offsetFromAxis(cylinder, inVoxels(point))) - cylinder.radius) / bin;
}

export function summariseScan(scan: Scan, findings: Finding[]): ScanSummary {
  const { levels, volume } = scan.survey.tally;
  const barsWhere = (isPore: boolean): Level[] =>
    barsOf(
      levels.map((level) => (isInBands(level.low, scan.bands) === isPore ? level : { ...level, fraction: 0 })),
      // Values that come in steps would leave every other bar empty.
      Math.min(BARS, levels.length),
    );
  return {
    histogram: { pore: barsWhere(true), solid: barsWhere(false) },
    isGrey: isGrey(levels),
    countedSlices: volume.picked?.length,
    threshold: scan.threshold?.value,
    isDenoised: scan.settings.denoise ?? false,
    findings: findings.map(({ message }) => message),
    beyondCore: coreDistance(scan),
  };
}
