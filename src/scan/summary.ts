// What a report shows of a scan. It is small, so that it may outlive the values that were read.
// The published declarations reach this file, so it imports none of the readers.
import type { Level } from './bands.js';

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
