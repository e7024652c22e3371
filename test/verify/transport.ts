import { flowInTimeChecks } from '../transport/flow-in-time-cases.js';
import { penaltyChecks } from '../transport/penalty-paper.js';
import { networkChecks, neuropilChecks } from '../transport/perfusion-papers.js';
import { splittingChecks } from '../transport/splitting-paper.js';
import type { Check } from './check.js';

export async function* transportPapers(): AsyncIterable<Check> {
  yield* penaltyChecks();
  yield* splittingChecks();
  yield* flowInTimeChecks();
}

export async function* modelProblems(): AsyncIterable<Check> {
  yield* networkChecks();
  yield* neuropilChecks();
}
