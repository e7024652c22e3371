// The keys of a non-Newtonian fluid, in a cell file and in a case file.
import * as z from 'zod/mini';
import { choosing, keys, quantity, within } from '../../io/schema.js';

type Amount = number | string;

export type RheologyDescription =
  | { model: 'bingham'; yieldStress: Amount; regularization: Amount }
  | { model: 'power-law'; index: number; rate?: Amount; leastRate?: Amount }
  | { model: 'carreau'; index: number; time: Amount; infiniteViscosity?: Amount };

const rate = z.optional(quantity('rate'));
const index = within(0.1, 3);

export const rheologyKeys = z.discriminatedUnion(
  'model',
  [
    keys({ model: z.literal('bingham'), yieldStress: quantity('pressure'), regularization: quantity('time') }),
    keys({ model: z.literal('power-law'), index, rate, leastRate: rate }),
    keys({
      model: z.literal('carreau'),
      index,
      time: quantity('time'),
      infiniteViscosity: z.optional(quantity('viscosity')),
    }),
  ],
  choosing('model', ['bingham', 'power-law', 'carreau']),
);
