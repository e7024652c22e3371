import { expect, test } from 'vitest';
import { solveCase } from '../../src/index.js';
import { solveTable } from '../../src/report/tables/solve.js';

const DAY = 86_400;
const aquifer = {
  domain: { x: [0, 10], y: [1, 4] },
  fluid: { viscosity: '1.3 mPa s', density: 998 },
  bed: { conductivity: '8 m/d', top: 4 },
  boundary: [
    { side: 'left', head: '6 m' },
    { side: 'right', head: '550 cm' },
  ],
  probes: [[2, 3]],
  method: { resolution: 4 },
};
const solve = (change = {}) => solveCase({ ...aquifer, ...change } as never, { threads: 1 });

test.each([
  ['in a plan view', undefined, 998 * 9.80665 * 5.9],
  ['under gravity', [0, -3.7], 998 * 3.7 * (5.9 - 3)],
])('a head drives conductivity × gradient × area, %s', async (_, gravity, pressure) => {
  const result = await solve({ gravity });
  expect(result.fluxes.boundary[1].value * DAY).toBeCloseTo(8 * 0.05 * 3, 9);
  expect(result.probes[0].head).toBeCloseTo(5.9, 10);
  expect(result.probes[0].pressure).toBeCloseTo(pressure, 6);
  expect(result.warnings).toEqual([]);
  expect(solveTable(result)).toContain('head (m)');
});

test.each([
  [
    [
      ['8 m/d', 0],
      [0, '1 m/d'],
    ],
    8,
  ],
  [{ values: [[2, 8]], unit: 'm/d' }, 3.2],
  ['y * 1e-4', 2.5e-4 * DAY],
])('a conductivity may be %j', async (conductivity, effective) => {
  const { fluxes } = await solve({ bed: { conductivity, top: 4 } });
  expect(fluxes.boundary[1].value * DAY).toBeCloseTo(effective * 0.05 * 3, 8);
});

test('a permeability is reported as a conductivity', async () => {
  const { beds } = await solve({ bed: undefined, beds: [{ permeability: '1 D' }] });
  expect(beds[0].conductivity[0][0] / ((9.869233e-13 * 998 * 9.80665) / 1.3e-3)).toBeCloseTo(1, 6);
});

test('an aquifer that starts at the head of its boundary stays there', async () => {
  const { probes } = await solve({
    gravity: [0, -9.81],
    bed: { ...aquifer.bed, storage: 1e-4 },
    boundary: [aquifer.boundary[0]],
    time: { end: 10, step: 5, initial: { head: '6 m' } },
  });
  expect(probes[0].head).toBeCloseTo(6, 9);
});

test.each([
  [{ fluid: { viscosity: 1e-3 } }, /fluid.density: is missing, and a head needs it/],
  [{ bed: { conductivity: '1 D', top: 4 } }, /bed.conductivity: "1 D"/],
  [{ bed: undefined, beds: [{ conductivity: -1 }] }, /beds\[0\].conductivity: is not positive/],
  [{ bed: { ...aquifer.bed, permeability: 1e-12 } }, /"permeability" or "conductivity", not both/],
])('%j is refused', async (change, message) => {
  await expect(solve(change)).rejects.toThrow(message);
});
