import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { modelOf } from '../../src/api/model.js';
import { resolveCase } from '../../src/api/pore/resolve.js';
import { solveCase } from '../../src/api/solve/solve.js';
import { readCase } from '../../src/input/case/read.js';
import { Workspace } from '../../src/kernels/dense.js';
import { solveProblem } from '../../src/macro/solve.js';

/** Stokes's second problem: u = e^(−y) cos(2t − y) over a wall that swings, at ν = 1. */
const WAVE = 'exp(-y) * cos(2*t - y)';
const swinging = (time) => ({
  domain: { x: [0, 1], y: [0, 1], periodic: 'x' as const },
  fluid: { viscosity: 3, density: 3 },
  boundary: ['bottom', 'top'].map((side) => ({ side, velocity: [WAVE, 0] })),
  time: { end: 1, initial: { velocity: ['exp(-y) * cos(y)', 0] }, ...time },
  method: { resolution: 3, degree: 4 },
  probes: [[0.3, 0.5]],
});

test.each([
  ['backward-euler', 1],
  ['bdf2', 2],
])('%s has order %i, and the estimate covers its error', { tags: ['slow'] }, async (scheme, order) => {
  const errors = [];
  for (const step of [1 / 20, 1 / 40]) {
    const [{ velocity, error }] = (await solveCase(swinging({ scheme, step }))).probes;
    errors.push(Math.abs(velocity[0] - Math.exp(-0.5) * Math.cos(1.5)));
    expect(error.velocity).toBeGreaterThan(errors.at(-1));
    expect(error.velocity).toBeLessThan(20 * errors.at(-1));
  }
  expect(Math.abs(Math.log2(errors[0] / errors[1]) - order)).toBeLessThan(0.2);
});

test.each([
  [100, /The data on bottom change within a time step, and the steps may miss 100% of them/],
  [4, /^$/],
])('a wave of period 1 with the default steps to t = %d is told if it falls between them', async (end, warning) => {
  const boundary = [{ side: 'bottom', velocity: ['sin(2*pi*t)', 0] }];
  const method = { resolution: 2, estimate: false };
  const { warnings } = await solveCase({ ...swinging({ end, initial: undefined }), boundary, method });
  expect(warnings.join()).toMatch(warning);
});

test('between two slip sides, a force speeds the fluid up evenly', async () => {
  const { probes } = await solveCase({
    ...swinging({ step: 0.25, initial: undefined }),
    fluid: { viscosity: 3, density: 3, force: [6, 0] },
    boundary: ['bottom', 'top'].map((side) => ({ side, slip: true as const })),
  });
  expect(probes[0].velocity[0]).toBeCloseTo(2, 9);
});

test('with inertia, a wave is carried by the flow', async () => {
  const velocity = [1, 'exp(-0.4 * t) * sin(2 * (x - t))'];
  const { probes, converged } = await solveCase({
    domain: { x: [0, 1], y: [0, 1], periodic: 'y' },
    fluid: { viscosity: 0.2, density: 2, inertia: true },
    boundary: ['left', 'right'].map((side) => ({ side, velocity })),
    time: { end: 0.2, step: 0.02, initial: { velocity: [1, 'sin(2 * x)'] } },
    method: { resolution: 3, degree: 3, estimate: false },
    probes: [[0.5, 0.5]],
  });
  expect(converged).toBe(true);
  expect(probes[0].velocity[1]).toBeCloseTo(Math.exp(-0.08) * Math.sin(0.6), 2);
});

test('with inertia, a flow may turn round within a step', async () => {
  const creeping = { ...swinging({ end: 3, step: 0.75 }), method: { resolution: 3, estimate: false } };
  const { converged, probes } = await solveCase({ ...creeping, fluid: { ...creeping.fluid, inertia: true } });
  expect(converged).toBe(true);
  expect(probes[0].velocity[0]).toBeCloseTo((await solveCase(creeping)).probes[0].velocity[0], 4);
});

/** Fluid is pressed into a closed bed that stores it. */
const filling = (time = {}) => ({
  domain: { x: [0, 1], y: [-1, 1], periodic: 'x' as const },
  fluid: { viscosity: 1, density: 1 },
  bed: { permeability: 2, top: 0, storage: 0.5 },
  boundary: [{ side: 'top', flux: -1 }],
  time: { end: 1, step: 0.25, initial: { pressure: 'y^2 / 4 + y / 2' }, ...time },
  method: { resolution: 3, estimate: false },
  probes: [
    [0.5, -0.5],
    [0.5, 0.5],
  ],
});

test('a bed stores what flows in, and its pressure rises', async () => {
  const { probes, fluxes, massDefect } = await solveCase(filling());
  expect(probes[0].pressure).toBeCloseTo(2 + 1 / 16 - 1 / 4, 10);
  expect(probes[1].pressure).toBeCloseTo(2, 6);
  expect(fluxes.stored.value).toBeCloseTo(1, 10);
  expect(massDefect).toBeLessThan(1e-10);
});

test('a series is written for ParaView', { tags: ['slow'] }, async () => {
  const out = mkdtempSync(join(tmpdir(), 'series-'));
  const { time } = await solveCase(filling({ saves: 2 }), { out });
  expect(time.series.map((row) => row.time)).toEqual([0.5, 1]);
  expect(time.series[0].probes[0].pressure).toBeCloseTo(1 + 1 / 16 - 1 / 4, 10);
  expect(readdirSync(out).filter((file) => file.startsWith('flow-'))).toEqual(['flow-0001.vtu', 'flow-0002.vtu']);
  expect(readFileSync(join(out, 'flow.pvd'), 'utf8')).toContain('timestep="1" part="0" file="flow-0002.vtu"');
  expect(readFileSync(join(out, 'series.csv'), 'utf8')).toMatch(/^t,out through top,out of the bed,stored,u1,v1,p1/);
  rmSync(out, { recursive: true });
});

test('the workspace does not grow with the steps', async () => {
  const workspace = new Workspace();
  const problem = (await modelOf(await readCase(filling({ step: 0.05 })))).problem();
  const tops: number[] = [];
  solveProblem(problem, { resolution: 3 }, workspace, {
    onSave: () => tops.push(workspace.scratch(Uint8Array, 0).byteOffset),
  });
  expect(tops).toHaveLength(20);
  expect(new Set(tops.slice(1)).size).toBe(1);
});

test.each([
  [{ fluid: { viscosity: 1 } }, 'fluid.density: is missing, and time needs it'],
  [{ time: { end: '1 s', step: '1 min' } }, 'time.step: it is longer than the whole time'],
  [{ time: undefined, boundary: [{ side: 'top', flux: 't' }] }, 'boundary[0].flux'],
  [{ bed: { permeability: '1 + t', top: 0 }, time: { end: 1 } }, 'bed.permeability'],
  [{ bed: { permeability: 1, top: 0 } }, 'only a bed with storage keeps it'],
  [{ bed: { permeability: 1, top: 0 }, time: { end: 1 }, boundary: [{ side: 'top', flux: '1 - t' }] }, 'has no way in'],
  [{ method: { scheme: 'staggered' } }, 'staggered does not take a flow in time'],
])('%j is refused', async (change, message) => {
  await expect(solveCase({ ...filling(), ...change })).rejects.toThrow(message);
});

test('the resolved flow refuses time', async () => {
  await expect(resolveCase(filling())).rejects.toThrow('the resolved flow is steady');
});
