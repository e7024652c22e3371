import * as z from 'zod/mini';
import type { Means } from '../../pore/averaging/average.js';
import type { Shelf } from '../disk/cache.js';
import { validate } from '../schema.js';

/** The means of a resolved flow, as the cache keeps them. */
export interface StoredReference extends Means {
  format: 'interstice/reference';
  version: 1;
  converged: boolean;
  warnings: string[];
}

const number = z.number();
const storedReference = z.object({
  format: z.literal('interstice/reference'),
  version: z.literal(1),
  converged: z.boolean(),
  warnings: z.array(z.string()),
  values: z.array(z.tuple([number, number, number, number])),
  errors: z.array(z.tuple([number, number, number])),
});

/** One that missed its tolerance is kept too: a second run would only miss it again, and it says so. */
export const REFERENCES: Shelf<StoredReference> = {
  name: 'references',
  parse: (document, file) => validate(storedReference, document, file),
  isWorthKeeping: () => true,
};
