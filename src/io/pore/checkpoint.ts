// The populations of a lattice, so that a run can go on where it stopped: a line of JSON, then 64-bit numbers.
import { accessSync, constants, existsSync } from 'node:fs';
import { dirname } from 'node:path';
import { InputError } from '../../base/errors.js';
import type { Checkpoint } from '../../pore/lattice/case/level.js';
import { onFile, readBytes, writeWhole } from '../disk/files.js';
import { thisProgram, type Program } from '../disk/result-file.js';

const FORMAT = 'interstice/checkpoint';
const SECONDS_BETWEEN_SAVES = 10;
const MAX_BYTES = 2 ** 31 - 1;
const MAX_HEADER_BYTES = 1000;

interface Header {
  format: typeof FORMAT;
  version: 1;
  /** A hash of all that the flow depends on. */
  input: string;
  resolution: number;
  populations: number;
  program: Program;
}

function headerOf(bytes: Uint8Array): Partial<Header> | undefined {
  try {
    return JSON.parse(new TextDecoder().decode(bytes)) as Partial<Header>;
  } catch {
    return undefined;
  }
}

function readStored(path: string, input: string): { resolution: number; values: Float64Array } {
  const bytes = readBytes(path, MAX_BYTES);
  const start = bytes.subarray(0, MAX_HEADER_BYTES).indexOf(0x0a) + 1;
  const header = headerOf(bytes.subarray(0, start));
  const refusal = (cause: string): InputError =>
    new InputError(`${path}: ${cause}. Remove it, or give --checkpoint another file.`);
  if (header?.format !== FORMAT) throw refusal('this is no checkpoint, and it would be overwritten');
  if (header.version !== 1) throw refusal('this checkpoint is of another version of the program');
  if (header.input !== input) throw refusal('this is the checkpoint of another case');
  const { resolution, populations = NaN } = header;
  const isWhole = bytes.length - start === 8 * populations;
  const values = isWhole ? new Float64Array(new Uint8Array(bytes.subarray(start)).buffer) : undefined;
  if (!resolution || !values?.every(Number.isFinite)) throw refusal('this checkpoint is damaged');
  return { resolution, values };
}

/** Keeps the finest lattice of a run in a file. The coarser ones cost little to solve again. */
export function checkpointFile(path: string, input: string): Checkpoint {
  onFile(path, 'keep a checkpoint there', () => accessSync(dirname(path), constants.W_OK));
  const stored = existsSync(path) ? readStored(path, input) : undefined;
  let savedAt = performance.now();
  return {
    restore(resolution, populations) {
      if (stored?.resolution === resolution && stored.values.length === populations.length)
        populations.set(stored.values);
    },
    offer(resolution, populations, isLast) {
      const isDue = isLast || performance.now() - savedAt > 1000 * SECONDS_BETWEEN_SAVES;
      if (!isDue || resolution < (stored?.resolution ?? 0)) return;
      const program = thisProgram();
      const header: Header = {
        format: FORMAT,
        version: 1,
        input,
        resolution,
        populations: populations.length,
        program,
      };
      writeWhole(path, [
        `${JSON.stringify(header)}\n`,
        new Uint8Array(populations.buffer, populations.byteOffset, populations.byteLength),
      ]);
      savedAt = performance.now();
    },
  };
}
