// The keys of a non-Newtonian fluid, in a cell file and in a case file.
import * as z from 'zod/mini';
import { choosing, expecting, keys, within } from '../../io/schema.js';

type Amount = number | string;

export type RheologyDescription =
  | { model: 'bingham'; yieldStress: Amount; regularization: Amount }
  | { model: 'power-law'; index: number; rate?: Amount; leastRate?: Amount }
  | { model: 'carreau'; index: number; time: Amount; infiniteViscosity?: Amount };

export const amount = z.union([z.number(), z.string()], expecting('a number, or a number with a unit'));

const index = within(0.1, 3);

export const rheologyKeys = z.discriminatedUnion(
  'model',
  [
    keys({ model: z.literal('bingham'), yieldStress: amount, regularization: amount }),
    keys({ model: z.literal('power-law'), index, rate: z.optional(amount), leastRate: z.optional(amount) }),
    keys({ model: z.literal('carreau'), index, time: amount, infiniteViscosity: z.optional(amount) }),
  ],
  choosing('model', ['bingham', 'power-law', 'carreau']),
);
