// A stored basis: an array file with the arrays of each of its layouts.
import { InputError } from '../base/errors.js';
import type { Problem } from '../macro/problem.js';
import { isSameLayout } from '../macro/schemes/multiscale/method.js';
import { BASIS_ARRAYS, emptyBasis, type Basis } from '../offline/multiscale/basis.js';
import { blockCounts, type Layout } from '../offline/multiscale/layout.js';
import { bytesOf, readArrayFile, writeArrayFile } from '../io/disk/array-file.js';
import { contentKey } from '../io/disk/keys.js';
import { thisProgram, type Program } from '../io/disk/result-file.js';

export const BASIS_FILE = 'basis.bin';
const FORMAT = 'interstice/basis';

interface Heading {
  format: typeof FORMAT;
  version: 1;
  /** Stands for K. */
  permeability: string;
  layouts: Layout[];
  input: unknown;
  program: Program;
}

interface Stored {
  heading: Heading;
  bases: Basis[];
}

const arraysOf = (bases: Basis[]): Float64Array[] => bases.flatMap((basis) => BASIS_ARRAYS.map((name) => basis[name]));

export function permeabilityKey({ bed }: Problem): string {
  const content = (bed.kind === 'permeability' && bed.content) || [JSON.stringify(bed.permeability.constant)];
  return contentKey(content.map((part) => (typeof part === 'string' ? part : bytesOf(part))));
}

export function writeBases(path: string, problem: Problem, bases: Basis[], input: unknown): void {
  const heading: Heading = {
    format: FORMAT,
    version: 1,
    permeability: permeabilityKey(problem),
    layouts: bases.map(({ layout }) => layout),
    input,
    program: thisProgram(),
  };
  writeArrayFile(path, heading, arraysOf(bases));
}

export function readBases(path: string): Stored {
  const refusal = (cause: string): InputError =>
    new InputError(`${path}: ${cause}. Build it again with "interstice basis".`);
  const file = readArrayFile<Heading>(path, { format: FORMAT, versions: [1] }, refusal);
  if (!file) throw refusal('it is no multiscale basis');
  const { heading, data } = file;
  const bases = heading.layouts.map(emptyBasis);
  let start = 0;
  for (const part of arraysOf(bases).map(bytesOf)) part.set(data.subarray(start, (start += part.length)));
  return { heading, bases };
}

/** How a stored basis differs from the one that a problem needs, if it does. */
export function mismatchOf({ heading }: Stored, problem: Problem, wanted: Layout): string | undefined {
  const { permeability, layouts } = heading;
  if (permeability !== permeabilityKey(problem)) return 'was built for another permeability';
  if (layouts.some((layout) => isSameLayout(layout, wanted))) return undefined;
  const [stored] = layouts;
  const [own, other] = [stored, wanted].map((layout) => blockCounts(layout).join(' × '));
  if (own !== other) return `has ${own} blocks, and the case has ${other}`;
  if (stored.subdivisions !== wanted.subdivisions)
    return `has ${stored.subdivisions} subdivisions, and the case has ${wanted.subdivisions}`;
  if (stored.margin !== wanted.margin) return 'has another oversampling';
  return "has another grid: the domain, the bed's top or the end of a boundary piece has moved";
}
