import type { Nested } from '../../results/cell-entries.js';
import type { Program } from '../../io/disk/result-file.js';
import type { FieldGrid } from './field-grid.js';
import type { OutputValue } from './outputs.js';
import type { StudyDescription } from '../plan/schema.js';

export interface StudyRow {
  /** The run's inputs, by the paths of `vary`. Term n of a random field is PATH:n. */
  inputs: Record<string, unknown>;
  /** The outputs by their paths; null if the run gave no result. Whole fields stand in the run's file only. */
  outputs: Record<string, OutputValue>;
  /** The run's own estimate of each output's error, where it has one. */
  errors: Record<string, number>;
  /** A run is `pending` while it waits on a cluster. */
  status: 'converged' | 'unconverged' | 'failed' | 'pending';
  /** Why it failed. */
  cause?: string;
  /** The whole result is in `runs/KEY.json`. */
  key: string;
}

export interface SobolIndices<Value = Nested> {
  /** The fraction of the variance that this input causes alone. */
  first: Value;
  /** The fraction of the variance that it causes with all its interactions. */
  total: Value;
  /** The estimated error of both indices. */
  error: Value;
}

/** For an output that is a list or a field, each value has that shape. Null stands where the runs cannot tell. */
export interface Statistic {
  /** The mean of the output. */
  mean: Nested;
  /** Its variance. */
  variance: Nested;
  /**
   * `mean` and `variance`: the method's error, which for a sample is one standard error. `runs`: the mean of the runs'
   * own errors, which comes on top.
   */
  error: { mean: Nested; variance: Nested; runs: number | null };
  /** How many runs entered. */
  runs: number;
  /** How many runs did not, as they failed or lack this output. */
  leftOut: number;
  /** The Sobol indices of each input, from polynomial chaos. */
  sobol?: Record<string, SobolIndices>;
  /** For chaos and a list or a field, the mean of the indices over the points that vary. */
  averaged?: Record<string, SobolIndices<number | null>>;
  /** For chaos, the fraction of the variance that each two inputs cause only together; for a list or field, averaged. */
  interactions?: { inputs: string[]; share: number | null }[];
}

/** The random runs, or the subvolumes, at one point of the sweep. */
export interface StudyGroup {
  /** The swept values that the runs of this group share. */
  inputs: Record<string, unknown>;
  /** The statistics of each output, over the runs of this group. */
  statistics: Record<string, Statistic>;
}

/** The result of `interstice study`, as `result.json` stores it. */
export interface StudyResult {
  format: 'interstice/study-result';
  version: 1;
  /** Whether every run has converged. It says nothing of a statistic's error. */
  converged: boolean;
  /** How the runs were chosen. `grid` is a sweep with no random inputs. */
  method: 'grid' | 'monte-carlo' | 'sparse-grid' | 'chaos';
  /** How many rows have each status. */
  runs: { total: number; converged: number; unconverged: number; failed: number; pending: number };
  /** One entry for each run. */
  rows: StudyRow[];
  /** The statistics of each output, if some inputs are random and none is swept. */
  statistics?: Record<string, Statistic>;
  /** The statistics at each point of the sweep, or for each size of subvolume. */
  groups?: StudyGroup[];
  /** For subvolumes: by output, the least size from which they all agree, or null if none is shown to. */
  representative?: { inputs: Record<string, unknown>; within: number; sizes: Record<string, number | null> }[];
  /** Where fields are sampled: at the centres of so many rectangles over these ranges, in rows from the bottom up. */
  fields?: FieldGrid;
  warnings: string[];
  input: { file: string | null; study: StudyDescription };
  program: Program;
}
