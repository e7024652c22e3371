// The ways in which a study may vary one value.
import * as z from 'zod/mini';
import { expecting, flag, inMetres, keys, oneOf, pair, positive, text, whole } from '../../io/schema.js';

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

export const fieldRegion = { x: range, y: range };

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

/** Each under the key that tells it apart. */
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

/** Any set of keys passes here. Its kind is then told by its keys, so that a message can name the one at fault. */
export const variation = z.union(
  [z.array(z.unknown()), z.looseObject({})],
  expecting('a list of values, or a set of keys such as { from, to, count } or { uniform: [a, b] }'),
);
