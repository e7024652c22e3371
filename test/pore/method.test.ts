import { expect, test } from 'vitest';
import { chooseMethod } from '../../src/api/pore/method.js';
import { resolvable, resolveCase } from '../../src/api/pore/resolve.js';
import { readCase } from '../../src/input/case/read.js';

const choiceFor = async (example: string, options = {}) =>
  chooseMethod(resolvable(await readCase(`examples/${example}.yaml`)).flow, options);

test('elements are chosen for a dense bed before any long run, with a notice', async () => {
  const notices = [];
  const { name, reason } = await choiceFor('forced-infiltration', { onProgress: (notice) => notices.push(notice) });
  expect(name).toBe('fem');
  expect(notices).toEqual([{ stage: expect.stringContaining(reason), isNotice: true }]);
});

test('the lattice stays for an open bed, and wherever it is asked for', async () => {
  expect(await choiceFor('double-lid-ellipses')).toEqual({ name: 'lbm' });
  expect(await choiceFor('forced-infiltration', { method: 'lbm' })).toEqual({ name: 'lbm' });
  expect(await choiceFor('forced-infiltration', { resolution: 400 })).toEqual({ name: 'lbm' });
});

test('the result records the choice', { tags: ['slow'] }, async () => {
  const { method, converged, fluxes } = await resolveCase({
    domain: { x: [0, 1], y: [-1, 0], periodic: 'x' },
    fluid: { viscosity: 1 },
    bed: { cell: { solids: [{ shape: 'circle', center: [0.5, 0.5], radius: 0.4999 }] }, scale: 1, top: 0 },
    boundary: [
      { side: 'top', pressure: 1 },
      { side: 'bottom', pressure: 0 },
    ],
  });
  expect(converged).toBe(true);
  expect(method).toMatchObject({ name: 'fem', reason: expect.stringContaining('voxels across') });
  // Lubrication theory (Keller, 1964) gives the flux 2 g^(5/2) / (9π √r) through a gap g between cylinders.
  expect(fluxes.boundary[1].value / ((2 * 2e-4 ** 2.5) / (9 * Math.PI * Math.sqrt(0.4999)))).toBeCloseTo(1, 2);
});

test('elements follow a lattice that inertia makes unstable', async () => {
  const channel = {
    domain: { x: [0, 3], y: [0, 1] },
    fluid: { viscosity: 1, density: 60, inertia: true },
    boundary: [
      { side: 'left', rate: 1 },
      { side: 'right', pressure: 0 },
    ],
    probes: [[1, 0.4]],
  };
  const { method, probes } = await resolveCase(channel, { threads: 1 });
  expect(method).toMatchObject({ name: 'fem', reason: expect.stringContaining('not stable') });
  expect(probes[0].pressure).toBeCloseTo(24, 6);
  await expect(resolveCase(channel, { resolution: 96, threads: 1 })).rejects.toThrow(/in an outlet.*fem/);
});
