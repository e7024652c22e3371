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
    keys({
      /** The law of the viscosity η against the shear rate γ = √(2 D:D). */
      model: z.literal('bingham'),
      /** τ₀ in η = μ + τ₀ (1 − exp(−mγ))/γ. */
      yieldStress: quantity('pressure'),
      /** Papanastasiou's m. A larger one is nearer the ideal fluid, and takes more steps. */
      regularization: quantity('time'),
    }),
    keys({
      model: z.literal('power-law'),
      /** n in η = μ (γ/γ₀)^(n − 1), or in Carreau's η = η∞ + (μ − η∞)(1 + (λγ)²)^((n − 1)/2). */
      index,
      /** γ₀. It is 1/s by default, so that μ is the usual consistency. */
      rate,
      /** The rate below which η levels off; 1e-9 γ₀ by default. */
      leastRate: rate,
    }),
    keys({
      model: z.literal('carreau'),
      index,
      /** λ. */
      time: quantity('time'),
      /** η∞; 0 by default. */
      infiniteViscosity: z.optional(quantity('viscosity')),
    }),
  ],
  choosing('model', ['bingham', 'power-law', 'carreau']),
);
