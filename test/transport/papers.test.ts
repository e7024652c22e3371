import { expect, test } from 'vitest';
import { fails } from '../verify/check.js';
import { penaltyChecks } from './penalty-paper.js';
import { networkChecks, neuropilChecks } from './perfusion-papers.js';
import { splittingChecks } from './splitting-paper.js';

test.each(Object.entries({ penaltyChecks, splittingChecks, networkChecks, neuropilChecks }))(
  '%s',
  async (_, checks) => {
    for await (const check of checks(true)) expect.soft(fails(check), JSON.stringify(check)).toBe(false);
  },
);
