// Resolved flows with a list of beds, a depth or a rate.
import { describe, expect, test } from 'vitest';
import { resolveCase } from '../../dist/index.js';
import { resolvable } from '../../src/api/pore/resolve.js';
import { volumeOf } from '../../src/geometry/box.js';
import { readCase } from '../../src/input/case/read.js';
import { meansOver } from '../../src/pore/averaging/average.js';
import { windowsOver } from '../../src/pore/averaging/windows.js';
import { solidOfBeds } from '../../src/pore/lattice/case/bed.js';

const resolve = (given, resolution) => resolveCase(given, { method: 'lbm', resolution, threads: 1 });
const placed = async (given) => resolvable(await readCase({ fluid: { viscosity: 1 }, ...given })).flow;
const circle = { solids: [{ shape: 'circle', center: [0.5, 0.5], radius: 0.25 }] };
/** By fundamental solutions. */
const CIRCLE_K = 0.01990143535;

test('two beds in series each lose the pressure of Darcy’s law', async () => {
  const { probes, fluxes, warnings } = await resolve(
    {
      domain: { x: [0, 8], y: [0, 0.5] },
      fluid: { viscosity: 2 },
      beds: [
        { x: [1.25, 4], cell: circle, scale: 1 },
        { x: [4, 6.375], cell: circle, scale: 0.5 },
      ],
      boundary: [
        { side: 'left', rate: 0.005 },
        ...['top', 'bottom'].map((side) => ({ side, slip: true })),
        { side: 'right', pressure: 0 },
      ],
      probes: [2, 3, 5, 5.5].map((x) => [x, 0.1]),
    },
    256,
  );
  const drops = [0, 2].map((k) => probes[k].pressure - probes[k + 1].pressure);
  expect(drops[0] / ((2 * 0.01) / CIRCLE_K)).toBeCloseTo(1, 2);
  expect(drops[1] / ((2 * 0.01 * 0.5) / (0.25 * CIRCLE_K))).toBeCloseTo(1, 2);
  expect(fluxes.infiltration.value).toBeCloseTo(0.005, 4);
  expect(warnings).toEqual([]);
});

test('a rate through a layer has Brinkman’s profile, and is a whole volume', async () => {
  const [depth, k] = [0.5, Math.sqrt(12) / 0.5];
  const { probes, fluxes, warnings } = await resolve(
    {
      domain: { x: [0, 1], y: [0, 1], depth },
      fluid: { viscosity: 2 },
      boundary: [
        { side: 'left', rate: 3 },
        { side: 'right', pressure: 0 },
      ],
      probes: [[0.1, 0.2]],
    },
    48,
  );
  const core = 3 / depth / (1 - Math.tanh(k / 2) / (k / 2));
  expect(probes[0].velocity[0] / (core * (1 - Math.cosh(0.3 * k) / Math.cosh(k / 2)))).toBeCloseTo(1, 2);
  expect(probes[0].pressure / (0.9 * 2 * k * k * core)).toBeCloseTo(1, 2);
  expect(fluxes.boundary[1].value).toBeCloseTo(3, 4);
  expect(warnings).toEqual([expect.stringMatching(/domain\.depth: .* about 4% too much/)]);
});

describe('a plug of 3D cells', () => {
  const cell = {
    size: [1, 1, 1],
    solids: [{ shape: 'ellipsoid', center: [0.4, 0.5, 0.5], semiAxes: [0.3, 0.2, 0.4] }],
  };
  const domain = { x: [0, 8], y: [0, 1], z: [0, 2] };
  const plug = (x, more = {}) => placed({ domain, beds: [{ x, cell, scale: 0.5, ...more }] });
  const solidAlong = ({ beds, domain: { bounds } }, places) =>
    places.map((x) => solidOfBeds(beds, bounds).holds([x, 0.25, 0.25]));

  test('ends `offset` outside its outermost grains', async () => {
    const flow = await plug([2, 4.9], { interface: { offset: 0.1 } });
    expect(flow.warnings).toEqual([]);
    expect(solidAlong(flow, [1.7, 2.04, 2.06, 4.84, 4.86, 5.2])).toEqual([false, false, true, true, false, false]);
  });

  test('says what whole cells leave open, and is refused if none fits', async () => {
    expect((await plug([2, 5])).warnings).toEqual([
      expect.stringMatching(/beds\[0\]: .* leave 0\.2 .* length of 2\.8/),
    ]);
    await expect(plug([2, 2.2])).rejects.toThrow(/beds\[0\]\.x: .* holds no whole cell/);
  });

  test('is averaged over its own periods, which stay clear of its faces', async () => {
    const flow = await plug([2, 4.8]);
    const solid = solidOfBeds(flow.beds, flow.domain.bounds);
    const windows = windowsOver(flow, 'cell', { perRow: 1, inFluid: 2 }, 3).filter((window) => volumeOf(window) > 0);
    const at = (point) => (solid.holds(point) ? undefined : { velocity: [1, 2, 3], pressure: 4 });
    const { values, porosities } = meansOver(
      { flow: { at }, coarser: [{ flow: { at }, errorFactor: 1 }], hiddenError: 0 },
      windows.slice(0, 6),
    );
    const porosity = 1 - (4 / 3) * Math.PI * 0.3 * 0.2 * 0.4;
    expect(windows.every(({ low, high }) => low[0] >= 2.4 && high[0] <= 4.5)).toBe(true);
    porosities.forEach((found, k) => {
      expect(Math.abs(found - porosity)).toBeLessThan(0.01);
      values[k].forEach((value, axis) => expect(value).toBeCloseTo(axis < 3 ? (axis + 1) * found : 4, 9));
    });
  });
});

test('a bed within another displaces its cells', async () => {
  const { beds, domain } = await placed({
    domain: { x: [0, 3], y: [0, 3] },
    beds: [
      { cell: circle, scale: 1 },
      { x: [1, 2], y: [1, 2], cell: circle, scale: 0.5 },
    ],
  });
  const points = [0.5, 1.25, 1.5, 2.25].map((place) => [place, place]);
  expect(points.map(solidOfBeds(beds, domain.bounds).holds)).toEqual([true, true, false, false]);
});
