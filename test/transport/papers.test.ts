import { expect, test } from 'vitest';
import { passes } from '../verify/check.js';
import { penaltyChecks } from './penalty-paper.js';
import { networkChecks, neuropilChecks } from './perfusion-papers.js';
import { splittingChecks } from './splitting-paper.js';

test.each(Object.entries({ penaltyChecks, splittingChecks, networkChecks, neuropilChecks }))(
  '%s',
  async (_, checks) => {
    for await (const check of checks(true)) expect.soft(passes(check), JSON.stringify(check)).toBe(true);
  },
);
