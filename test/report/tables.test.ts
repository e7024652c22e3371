import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { isInSI } from '../../src/report/tables/case-units.js';
import { errorText, roundedText, supportedDigits } from '../../src/io/text/digits.js';
import { cellTable } from '../../src/report/tables/cell.js';
import { validationTable } from '../../src/report/tables/validation.js';
import { cellErrorWarnings, flowErrorWarnings } from '../../src/results/large-errors.js';

test.each([
  [0.060545, 0.0162, '0.061', '0.017'],
  [0.01227733246, 3.2e-9, '0.0122773325', '3.2e-9'],
  [-0.1149, 0.017, '-0.115', '0.017'],
  [0.09996, 0.002, '0.1000', '0.0020'],
  [0.094, 0.0995, '0.09', '0.10'],
  [-0.004, 0.1, '0', '0.10'],
  [9.9996e-7, 9.95e-10, '1.0000e-6', '1.0e-9'],
  [812.7, 30.2, '813', '31'],
  [1323347.43, 0.2, '1323347.43', '0.20'],
  [1323347.43, 2000, '1.3233e+6', '2000'],
  [1 / 3, 1e-30, '0.333333333333333', '1.0e-30'],
  [0.1 + 0.2, 0, '0.3', '0'],
  [0.26, Infinity, '0.3', 'Infinity'],
])('%d ± %d shows as %s ± %s', (value, error, ...shown) => {
  expect([supportedDigits(value, error), errorText(error)]).toEqual(shown);
});

test('a cell with a length has its errors in m² and mD too', () => {
  const result = JSON.parse(readFileSync('test/release/stored/cell-result-1.json', 'utf8'));
  result.length = 5e-6;
  result.permeability.value[0][0] = 0.060545;
  result.permeability.error[0][0] = 0.0162;
  // 0.060545 × 25 µm² is 1.5136e-12 m², or 1533.7 mD. The error is 4.05e-13 m², or 410.4 mD.
  expect(cellTable(result)).toMatch(/K11 +0.061 +± 0.017 +1.51e-12 ± 4.1e-13 m² +1530 ± 420 mD/);
});

test('an error above a value draws a warning, but not where symmetry makes the value zero', () => {
  const K = (K22) => ({
    value: [
      [2, 1e-4],
      [1e-4, K22],
    ],
    error: [
      [0.1, 0.01],
      [0.01, 0.05],
    ],
  });
  expect([cellErrorWarnings(K(1)), cellErrorWarnings(K(0))]).toEqual([[], []]);
  expect(cellErrorWarnings(K(0.03), { value: -0.1, error: 0.2 })).toEqual([
    expect.stringContaining('larger than the value of K22 (0.03 ± 0.050), N (-0.1 ± 0.20)'),
  ]);

  const box = { dimension: 2, domain: { bounds: { low: [0, 0], high: [1, 1] } }, fluid: { viscosity: 1 } };
  const warningsOf = (fluxes, speed, speedError) => {
    const boundary = fluxes.map(([value, error], k) => ({ name: `side ${k}`, value, error }));
    const probes = [{ at: [0.5, 0.5], velocity: [0, speed], error: { velocity: speedError } }];
    return flowErrorWarnings({ probes, fluxes: { boundary } }, box as never, () => 1).join();
  };
  expect(warningsOf([[0.2, 0.3]], 1, 0.1)).toContain('the flux through side 0 (0.2 ± 0.30)');
  expect(warningsOf([[1, 0.01]], 0.002, 0.004)).toContain('the speed at (0.5, 0.5)');
  expect(
    warningsOf(
      [
        [1, 0.01],
        [1e-4, 1e-3],
      ],
      1e-12,
      1e-3,
    ),
  ).toBe('');
  expect(warningsOf([[1e-16, 3e-16]], 1e-16, 2e-16)).toBe('');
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
