import { describe, expect, test } from 'vitest';
import { InputError, validateCase } from '../../src/index.js';
import { validationTable } from '../../src/report/tables/validation.js';

/** The ellipse's constants on the grains' top, by fundamental solutions. */
const [K11, K12, N] = [0.01227733246, 0.002688919863, -0.2395798292 + 0.5 - Math.sqrt(0.1)];

const quick = { method: 'fem', tol: 1e-3, calibrate: false, sections: [0.075] };
const BED = { cell: 'cells/ellipse.json', scale: 0.1, top: 0 };
const ALONG = {
  domain: { x: [0, 0.1], y: [-0.5, 0.5], periodic: 'x' },
  fluid: { viscosity: 1, force: [1, 0] },
  bed: { ...BED, force: [1, 0] },
  method: { degree: 2, resolution: 2 },
};

test.each(['cell', 'volume'])(
  '%s averages deep in a bed are Darcy’s velocity',
  { tags: ['slow'] },
  async (averaging) => {
    const { reference } = await validateCase(ALONG, { ...quick, averaging });
    // No flow crosses the bed, so a pressure gradient takes up K₁₂.
    const darcy = 0.1 ** 2 * (K11 - K12 ** 2 / K11);
    expect(reference.sections[0].u[2] / darcy).toBeCloseTo(1, 2);
  },
);

describe('under a plain shear', async () => {
  const sheared = { ...ALONG, fluid: { viscosity: 1 }, bed: BED, boundary: [{ side: 'top', velocity: [1, 0] }] };
  const result = await validateCase(sheared, { ...quick, calibrate: true });
  const { calibration, laws, verdict } = result;

  test('the fitted α is that of the slip length, on the grains’ top', () => {
    expect(calibration.alpha.value / (Math.sqrt(K11) / -N)).toBeCloseTo(1, 1);
    expect(Math.abs(calibration.offset.sections[0].u.value)).toBeLessThan(0.02);
    expect(calibration.offset.range.map(Math.sign)).toEqual([-1, 1]);
  });

  test('no flow crosses the bed, so that component determines no α', () => {
    expect(calibration.alpha.sections[0].v.determined).toBe(false);
    expect(validationTable(result)).not.toMatch(/v at x/);
  });

  test('the three laws with the cell’s slip length and pressure jump agree, and the table ends with that', () => {
    const first = laws.filter(({ rank }) => rank === 1).map(({ law }) => law);
    expect(first.toSorted()).toEqual(['generalized', 'higher-order', 'jaeger-mikelic']);
    expect(verdict).toMatchObject({ law: 'generalized', equal: [1, 2], undecided: [] });
    expect(validationTable(result).replaceAll('\n', ' ').trim().endsWith(verdict.text)).toBe(true);
  });

  test('another offset and solver reuse the reference', async () => {
    const other = { ...sheared, interface: { offset: 0.18 }, method: { ...ALONG.method, solver: 'robin-robin' } };
    const { reference, refused } = await validateCase(other, quick);
    expect([result.reference.origin, reference.origin]).toEqual(['computed', 'cache']);
    expect(refused).toEqual([]);
  });
});

test.each([
  ['examples/ripple.yaml', {}, /no pores to resolve/],
  ['examples/double-lid.yaml', { sections: [0.5, 2] }, /x = 2 is outside/],
  ['examples/double-lid.yaml', { averaging: 'cel' }, /Did you mean "cell"/],
])('bad input is refused before any long run: %s %o', async (file, options, cause) => {
  const error = await validateCase(file, options).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(cause);
});
