import { expect, test } from 'vitest';
import { parseLength } from '../../src/base/units.js';

test.each([
  ['0.5 mm', 5e-4],
  ['5.345um', 5.345e-6],
  ['5.3 \u00b5m', 5.3e-6],
  ['5.3\u00a0\u03bcm', 5.3e-6],
  ['2E-3 cm', 2e-5],
  ['.25', 0.25],
])('%s is %d m', (text, metres) => {
  expect(parseLength(text)).toBe(metres);
});

test.each(['', '0 mm', '-1 mm', '1,5 mm', '3 Mm', '1 furlong', '1e999 m'])('"%s" is no length', (text) => {
  expect(parseLength(text)).toBeUndefined();
});
