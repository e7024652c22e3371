import type { Means } from '../../pore/averaging/average.js';
import type { CacheSection } from '../../io/disk/cache.js';

/** The means of a resolved flow, as the cache keeps them. */
export interface StoredReference extends Means {
  format: 'interstice/reference';
  version: 1;
  converged: boolean;
  warnings: string[];
}

/** One that missed its tolerance is kept too: a second run would only miss it again, and it says so. */
export const REFERENCES: CacheSection<StoredReference> = {
  name: 'references',
  isWorthKeeping: () => true,
};
