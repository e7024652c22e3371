import { fullyMixedChecks } from '../schemes/fully-mixed-paper.js';
import { penaltyChecks } from '../schemes/penalty-paper.js';
import { stabilizedChecks } from '../schemes/stabilized-paper.js';
import type { Check } from './check.js';

export async function* schemePapers(): AsyncIterable<Check> {
  yield* stabilizedChecks();
  yield* penaltyChecks();
  yield* fullyMixedChecks();
}
