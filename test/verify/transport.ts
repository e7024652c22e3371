import { penaltyChecks } from '../transport/penalty-paper.js';
import { networkChecks, neuropilChecks } from '../transport/perfusion-papers.js';
import { splittingChecks } from '../transport/splitting-paper.js';
import type { Check } from './check.js';

export async function* transportPapers(): AsyncIterable<Check> {
  yield* penaltyChecks();
  yield* splittingChecks();
}

export async function* modelProblems(): AsyncIterable<Check> {
  yield* networkChecks();
  yield* neuropilChecks();
}
