import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { isInSI } from '../../src/report/tables/units.js';
import { errorText, roundedText, supportedDigits } from '../../src/io/text/digits.js';
import { validationTable } from '../../src/report/tables/validation.js';

test.each([
  [0.01227733246, 3.2e-9, '0.012277332', '4e-9'],
  [-0.1149, 0.017, '-0.11', '0.02'],
  [0.0996, 0.002, '0.100', '0.002'],
  [0.09, 0.1, '0.1', '0.1'],
  [-0.04, 0.1, '0', '0.1'],
  [9.996e-7, 9.5e-10, '1.000e-6', '1e-9'],
  [812.7, 31, '810', '40'],
  [1323347.43, 0.2, '1323347.4', '0.2'],
  [1323347.43, 2000, '1.323e+6', '2000'],
  [1 / 3, 1e-30, '0.333333333333333', '1e-30'],
  [0.1 + 0.2, 0, '0.3', '0'],
  [0.26, Infinity, '0.3', 'Infinity'],
])('%d ± %d shows as %s ± %s', (value, error, ...shown) => {
  expect([supportedDigits(value, error), errorText(error)]).toEqual(shown);
});

test('a number with no error has an exponent only where that is shorter to read', () => {
  expect([-0.0000549769123, 0.05, 0, 250000].map((value) => roundedText(value))).toEqual([
    '-5.49769e-5',
    '0.05',
    '0',
    '250000',
  ]);
});

test.each([
  [1e-3, false],
  ['1e-3', false],
  ['2 * mu', false],
  ['1 mPa s', true],
  ['mu', true],
])('with the viscosity %j, a case is known to be in SI units: %s', (viscosity, expected) => {
  expect(isInSI({ fluid: { viscosity }, constants: { mu: '1 cP' } })).toBe(expected);
});

test.each([
  [1e3, /mesh's error is the larger.*resolution: \d+/],
  [0, /reference's error is the larger.*--tol/],
])('a tie in a ranking is laid to the larger error, with the mesh off by %d', (error, advice) => {
  const result = JSON.parse(readFileSync('test/release/stored/validation-result-1.json', 'utf8'));
  result.laws[1].rank = result.laws[0].rank;
  result.macroscale.errors = { velocity: error, pressure: error };
  expect(validationTable(result)).toMatch(advice);
});
