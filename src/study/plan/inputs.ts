// What a study varies: from the entries of `vary` to lists of values and to distributions.
import * as z from 'zod/mini';
import { memo } from '../../base/memo.js';
import { upTo } from '../../base/combinations.js';
import {
  betaDistribution,
  logNormalDistribution,
  normalDistribution,
  sampledDistribution,
  uniformDistribution,
  type Distribution,
  type Interval,
} from '../sampling/distributions.js';
import { pathFrom } from '../../io/disk/files.js';
import { errorAt, unknownWord, validate } from '../../io/schema.js';
import { withKnownSpellings } from '../../io/typed-input.js';
import { readRandomField, type RandomInput, type RandomValue } from './random-field.js';
import type { Study } from './read.js';
import { columnNames, columnOf } from './samples.js';
import { readSampleFile, type SampleFile } from '../../io/text/sample-file.js';
import { MAX_RUNS, VARIATIONS } from './schema.js';
import { VariedKey } from './units.js';

export interface Inputs {
  swept: { path: string; values: unknown[] }[];
  random: RandomValue[];
  /** The varied keys, by their paths. */
  keys: Map<string, VariedKey>;
  warnings: string[];
}

export const single = (input: RandomInput): RandomValue => ({ path: input.name, inputs: [input], valueOf: ([x]) => x });

function readRange(given: unknown, source: string): number[] {
  const { from, to, log = false, count = Math.abs(to - from) + 1 } = validate(VARIATIONS.from, given, source);
  const countsUp = Number.isInteger(from) && Number.isInteger(to) && !log && count <= MAX_RUNS;
  if (!countsUp && !Object.hasOwn(given as object, 'count'))
    throw errorAt(source, ['count'], 'is missing. Give the number of values');
  if (log && !(from > 0 && to > 0)) throw errorAt(source, ['log'], 'needs positive ends. Leave it out');
  const at = (t: number): number => (log ? from * (to / from) ** t : from * (1 - t) + to * t);
  // Rounded, so that 0.1 to 0.4 has 0.3 in it.
  const tidy = (value: number): number =>
    !log && Math.abs(value) < 1e-13 * Math.abs(to - from) ? 0 : Number(value.toPrecision(13));
  return upTo(count).map((k) => tidy(at(k && k / (count - 1))));
}

/** Cuts a distribution to a range. One far out in a tail is refused, as too little probability lies there. */
function truncated(
  distribution: (within?: Interval) => Distribution,
  within: Interval | undefined,
  source: string,
): Distribution {
  const [low, high] = [1e-6, 1 - 1e-6].map(distribution().quantile);
  if (!within || (within[0] < high && within[1] > low)) return distribution(within);
  throw errorAt(source, ['within'], 'almost none of the distribution lies there. Widen the range');
}

const DISTRIBUTIONS: Record<string, (given: unknown, source: string) => Distribution> = {
  uniform: (given, source) => uniformDistribution(validate(VARIATIONS.uniform, given, source).uniform),
  normal(given, source) {
    const { normal, within } = validate(VARIATIONS.normal, given, source);
    return truncated((range) => normalDistribution(...normal, range), within, source);
  },
  lognormal(given, source) {
    const { lognormal, within } = validate(VARIATIONS.lognormal, given, source);
    if (within && within[0] < 0) throw errorAt(source, ['within'], 'a log-normal value is positive. Start from 0 up');
    return truncated((range) => logNormalDistribution(lognormal.median, lognormal.sigma, range), within, source);
  },
  beta(given, source) {
    const { beta, within = [0, 1] } = validate(VARIATIONS.beta, given, source);
    return betaDistribution(...beta, within);
  },
};

function kindOf(given: object, source: string): string {
  const kinds = Object.keys(VARIATIONS);
  const kind = 'to' in given ? 'from' : kinds.find((key) => key in given);
  if (kind) return kind;
  const unknown = Object.keys(given).find((key) => !['within', 'column', 'unit', 'count', 'log'].includes(key));
  throw errorAt(source, [], unknown ? unknownWord('key', unknown, kinds) : `give one of ${kinds.join(', ')}`);
}

/** Any spelling of any variation's keys. */
const anyVariation = z.union(Object.values(VARIATIONS));

export async function readInputs(study: Study): Promise<Inputs> {
  const inputs: Inputs = { swept: [], random: [], keys: new Map(), warnings: [] };
  const files = new Map<string, SampleFile>();
  for (const [path, typed] of Object.entries(study.description.vary ?? {})) {
    const source = `${study.name}: vary: ${path}`;
    const key = new VariedKey(study, path, source);
    inputs.keys.set(path, key);
    if (Array.isArray(typed)) {
      if (typed.length === 0) throw errorAt(source, [], 'the list is empty. Give at least one value');
      inputs.swept.push({ path, values: key.readList(typed) });
      continue;
    }
    const given = key.readVariation(withKnownSpellings(anyVariation, typed, source) as object);
    const kind = kindOf(given, source);
    if (kind === 'from') {
      inputs.swept.push({ path, values: readRange(given, source) });
    } else if (kind === 'samples') {
      const { samples, column, unit } = validate(VARIATIONS.samples, given, source);
      const file = pathFrom(study.folder, samples);
      const table = memo(files, file, () => readSampleFile(file, columnNames(path, column)));
      const { values, warnings } = columnOf(table, { path, column, unit, key });
      inputs.random.push(single({ name: path, distribution: sampledDistribution(values), column: { file, values } }));
      inputs.warnings.push(...warnings);
    } else if (kind === 'field') {
      const { value, warnings } = await readRandomField(study, path, validate(VARIATIONS.field, given, source).field);
      inputs.random.push(value);
      inputs.warnings.push(...warnings);
    } else {
      inputs.random.push(single({ name: path, distribution: DISTRIBUTIONS[kind](given, source) }));
    }
  }
  return inputs;
}
