// The keys of a study file.
import * as z from 'zod/mini';
import { MAX_LEVEL, RULES } from '../statistics/collocation.js';
import {
  count,
  expecting,
  fraction,
  keys,
  length,
  oneOf,
  text,
  whole,
  flag,
  inMetres,
  pair,
  positive,
} from '../../io/schema.js';

const RUN_KINDS = ['cell', 'solve', 'validate'] as const;
const METHODS = ['grid', 'monte-carlo', 'sparse-grid', 'chaos'] as const;

const withUnit = expecting('a number, or a number with a unit');
const isPositive = z.refine<number>((value) => value > 0, expecting('positive'));
const isRising = z.refine<readonly [number, number]>(([low, high]) => !(low >= high), {
  error: 'must rise. Give the lower end first',
});

/** A value of the varied key. `VariedKey` has read its unit by the time that this schema sees it. */
const amount = z.pipe(z.union([z.number(), z.string()], withUnit), z.transform(Number));
const size = amount.check(isPositive);
const interval = pair(amount, 'a range [low, high]').check(isRising);
const within = z.optional(interval);

const distance = inMetres('a length');
const positiveDistance = distance.check(isPositive);
const range = z.optional(pair(distance, 'a range [low, high]').check(isRising));

const fieldRegion = { x: range, y: range };

const randomField = keys({
  median: size,
  sigma: positive,
  correlationLength: z.union(
    [positiveDistance, z.tuple([positiveDistance, positiveDistance])],
    expecting('a positive length, or one for each of x and y'),
  ),
  terms: whole(1, 50),
  covariance: z.optional(oneOf('covariance', ['exponential', 'gaussian'])),
  coefficients: z.optional(oneOf('distribution', ['normal', 'uniform'])),
  minimum: z.optional(amount),
  along: z.optional(oneOf('axis', ['x', 'y'])),
  ...fieldRegion,
});
export type RandomField = z.output<typeof randomField>;

/** The ways in which a study may vary one value, each under the key that tells it apart. */
export const VARIATIONS = {
  from: keys({
    from: amount,
    to: amount,
    count: z.optional(whole(2, 100_000)),
    log: z.optional(flag),
  }),
  uniform: keys({ uniform: interval }),
  normal: keys({ normal: z.tuple([amount, size], expecting('[mean, standard deviation]')), within }),
  lognormal: keys({ lognormal: keys({ median: size, sigma: positive }), within }),
  beta: keys({ beta: pair(positive, 'two exponents [a, b]'), within }),
  samples: keys({
    samples: text,
    column: z.optional(z.union([text, whole(1, 100_000)], expecting('a name or a number'))),
    unit: z.optional(text),
  }),
  field: keys({ field: randomField }),
};

/** Any set of keys passes here. Its kind is then told by its keys, so that a message can name the wrong one. */
const variation = z.union(
  [z.array(z.unknown()), z.looseObject({})],
  expecting('a list of values, or a set of keys such as { from, to, count } or { uniform: [a, b] }'),
);

export type RunKind = (typeof RUN_KINDS)[number];
export type Method = (typeof METHODS)[number];

export const MAX_RUNS = 100_000;

const belowOne = expecting('a number from 0 up to, but not including, 1');
const fromZero = expecting('a number from 0 up');
const seed = z.int(expecting('a whole number'));
const paths = expecting('a list of paths into the result, such as [permeability.value.0.0]');
const sizes = expecting('a list of edges in voxels, such as [25, 50, 100]');
const gridSize = expecting('two counts [along x, along y]');

export const packKeys = keys({
  grains: whole(1, 2000),
  porosity: fraction('0.6'),
  spread: z.optional(z.number(belowOne).check(z.gte(0, belowOne), z.lt(1, belowOne))),
  gap: z.optional(z.number(fromZero).check(z.gte(0, fromZero))),
  dimension: z.optional(z.literal([2, 3], expecting('2 or 3'))),
  length: z.optional(length),
  seed,
});

export const studyFile = keys({
  $schema: z.optional(text),
  description: z.optional(text),
  run: oneOf('run', RUN_KINDS),
  input: z.optional(z.union([z.string(), z.looseObject({})], expecting('a path, or what a cell or case file holds'))),
  options: z.optional(z.record(z.string(), z.unknown(), expecting("a set of the command's options"))),
  pack: z.optional(z.partial(packKeys)),
  subvolumes: z.optional(
    keys({
      sizes: z.array(count, sizes).check(z.minLength(1, sizes)),
      count: z.optional(count),
      within: z.optional(fraction('0.05')),
    }),
  ),
  vary: z.optional(z.record(z.string(), variation, expecting('a set of paths, each with its values'))),
  outputs: z.array(text, paths).check(z.minLength(1, paths)),
  fields: z.optional(keys({ ...fieldRegion, points: z.optional(z.tuple([whole(1, 500), whole(1, 500)], gridSize)) })),
  method: z.optional(oneOf('method', METHODS)),
  samples: z.optional(whole(2, MAX_RUNS)),
  seed: z.optional(seed),
  level: z.optional(whole(2, MAX_LEVEL)),
  rule: z.optional(oneOf('rule', RULES)),
  degree: z.optional(whole(1, 12)),
  refinements: z.optional(whole(0, 8)),
});

/** What a study file holds. */
export type StudyDescription = z.input<typeof studyFile>;
