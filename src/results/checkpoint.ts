// The populations of a lattice in an array file, so that a run can go on where it stopped.
import { accessSync, constants, existsSync } from 'node:fs';
import { dirname } from 'node:path';
import { InputError } from '../base/errors.js';
import { option } from '../base/option-names.js';
import type { Checkpoint } from '../pore/lattice/case/refinement.js';
import { MAX_BYTES, readArrayFile, writeArrayFile } from '../io/disk/array-file.js';
import { sweepDrafts } from '../io/disk/drafts.js';
import { onFile } from '../io/disk/files.js';
import { thisProgram, type Program } from '../io/disk/result-file.js';

const FORMAT = 'interstice/checkpoint';
const SECONDS_BETWEEN_SAVES = 10;
const HEADING_BYTES = 4096;

interface Heading {
  format: typeof FORMAT;
  /** Version 1 lacks the checksum. */
  version: 1 | 2;
  /** A hash of all that the flow depends on. */
  input: string;
  resolution: number;
  populations: number;
  program: Program;
}

export interface CheckpointFile extends Checkpoint {
  /** Says so if the last save has failed. The run goes on without it. */
  warnings: string[];
}

function readStored(path: string, input: string): { resolution: number; values: Float64Array } {
  const refusal = (cause: string): InputError =>
    new InputError(`${path}: ${cause}. Remove it, or give ${option('checkpoint')} another file.`);
  const file = readArrayFile<Heading>(path, { format: FORMAT, versions: [1, 2], unchecked: [1] }, refusal);
  if (!file) throw refusal('this is no checkpoint, and it would be overwritten');
  const { heading, data } = file;
  if (heading.input !== input) throw refusal('this is the checkpoint of another case');
  const { resolution, populations } = heading;
  const values = data.length === 8 * populations ? new Float64Array(new Uint8Array(data).buffer) : undefined;
  if (!resolution || !values?.every(Number.isFinite)) throw refusal('it is damaged or cut short');
  return { resolution, values };
}

/** Keeps the finest lattice of a run in a file. The coarser ones cost little to solve again. */
export function checkpointFile(path: string, input: string): CheckpointFile {
  onFile(path, 'keep a checkpoint there', () => accessSync(dirname(path), constants.W_OK));
  const stored = existsSync(path) ? readStored(path, input) : undefined;
  sweepDrafts(dirname(path));
  let savedAt = performance.now();
  return {
    warnings: [],
    restore(resolution, populations) {
      if (stored?.resolution === resolution && stored.values.length === populations.length)
        populations.set(stored.values);
    },
    offer(resolution, populations, isLast) {
      const isDue = isLast || performance.now() - savedAt > 1000 * SECONDS_BETWEEN_SAVES;
      if (!isDue || resolution < (stored?.resolution ?? 0)) return;
      if (populations.byteLength > MAX_BYTES - HEADING_BYTES) {
        this.warnings = ['The checkpoint lacks the finest lattice, whose populations take more than 2 GiB.'];
        return;
      }
      const heading: Heading = {
        format: FORMAT,
        version: 2,
        input,
        resolution,
        populations: populations.length,
        program: thisProgram(),
      };
      try {
        writeArrayFile(path, heading, [populations]);
        this.warnings = [];
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        this.warnings = [`The checkpoint is not up to date: ${error.message}`];
      }
      savedAt = performance.now();
    },
  };
}
