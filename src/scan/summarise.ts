// Reduces a scan to what its report shows.
import { isInBands, type Level } from './bands.js';
import type { Finding } from './findings.js';
import { barsOf, isGrey } from './histogram.js';
import { offsetFromAxis } from './mask.js';
import type { Scan } from './scan.js';
import type { ScanSummary } from './summary.js';

const BARS = 128;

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
