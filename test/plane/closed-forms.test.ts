import { expect, test } from 'vitest';
import { computeCell } from '../../src/index.js';

const box = (center, size, angle = 0) => ({ shape: 'rectangle', center, size, angle });
const circle = (center, radius) => ({ shape: 'circle', center, radius });

test('plates along x: Poiseuille flow in the slits, and Couette flow over a wall', async () => {
  const offset = 0.2;
  const result = await computeCell({ solids: [box([0.5, 0.5], [1, 0.4])] }, { offset });
  const { N, Ns, M } = result.interface;
  expect(result.permeability.value[0][0]).toBeCloseTo(0.6 ** 3 / 12, 12);
  expect(result.permeability.value[1]).toEqual([0, 0]);
  expect(result.percolates).toEqual([true, false]);
  expect(N.value).toBeCloseTo(-offset, 11);
  expect(M.value[0]).toBeCloseTo(-(offset ** 2) / 2, 11);
  expect(Ns.value).toBeNull();
  expect(result.warnings.join()).toMatch(/along y/);
});

test('slits at 45° give a singular tensor along them', async () => {
  const { permeability } = await computeCell({ solids: [box([0.5, 0.5], [1.6, 0.3], 45)] }, { tol: 1e-3 });
  const spacing = Math.SQRT1_2;
  for (const entry of permeability.value.flat()) expect(entry).toBeCloseTo((spacing - 0.3) ** 3 / 12 / spacing / 2, 9);
});

test('circles that touch block both directions exactly', async () => {
  const result = await computeCell({ solids: [circle([0.5, 0.5], 0.5)] }, { tol: 1e-3 });
  expect(result.permeability.value.flat()).toEqual([0, 0, 0, 0]);
  expect(result.connectedPorosity).toBe(0);
  expect(result.porosity).toBeCloseTo(1 - Math.PI / 4, 12);
});

test('a closed pore carries nothing', { tags: ['slow'] }, async () => {
  const frame = [0.3, 0.7].flatMap((at) => [box([0.5, at], [0.5, 0.1]), box([at, 0.5], [0.1, 0.5])]);
  const hollow = await computeCell({ solids: frame }, { tol: 1e-4 });
  const full = await computeCell({ solids: [box([0.5, 0.5], [0.5, 0.5])] }, { tol: 1e-4 });
  expect(Math.abs(hollow.permeability.value[0][0] / full.permeability.value[0][0] - 1)).toBeLessThan(2e-4);
  expect(hollow.porosity).toBeCloseTo(0.75 + 0.09, 12);
  expect(hollow.connectedPorosity).toBeCloseTo(0.75, 12);
});

test('a narrow throat follows lubrication theory (Keller, 1964)', async () => {
  const gap = 1e-4;
  const radius = (1 - gap) / 2;
  const { permeability } = await computeCell({ solids: [circle([0.5, 0.5], radius)] }, { tol: 1e-3 });
  const keller = (2 * gap ** 2.5) / (9 * Math.PI * Math.sqrt(radius));
  expect(Math.abs(permeability.value[0][0] / keller - 1)).toBeLessThan(1e-3);
});

test('a throat of 1e-8 beside an open direction needs no fine mesh in the open pores', { tags: ['slow'] }, async () => {
  const gap = 1e-8;
  const radius = (1 - gap) / 2;
  const cell = { size: [1.5, 1], solids: [circle([0.5, 0.5], radius), circle([1.2, 0.3], 0.1)] };
  let triangles = 0;
  const onProgress = ({ stage }) => (triangles = Number(/(\d+) triangles/.exec(stage)?.[1] ?? triangles));
  const { permeability, converged } = await computeCell(cell, { tol: 0.05, onProgress });
  const keller = (1.5 * 2 * gap ** 2.5) / (9 * Math.PI * Math.sqrt(radius));
  expect(converged).toBe(true);
  expect(Math.abs(permeability.value[0][0] / keller - 1)).toBeLessThan(1e-3);
  expect(triangles).toBeLessThan(3000);
});

test('a tiny grain follows the dilute limit (Hasimoto, 1959)', async () => {
  const radius = 1e-3;
  const { permeability } = await computeCell({ solids: [circle([0.5, 0.5], radius)] }, { tol: 1e-4 });
  const hasimoto = (-Math.log(radius) - 1.3105329) / (4 * Math.PI);
  expect(Math.abs(permeability.value[0][0] / hasimoto - 1)).toBeLessThan(1e-4);
});

test('thin upright plates slip as Luchini, Manzo and Pozzi (1991) found', async () => {
  // Their protrusion height across deep blades is 0.0886 periods; these blades are 1e-4 thick.
  const result = await computeCell({ size: [1, 2], solids: [box([0.5, 1], [1e-4, 2])] }, { tol: 1e-3 });
  expect(Math.abs(result.interface.N.value / -0.0886 - 1)).toBeLessThan(2e-3);
});

test('a cell in metres gives the scaled result', async () => {
  const unit = 2e-5;
  const result = await computeCell({ size: [unit, unit], length: 1, solids: [circle([0, 0.5 * unit], unit / 4)] });
  expect(Math.abs(result.permeability.m2[0][0] / (0.01990143535 * unit ** 2) - 1)).toBeLessThan(1e-6);
  expect(Math.abs(result.interface.N.value / (-0.0538219424 * unit) - 1)).toBeLessThan(1e-6);
});
