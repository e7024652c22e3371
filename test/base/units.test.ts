import { expect, test } from 'vitest';
import { parseLength, parseQuantity } from '../../src/base/units.js';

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

test.each([
  ['-2 mm/s', 'velocity', -2e-3],
  ['8.64 m/d', 'velocity', 1e-4],
  ['1 D', 'permeability', 9.869233e-13],
  ['3 µm²', 'permeability', 3e-12],
  ['1 mPa·s', 'viscosity', 1e-3],
  ['2 Pa*s', 'viscosity', 2],
  ['1 g/cm^3', 'density', 1000],
  ['1.5 bar', 'pressure', 1.5e5],
] as const)('%s is a %s of %d', (text, quantity, value) => {
  expect(parseQuantity(text, quantity) / value).toBeCloseTo(1, 6);
});
