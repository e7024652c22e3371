import { hdgChecks } from '../hybrid/dual-porosity-paper.js';
import { edgHdgChecks, hdivHdgChecks } from '../hybrid/hybrid-papers.js';
import { staggeredDgChecks } from '../hybrid/staggered-paper.js';
import type { Check } from './check.js';

export async function* hybridSchemes(): AsyncIterable<Check> {
  yield* hdivHdgChecks();
  yield* edgHdgChecks();
  yield* hdgChecks();
  yield* staggeredDgChecks();
}
