import { expect, test } from 'vitest';
import { fails } from '../verify/check.js';
import { fullyMixedChecks } from './fully-mixed-paper.js';
import { penaltyChecks } from './penalty-paper.js';
import { stabilizedChecks } from './stabilized-paper.js';

test.each([
  ['stabilized-p1p0', stabilizedChecks],
  ['the interior penalty schemes', penaltyChecks],
  ['fully-mixed', fullyMixedChecks],
])("%s: the paper's checks on coarse meshes", { tags: ['slow'] }, async (_, checksOf) => {
  const checks = [];
  for await (const check of checksOf(true)) checks.push(check);
  expect(checks.length).toBeGreaterThan(9);
  expect(checks.filter(fails)).toEqual([]);
});
