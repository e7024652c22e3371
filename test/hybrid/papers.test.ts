import { expect, test } from 'vitest';
import { fails } from '../verify/check.js';
import { hdgChecks } from './dual-porosity-paper.js';
import { edgHdgChecks, hdivHdgChecks } from './hybrid-papers.js';
import { staggeredDgChecks } from './staggered-paper.js';

test.each([
  ['hdiv-hdg', hdivHdgChecks],
  ['edg-hdg', edgHdgChecks],
  ['hdg', hdgChecks],
  ['staggered-dg', staggeredDgChecks],
])("%s passes its paper's checks on coarse meshes", { tags: ['slow'] }, async (_, checksOf) => {
  const checks = [];
  for await (const check of checksOf(true)) checks.push(check);
  expect(checks.length).toBeGreaterThan(9);
  expect(checks.filter(fails)).toEqual([]);
});
