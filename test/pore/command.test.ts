import { readFileSync, truncateSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { resolveCase } from '../../dist/index.js';
import { scratchFiles } from '../images/volume.js';
import { npy } from '../images/write.js';
import { interstice } from '../interstice.js';
import { DOUBLE_LID_CASE } from '../macro/double-lid.js';
import { RESOLVED_BED_PRESSURES, resolvedLidErrors } from './flows.js';

const save = scratchFiles();
const folder = dirname(save('empty', ''));
const caseFile = (name, given) => save(`${name}.json`, JSON.stringify(given));
const circle = { solids: [{ shape: 'circle', center: [0.5, 0.5], radius: 0.25 }] };
const cavity = {
  domain: { x: [0, 1], y: [-0.5, 0.5] },
  fluid: { viscosity: 1 },
  bed: { cell: circle, scale: 0.25, top: 0 },
  boundary: [{ side: 'top', velocity: ['sin(pi*x)^2', 0] }],
  probes: [
    [0.4, 0.2],
    [0.125, -0.125],
  ],
};

test('the double lid is resolved to 1e-3 at the default settings', async () => {
  const result = await resolveCase(DOUBLE_LID_CASE, { threads: 1 });
  expect(result.converged).toBe(true);
  expect(resolvedLidErrors(result).velocity).toBeLessThan(1e-4);
  RESOLVED_BED_PRESSURES.forEach((pressure, k) => {
    expect(Math.abs(result.probes[4 + k].pressure - pressure)).toBeLessThan(1e-4 + result.probes[4 + k].error.pressure);
  });
}, 60_000);

test('the command prints a table, and writes the result, the field and the profiles', { tags: ['slow'] }, () => {
  const file = caseFile('cavity', {
    ...cavity,
    profiles: [{ name: 'down', from: [0.125, 0], to: [0.125, -0.25], points: 3 }],
  });
  const out = join(folder, 'out');
  const { status, stdout } = interstice('pore', file, '--resolution', '64', '--out', out);
  expect(status).toBe(0);
  expect(stdout).toMatch(/lbm, resolution 64.*\(0\.4, 0\.2\) +fluid.*\(0\.125, -0\.125\) +solid.*mass defect/s);
  const result = JSON.parse(readFileSync(join(out, 'result.json'), 'utf8'));
  expect(result).toMatchObject({
    format: 'interstice/pore-result',
    version: 1,
    input: { options: { resolution: 64 } },
  });
  expect(result.probes[1]).toMatchObject({ velocity: [0, 0], pressure: null, error: null });
  expect(Math.abs(result.fluxes.interface.value)).toBeLessThan(result.fluxes.interface.error);
  expect(readFileSync(join(out, 'profile-down.csv'), 'utf8').split('\n')[2]).toBe('0.125,0.125,-0.125,0,0,,solid');
  expect(readFileSync(join(out, 'flow.vtu'), 'latin1')).toMatch(/Name="velocity".*Name="pressure"/s);
});

test('the result does not depend on the number of threads', { tags: ['slow'] }, async () => {
  const [one, two] = [
    await resolveCase(cavity, { resolution: 200, threads: 1 }),
    await resolveCase(cavity, { resolution: 200, threads: 2 }),
  ];
  expect(two).toEqual(one);
});

test('a bed that is an image agrees with the same square as a shape', async () => {
  const square = { solids: [{ shape: 'rectangle', center: [0.5, 0.5], size: [0.5, 0.5] }] };
  const path = save(
    'square.npy',
    npy({ shape: [8, 8], at: (x, y) => Number(Math.min(x, y) < 2 || Math.max(x, y) > 5) }),
  );
  const flowOver = async (bed) =>
    (
      await resolveCase(
        {
          ...cavity,
          bed,
          probes: [
            [0.4, 0.02],
            [0.25, -0.2],
          ],
        },
        { resolution: 128 },
      )
    ).probes;
  const ofShape = await flowOver({ cell: square, scale: 0.25, top: 0 });
  const ofImage = await flowOver({ cell: path, image: { pore: 1 }, scale: 1 / 32, top: 0 });
  ofImage.forEach(({ velocity, pressure, error }, k) => {
    expect(Math.abs(velocity[0] - ofShape[k].velocity[0])).toBeLessThan(error.velocity + ofShape[k].error.velocity);
    expect(Math.abs(pressure - ofShape[k].pressure)).toBeLessThan(error.pressure + ofShape[k].error.pressure);
    expect(error.velocity).toBeLessThan(0.05 * Math.hypot(...velocity));
  });
});

test('an image that is not periodic repeats by reflection, and its closed pores carry nothing', async () => {
  const isRing = (x, y) => Math.max(Math.abs(x - 2), Math.abs(y - 5)) === 1;
  const path = save('ring.npy', npy({ shape: [8, 8], at: (x, y) => Number(!isRing(x, y) && (x > 0 || y > 0)) }));
  const centres = (...places) => places.map(([x, y]) => [(x + 0.5) / 32, -(y + 0.5) / 32]);
  const bed = { cell: path, image: { pore: 1, boundary: 'mirror' }, scale: 1 / 32, top: 0 };
  const probes = centres([1, 5], [14, 5], [1, 10], [2, 5], [13, 10], [9, 5], [1, 13]);
  const result = await resolveCase({ ...cavity, bed, probes }, { resolution: 64 });
  expect(result.probes.map(({ region }) => region)).toEqual([...Array(5).fill('solid'), 'bed', 'bed']);
});

test('values in the bed lie within their errors of those by finite elements', { tags: ['slow'] }, async () => {
  const probes = Array.from({ length: 30 }, (_, k) => [(0.618 * k + 0.013) % 1, ((0.377 * k) % 1) * 0.6 - 0.49]);
  const boundary = [
    { side: 'left', traction: [3, 0] },
    { side: 'right', pressure: 0 },
    { side: 'bottom', slip: true },
  ];
  const given = { ...cavity, boundary, probes };
  const [lattice, elements] = [
    await resolveCase(given, { method: 'lbm', threads: 1 }),
    await resolveCase(given, { method: 'fem' }),
  ];
  const inPores = [...probes.keys()].filter((k) => lattice.probes[k].error);
  expect(inPores.length).toBeGreaterThan(20);
  for (const [ours, theirs] of inPores.map((k) => [lattice.probes[k], elements.probes[k]])) {
    const gap = Math.hypot(...ours.velocity.map((part, axis) => part - theirs.velocity[axis]));
    expect(gap).toBeLessThan(ours.error.velocity + theirs.error.velocity);
    expect(Math.abs(ours.pressure - theirs.pressure)).toBeLessThan(ours.error.pressure + theirs.error.pressure);
  }
});

describe('a checkpoint', () => {
  const options = { resolution: 64, threads: 1 };

  test('lets a run that was cut short go on', async () => {
    const checkpoint = join(folder, 'cut.state');
    const whole = await resolveCase(cavity, options);
    const cut = await resolveCase(cavity, { ...options, checkpoint, maxIterations: 200 });
    expect(cut.converged).toBe(false);
    expect(cut.warnings.join()).toMatch(/did not become steady.*--max-iterations/);
    const resumed = await resolveCase(cavity, { ...options, checkpoint });
    expect(resumed.converged).toBe(true);
    expect(resumed.iterations).toBeLessThan(whole.iterations - 100);
    expect(resumed.probes[0].velocity[0]).toBeCloseTo(whole.probes[0].velocity[0], 6);
  });

  test('of another case, a damaged one and any other file are refused and kept', async () => {
    const checkpoint = join(folder, 'kept.state');
    await resolveCase(cavity, { ...options, checkpoint });
    await expect(resolveCase({ ...cavity, fluid: { viscosity: 2 } }, { checkpoint })).rejects.toThrow(
      'of another case',
    );
    truncateSync(checkpoint, 5000);
    await expect(resolveCase(cavity, { checkpoint })).rejects.toThrow('is damaged');
    const notes = save('notes.txt', 'my notes\n');
    await expect(resolveCase(cavity, { checkpoint: notes })).rejects.toThrow('is no checkpoint');
    expect(readFileSync(notes, 'utf8')).toBe('my notes\n');
  });
});

test('a run that diverges stops, says why and writes no result', () => {
  const file = caseFile('fast', { ...cavity, fluid: { viscosity: 1e-6, density: 1, inertia: true } });
  const { status, stdout, stderr } = interstice('pore', file, '--json');
  expect([status, stdout]).toEqual([3, '']);
  expect(stderr).toMatch(/grew without bound.*Inertia is the cause.*Reynolds number/);
});

test.each([
  ['bed.permeability', { bed: { permeability: 1e-3, top: 0 } }],
  ['fluid.source', { fluid: { viscosity: 1, source: 1 } }],
  ['boundary: the given velocities', { boundary: [{ side: 'top', velocity: [0, -1] }] }],
  [
    'boundary: nothing holds',
    { bed: undefined, domain: { x: [0, 1], y: [-1, 1], periodic: ['x', 'y'] }, boundary: [] },
  ],
])('%s is refused by name', async (key, change) => {
  await expect(resolveCase({ ...cavity, ...change }, { resolution: 32 })).rejects.toThrow(`case: ${key}`);
});

test('a lattice too large for the memory is refused at once', async () => {
  await expect(resolveCase(cavity, { resolution: 100_000 })).rejects.toThrow(/--resolution.*Give at most \d+/);
});
