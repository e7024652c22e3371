import type { Program } from '../io/disk/result-file.js';
import type { CellSettings } from '../input/cell/settings.js';
import type { Advice, Inspection } from './inspect.js';

/** The result of `interstice inspect`. */
export interface InspectionResult extends Omit<Inspection, 'advice'> {
  format: 'interstice/inspection-result';
  version: 1;
  /** Each with the command that has its options, for a POSIX shell. */
  advice: (Advice & {
    /** The `interstice cell` command with those options. */
    command: string;
  })[];
  /** The names of the pictures that were written. */
  pictures: string[];
  input: { file: string; options: CellSettings };
  program: Program;
}
