// The keys of a non-Newtonian fluid, in a cell file and in a case file.
import * as z from 'zod/mini';
import { choosing, expecting, keys } from './schema.js';

type Amount = number | string;

export type RheologyDescription =
  | { model: 'bingham'; yieldStress: Amount; regularization: Amount }
  | { model: 'power-law'; index: number; rate?: Amount; leastRate?: Amount }
  | { model: 'carreau'; index: number; time: Amount; infiniteViscosity?: Amount };

export const amount = z.union([z.number(), z.string()], expecting('a number, or a number with a unit'));

const usual = expecting('a number from 0.1 to 3');
const index = z.number(usual).check(z.gte(0.1, usual), z.lte(3, usual));

export const rheologyKeys = z.discriminatedUnion(
  'model',
  [
    keys({ model: z.literal('bingham'), yieldStress: amount, regularization: amount }),
    keys({ model: z.literal('power-law'), index, rate: z.optional(amount), leastRate: z.optional(amount) }),
    keys({ model: z.literal('carreau'), index, time: amount, infiniteViscosity: z.optional(amount) }),
  ],
  choosing('model', ['bingham', 'power-law', 'carreau']),
);
