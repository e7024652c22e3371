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

const fieldRegion = {
  /** The range along x. By default that of the bed for a random field, and that of the domain for `fields`. */
  x: range,
  /** The same along y. */
  y: range,
};

const randomField = keys({
  /** The value is `minimum` + `median` · exp(`sigma` · g), where the field g has unit variance. */
  median: size,
  /** The standard deviation of the logarithm. */
  sigma: positive,
  /** L: one length, or one each along x and y. */
  correlationLength: z.union(
    [positiveDistance, z.tuple([positiveDistance, positiveDistance])],
    expecting('a positive length, or one for each of x and y'),
  ),
  /**
   * The terms of the Karhunen–Loève expansion of g. Each is one random input, `bed.permeability:1` and so on. A
   * warning says so if they hold less than 90% of the variance.
   */
  terms: whole(1, 50),
  /** `exponential`, the default, is exp(−|d|/L) along each axis, and `gaussian` is exp(−d²/L²). */
  covariance: z.optional(oneOf('covariance', ['exponential', 'gaussian'])),
  /** The distribution of the terms; `normal` by default. `uniform` bounds the field. */
  coefficients: z.optional(oneOf('distribution', ['normal', 'uniform'])),
  /** 0 by default. */
  minimum: z.optional(amount),
  /** The field varies along this axis only, as layers do. */
  along: z.optional(oneOf('axis', ['x', 'y'])),
  ...fieldRegion,
});
export type RandomField = z.output<typeof randomField>;

/** The ways in which a study may vary one value, each under the key that tells it apart. */
export const VARIATIONS = {
  from: keys({
    /** The first of evenly spaced values. */
    from: amount,
    /** The last. */
    to: amount,
    /** Their number. Without it, whole ends go in steps of 1. */
    count: z.optional(whole(2, 100_000)),
    /** They are evenly spaced in the logarithm. */
    log: z.optional(flag),
  }),
  uniform: keys({
    /** Random, and uniform on this range. */
    uniform: interval,
  }),
  normal: keys({
    /** Random, and normal with this mean and standard deviation. */
    normal: z.tuple([amount, size], expecting('[mean, standard deviation]')),
    /** Cuts the tails of a normal or lognormal distribution. For `beta`, its range; [0, 1] by default. */
    within,
  }),
  lognormal: keys({
    /** Random, with a normal logarithm. */
    lognormal: keys({
      /** Its median. */
      median: size,
      /** The standard deviation of its natural logarithm. */
      sigma: positive,
    }),
    within,
  }),
  beta: keys({
    /** Random, with the beta distribution of these two exponents. */
    beta: pair(positive, 'two exponents [a, b]'),
    within,
  }),
  samples: keys({
    /**
     * Random, from a CSV file. If all random inputs come from one file and the study sets no `samples`, each row
     * runs once. Otherwise Monte Carlo draws whole rows, and the polynomial methods take the columns as independent,
     * with a warning if they are correlated. A gap or a row of totals is refused.
     */
    samples: text,
    /** A name, or a number from 1. By default the only column, or that named after the path or its last part. */
    column: z.optional(z.union([text, whole(1, 100_000)], expecting('a name or a number'))),
    /** The unit of the column. A unit in a cell comes first; without either, one under or in its name serves. */
    unit: z.optional(text),
  }),
  field: keys({
    /** A random field of K. */
    field: randomField,
  }),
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
  /** The number of circles or spheres. They are added at random places, and pushed apart where that jams. */
  grains: whole(1, 2000),
  /** The porosity, which is met exactly. */
  porosity: fraction('0.6'),
  /** Radii are uniform within this fraction of their mean; 0 by default. */
  spread: z.optional(z.number(belowOne).check(z.gte(0, belowOne), z.lt(1, belowOne))),
  /** Grains stay this many mean radii apart; 0.1 by default. */
  gap: z.optional(z.number(fromZero).check(z.gte(0, fromZero))),
  /** 2 by default. */
  dimension: z.optional(z.literal([2, 3], expecting('2 or 3'))),
  /** The edge of the cell. */
  length: z.optional(length),
  /**
   * Under Monte Carlo each sample has a pack of its own, and its row gives the seed. Otherwise set or sweep it.
   */
  seed,
});

export const studyFile = keys({
  /** For editors. The program ignores it. */
  $schema: z.optional(text),
  /** Free text. */
  description: z.optional(text),
  /** The command that each run is. */
  run: oneOf('run', RUN_KINDS),
  /** The path of its input, or what such a file holds. */
  input: z.optional(z.union([z.string(), z.looseObject({})], expecting('a path, or what a cell or case file holds'))),
  /** The options of the command, by their names in the library. */
  options: z.optional(z.record(z.string(), z.unknown(), expecting("a set of the command's options"))),
  /** A random periodic pack, in place of `input`. With a case, it becomes `bed.cell`. */
  pack: z.optional(z.partial(packKeys)),
  /**
   * Cubes that tile the middle of the image, of `options.crop` or of the box within `options.mask`, without overlap.
   * They share one threshold, and are `sealed` unless you set `boundary` or `cover`. A cube with no pore has K = 0.
   */
  subvolumes: z.optional(
    keys({
      /** The edges of the cubes, in voxels. */
      sizes: z.array(count, sizes).check(z.minLength(1, sizes)),
      /** Draws this many cubes of each size, by the `seed`. By default all are run. */
      count: z.optional(count),
      /**
       * Cuts the whole image into blocks of at most each size, which `interstice upscale` then joins. Their boundary is
       * `mirror` by default.
       */
      cover: z.optional(flag),
      /** The fraction of the mean within which a size counts as representative; 0.05 by default. */
      within: z.optional(fraction('0.05')),
    }),
  ),
  /**
   * For each path into the input, a list of values, a range or a distribution. Lists and ranges are swept in every
   * combination, and at each point of the sweep the random inputs take the same draws.
   */
  vary: z.optional(z.record(z.string(), variation, expecting('a set of paths, each with its values'))),
  /**
   * Paths into the result. `fields.u`, `fields.v` and `fields.p` are whole fields of `solve`. A law with a fitted
   * α is `laws.beavers-joseph-calibrated`.
   */
  outputs: z.array(text, paths).check(z.minLength(1, paths)),
  /** The grid at whose centres whole fields are sampled. Their statistics go to `statistics.vti`. */
  fields: z.optional(
    keys({
      ...fieldRegion,
      /** The counts along x and y; by default 48 along the longer side. */
      points: z.optional(z.tuple([whole(1, 500), whole(1, 500)], gridSize)),
    }),
  ),
  /** `grid` by default, and `monte-carlo` if an input is random. */
  method: z.optional(oneOf('method', METHODS)),
  /** For `monte-carlo`: the number of runs; 100 by default. Raising it keeps the earlier draws and their runs. */
  samples: z.optional(whole(2, MAX_RUNS)),
  /** 1 by default. The same seed gives the same numbers with any number of workers, and on Slurm. */
  seed: z.optional(seed),
  /** For `sparse-grid`; 3 by default. Level s is exact to total degree 2s − 1. */
  level: z.optional(whole(2, MAX_LEVEL)),
  /** For uniform inputs on a sparse grid; `gauss-legendre` by default. Others take their own Gauss rules. */
  rule: z.optional(oneOf('rule', RULES)),
  /** For `chaos`; 2 by default. */
  degree: z.optional(whole(1, 12)),
  /** For `chaos`: how often each input is halved at its quantiles, which suits a kink or a jump; 0 by default. */
  refinements: z.optional(whole(0, 8)),
});

/** What a study file holds. */
export type StudyDescription = z.input<typeof studyFile>;
