// What a method of resolving the pores is given.
import type { Case } from '../../input/case/read.js';
import type { PoreCase } from '../../pore/pore-case.js';
import type { PoreSettings } from '../../results/pore.js';
import type { RunOptions } from '../options.js';

export interface PoreOptions extends PoreSettings, RunOptions {
  /** A file in which a lattice keeps its state as it goes, and from which it resumes. */
  checkpoint?: string;
  /** A folder for `result.json`, the report, the fields and the profiles. */
  out?: string;
}

export interface ResolvableCase extends Case {
  flow: PoreCase;
}
