import { expect, test } from 'vitest';
import { annulusChecks } from '../verify/annulus.js';
import { fails, passes } from '../verify/check.js';
import { SOLVER_CHECKS } from '../verify/solvers.js';

test.each(Object.entries(SOLVER_CHECKS))(
  'the published results hold on coarse meshes: %s',
  { tags: ['slow'] },
  async (_, checks) => {
    const rows = [];
    for await (const check of checks(true)) rows.push(check);
    expect(rows.length).toBeGreaterThan(3);
    expect(rows.filter(fails)).toEqual([]);
  },
);

test('the longest waves on an annulus have their stiffness', async () => {
  expect.assertions(2);
  for await (const check of annulusChecks(true)) expect(check).toSatisfy(passes);
});
