import { expect, test } from 'vitest';
import { checksOf, knownMiss, skipped, verdictOf } from './check.js';
import { withTables } from './page.js';
import { summarise } from './records.js';

const { near, within, withinFactor, atMost, atLeast } = checksOf('published', 'A paper');

test.each([
  [1.005, 'pass'],
  [2.5, 'miss'],
  [1.5, 'fail'],
  [3.1, 'fail'],
  [NaN, 'fail'],
])('a known miss at %f has the verdict %s', (ours, verdict) => {
  expect(verdictOf(knownMiss(near('K', ours, 1, 0.01), [2, 3], 'a misprint'))).toBe(verdict);
});

test('a value that is not finite passes no bound', () => {
  const checks = [atMost('K', NaN, 1), atMost('K', -Infinity, 1), atLeast('K', Infinity, 1), atMost('K', 1, Infinity)];
  expect(checks.map(verdictOf)).toEqual(['fail', 'fail', 'fail', 'fail']);
});

test('margins and factors hold on both sides of a negative value', () => {
  const verdicts = ['fail', 'pass', 'pass', 'fail'];
  expect([-4.2, -4.05, -3.95, -3.8].map((ours) => verdictOf(within('N', ours, -4, 0.1)))).toEqual(verdicts);
  expect([-13, -11, -1.4, -1.3].map((ours) => verdictOf(withinFactor('N', ours, -4, 3)))).toEqual(verdicts);
});

test('the page counts by kind, and lists misses, loose figures and rows that did not run', () => {
  const rows = [
    near('K', 1, 1),
    withinFactor('N', 1.5, 1, 2),
    knownMiss(near('|M|', 2.5, 1), [2, 3], 'a misprint'),
    checksOf('consistency', 'Mass balance').atMost('leak', NaN, 1e-10),
    skipped('Berea', 'the samples'),
  ];
  const record = JSON.parse(JSON.stringify(summarise(rows, 1)));
  const empty = ['counts', 'misses', 'loose', 'skipped'].map((name) => `<!-- ${name} -->\n<!-- end -->`).join('\n');
  const page = withTables(empty, [
    { name: 'one', about: '', record },
    { name: 'two', about: '' },
  ]);
  expect(page).toContain('| Published | 2 | 1 | 0 |');
  expect(page).toContain('| Consistency | 0 | 0 | 1 |');
  expect(page).toContain('| \\|M\\| | 1 | 2.5 | 2 to 3 | a misprint |');
  expect(page).toContain('| leak | at most 1e-10 | NaN |  | **Fails** |');
  expect(page).toContain('| A paper | N, within a factor of 2 | 1 | 1.5 |');
  expect(page).toContain('| `one` | Berea | the samples |');
  expect(page).toContain('Suites with no record, which these counts leave out: 1.');
});
