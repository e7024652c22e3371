// The entries that several sections of a case file share.
import * as z from 'zod/mini';
import { optional } from 'zod/mini';
import type { Quantity } from '../../base/units.js';
import { TIME_SCHEMES } from '../../model/time.js';
import { expecting, oneOf, pair, whole, quantity } from '../../io/schema.js';

export const length = quantity('length');
export const pressure = quantity('pressure');
export const vector = (kind: Quantity): z.ZodMiniArray<typeof length> =>
  z.array(quantity(kind), expecting('a list with one entry for each axis'));
export const point = vector('length');
export const interval = pair(length, 'a range [from, to]');
export const name = z.union([z.string(), z.number()], expecting('a name'));
export const loads = {
  /** A body force f, beside the weight. It may be a formula. */
  force: optional(vector('force per volume')),
  /** A source q = ∇·v. It may be a formula. */
  source: optional(quantity('rate')),
};

export const schedule = {
  /** Time runs from 0 to this. */
  end: quantity('time'),
  /** A hundredth of `end` by default. It is shortened until it divides `end`. */
  step: optional(quantity('time')),
  /** `bdf2`, the default, is of second order, and `backward-euler` of first. */
  scheme: optional(oneOf('scheme', TIME_SCHEMES)),
  /** How many steps after t = 0 are reported, evenly spread; 20 by default. */
  saves: optional(whole(1, 9999)),
};
