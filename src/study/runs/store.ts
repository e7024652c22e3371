import { opendirSync, rmSync, statfsSync } from 'node:fs';
import { join } from 'node:path';
import { sweepDrafts } from '../../io/disk/drafts.js';
import { onFile, prepareFolder } from '../../io/disk/files.js';
import { readSealed, writeSealed } from '../../io/disk/sealed.js';
import type { SampledFlow } from '../results/field-grid.js';

export interface Failure {
  cause: string;
  /** Whether the run's input was refused. */
  isBadInput: boolean;
}

/** One run of a study, as `runs/KEY.json` stores it. It has a `result` or a `failure`. */
export interface StoredRun {
  format: 'interstice/study-run';
  version: 1;
  /** The result as the command would store it, with its input and the program's version. */
  result?: { converged: boolean; warnings: string[]; porosity?: number };
  fields?: SampledFlow;
  failure?: Failure;
  seconds: number;
}

const RUNS_FOLDER = 'runs';

/** Linux's numbers for NFS, CIFS, SMB2, FUSE and BeeGFS, whose clients remember that a file was missing. */
const NETWORK_FILE_SYSTEMS = [0x6969, 0xff534d42, 0xfe534d42, 0x65735546, 0x19830326];

/** The finished runs of a study. Any number of processes, on any machines, may add to it. */
export class RunStore {
  constructor(readonly folder: string) {}

  prepare(): void {
    prepareFolder(join(this.folder, RUNS_FOLDER));
    sweepDrafts(join(this.folder, RUNS_FOLDER));
  }

  isOnNetwork(): boolean {
    return NETWORK_FILE_SYSTEMS.includes(onFile(this.folder, 'read it', () => statfsSync(this.folder).type));
  }

  /** Opening the folder makes an NFS client ask the server whether it has changed. */
  refresh(): void {
    const folder = join(this.folder, RUNS_FOLDER);
    onFile(folder, 'read it', () => opendirSync(folder).closeSync());
  }

  /** A damaged run counts as missing. Those of Interstice 0.1 have no checksum. */
  read(key: string): StoredRun | undefined {
    const stored = readSealed(this.pathOf(key), { mayLackChecksum: true }) as StoredRun | undefined;
    return stored?.format === 'interstice/study-run' && stored.version === 1 ? stored : undefined;
  }

  write(key: string, run: Omit<StoredRun, 'format' | 'version'>): void {
    writeSealed(this.pathOf(key), { format: 'interstice/study-run', version: 1, ...run });
  }

  remove(key: string): void {
    onFile(this.pathOf(key), 'remove it', () => rmSync(this.pathOf(key), { force: true }));
  }

  private pathOf(key: string): string {
    return join(this.folder, RUNS_FOLDER, `${key}.json`);
  }
}
