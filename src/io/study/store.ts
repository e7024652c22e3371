import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { prepareFolder, writeWhole } from '../disk/files.js';
import type { SampledFlow } from './field-grid.js';

export interface Failure {
  cause: string;
  /** Whether the run's input was refused. */
  isBadInput: boolean;
}

/** One run of a study, as `runs/KEY.json` stores it. It has a `result` or a `failure`. */
export interface StoredRun {
  format: 'interstice/study-run';
  version: 1;
  /** As the command would store it, with its input and the program's version. */
  result?: { converged: boolean; warnings: string[]; porosity?: number };
  fields?: SampledFlow;
  failure?: Failure;
  seconds: number;
}

export const RUNS_FOLDER = 'runs';

/** The finished runs of a study. Any number of processes, on any machines, may add to it. */
export class RunStore {
  constructor(readonly folder: string) {}

  prepare(): void {
    prepareFolder(join(this.folder, RUNS_FOLDER));
  }

  pathOf(key: string): string {
    return join(this.folder, RUNS_FOLDER, `${key}.json`);
  }

  /** A file that a power cut has left short counts as missing. */
  read(key: string): StoredRun | undefined {
    if (!existsSync(this.pathOf(key))) return undefined;
    try {
      const stored = JSON.parse(readFileSync(this.pathOf(key), 'utf8')) as StoredRun;
      return stored.format === 'interstice/study-run' && stored.version === 1 ? stored : undefined;
    } catch {
      return undefined;
    }
  }

  write(key: string, run: Omit<StoredRun, 'format' | 'version'>): void {
    writeWhole(this.pathOf(key), [JSON.stringify({ format: 'interstice/study-run', version: 1, ...run }), '\n']);
  }
}
