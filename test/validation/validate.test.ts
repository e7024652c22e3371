import { describe, expect, test } from 'vitest';
import { validateCase } from '../../dist/index.js';
import { interstice } from '../interstice.js';

/** The ellipse's constants on the grains' top, by fundamental solutions. */
const [K11, K12, N] = [0.01227733246, 0.002688919863, -0.2395798292 + 0.5 - Math.sqrt(0.1)];

/** A double lid over twenty columns of tilted ellipses. */
const LID = {
  domain: { x: [0, 1], y: [-0.5, 0.5], periodic: 'x' },
  fluid: { viscosity: 1 },
  bed: { cell: 'cells/ellipse.json', scale: 0.05, top: 0 },
  boundary: [{ side: 'top', velocity: ['sin(2*pi*x)', 0] }],
};
const quick = { method: 'fem', tol: 1e-3, calibrate: false, sections: [0.075] };
const entryOf = ({ laws }, name) => laws.find(({ law, calibrated }) => law === name && !calibrated);

describe('on a double lid', async () => {
  const result = await validateCase(LID, quick);

  test('the laws from a boundary layer beat the classical ones', () => {
    const ranks = ['higher-order', 'generalized', 'beavers-joseph', 'forced-infiltration'].map(
      (law) => entryOf(result, law).rank,
    );
    expect(ranks).toEqual(ranks.toSorted());
    expect(new Set(ranks).size).toBe(4);
    expect(result.laws[0].law).toBe('higher-order');
  });

  test('another offset reuses the reference, and only the higher-order law keeps its velocity', async () => {
    const raised = await validateCase({ ...LID, interface: { offset: 0.18 } }, quick);
    expect([result.reference.origin, raised.reference.origin]).toEqual(['computed', 'cache']);
    const errorOf = (law) => entryOf(raised, law).errors.velocity;
    expect(errorOf('higher-order')).toBeLessThan(errorOf('generalized') / 4);
  });

  test('a coarse lattice ranks nothing that it cannot resolve', async () => {
    const { laws, reference } = await validateCase(LID, { resolution: 160, calibrate: false, sections: [0.075] });
    const noise = Math.hypot(reference.errors.velocity, reference.errors.pressure);
    const sizeOf = ({ errors }) => Math.hypot(errors.velocity, errors.pressure);
    for (const entry of laws) {
      const truth = entryOf(result, entry.law);
      expect(Math.abs(sizeOf(entry) - sizeOf(truth)), entry.law).toBeLessThan(noise + 2e-3);
      if (sizeOf(entry) < sizeOf(laws[0]) + 2 * noise) expect(entry.rank).toBe(1);
    }
  });
});

test("the corners of a cavity's lid do not hide the laws", async () => {
  const cavity = {
    ...LID,
    domain: { x: [0, 1], y: [-0.3, 1] },
    bed: { ...LID.bed, scale: 0.1 },
    boundary: [{ side: 'top', velocity: [1, 0] }],
  };
  const result = await validateCase(cavity, quick);
  expect(entryOf(result, 'generalized').rank).toBeLessThan(entryOf(result, 'beavers-joseph').rank);
});

describe('in a flow along the bed', () => {
  const BED = { ...LID.bed, scale: 0.1 };
  const ALONG = {
    domain: { x: [0, 0.3], y: [-0.5, 0.5], periodic: 'x' },
    fluid: { viscosity: 1, force: [1, 0] },
    bed: { ...BED, force: [1, 0] },
    method: { degree: 2, resolution: 4 },
  };

  test.each(['cell', 'volume'])('%s averages deep in the bed are Darcy’s velocity', async (averaging) => {
    const { reference } = await validateCase(ALONG, { ...quick, averaging });
    // No flow crosses the bed, so a pressure gradient takes up K₁₂.
    const darcy = 0.1 ** 2 * (K11 - K12 ** 2 / K11);
    expect(reference.sections[0].u[2] / darcy).toBeCloseTo(1, 2);
  });

  test('an ensemble’s mean is free of the ripple along the bed', async () => {
    const { reference } = await validateCase(ALONG, {
      ...quick,
      averaging: 'ensemble',
      members: 4,
      sections: [0.1, 0.125],
    });
    const [first, second] = reference.sections.map(({ u }) => u);
    expect(Math.max(...first.map((u, k) => Math.abs(u - second[k])))).toBeLessThan(1e-4 * Math.max(...first));
  });

  test('under a plain shear, the fitted α is that of the slip length, on the grains’ top', async () => {
    const sheared = { ...ALONG, fluid: LID.fluid, bed: BED, boundary: [{ side: 'top', velocity: [1, 0] }] };
    const { calibration } = await validateCase(sheared, { ...quick, calibrate: true });
    expect(calibration.alpha.value / (Math.sqrt(K11) / -N)).toBeCloseTo(1, 1);
    expect(Math.abs(calibration.offset.sections[0].u.value)).toBeLessThan(0.02);
    expect(calibration.offset.range.map(Math.sign)).toEqual([-1, 1]);
  });
});

test.each([
  [['examples/ripple.yaml'], /in boxes only/],
  [['examples/double-lid.yaml', '--sections', '0.5,2'], /x = 2 is outside/],
  [['examples/double-lid.yaml', '--averaging', 'cel'], /Did you mean "cell"/],
])('bad input exits 2 before any long run: %s', (args, cause) => {
  const { status, stderr } = interstice('validate', ...args);
  expect(status).toBe(2);
  expect(stderr).toMatch(cause);
});
