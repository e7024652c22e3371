import { expect, test } from 'vitest';
import { solveCase } from '../../src/index.js';
import { readCase } from '../../src/input/case/read.js';

/** Each file derives its value. A coarse mesh is enough to meet it. */
async function solveExample(name: string, resolution: number) {
  const { description } = await readCase(`examples/${name}.yaml`);
  return solveCase({ ...description, method: { resolution, degree: 4, estimate: false } }, { threads: 1 });
}

test('the hollow fibre has the permeate of a long, leaky pipe', async () => {
  const { fluxes, warnings } = await solveExample('hollow-fibre', 60);
  expect(Math.abs(fluxes.boundary[2].value / 6.356e-9 - 1)).toBeLessThan(2e-3);
  expect(warnings).toEqual([]);
});

test("the filter plug has Forchheimer's pressure drop", async () => {
  const { probes, warnings } = await solveExample('filter-plug', 20);
  expect(Math.abs(probes[0].pressure / 553 - 1)).toBeLessThan(0.01);
  expect(warnings).toEqual([]);
});

test('the membrane lets through what its two layers do in series', async () => {
  const { fluxes, warnings } = await solveExample('membrane', 20);
  expect(Math.abs(fluxes.boundary[2].value / 1.996e-5 - 1)).toBeLessThan(3e-3);
  expect(warnings).toEqual([]);
});

test('the cartridge has the pressure drop of radial flow', { tags: ['slow'] }, async () => {
  const { description } = await readCase('examples/cartridge.yaml');
  const domain = { ...description.domain, mesh: 'examples/cartridge.msh' };
  const { probes, warnings } = await solveCase({ ...description, domain, method: { estimate: false } }, { threads: 1 });
  expect(Math.abs((probes[0].pressure - probes[1].pressure) / 16_421 - 1)).toBeLessThan(5e-3);
  expect(warnings).toEqual([]);
});

test("the fuel cell's layers take the pressure of Darcy's law", async () => {
  const { probes, warnings } = await solveCase('examples/fuel-cell.yaml', { threads: 1 });
  expect(probes[1].pressure - probes[2].pressure).toBeCloseTo(21.57, 2);
  expect(warnings).toEqual([]);
});
