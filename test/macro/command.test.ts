import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test, vi } from 'vitest';
import { computeCell, solveCase } from '../../src/index.js';
import { readCase } from '../../src/input/case/read.js';
import { interstice } from '../interstice.js';

const folder = mkdtempSync(join(tmpdir(), 'interstice-'));
afterAll(() => rmSync(folder, { recursive: true }));
function saved(name: string, content: object | string): string {
  writeFileSync(join(folder, name), typeof content === 'string' ? content : JSON.stringify(content));
  return join(folder, name);
}

const circle = (radius: number) => ({ solids: [{ shape: 'circle', center: [0.5, 0.5], radius }] });
const lid = { side: 'top', velocity: [1, 0] };
const base = {
  domain: { x: [0, 1], y: [-0.5, 0.5] },
  fluid: { viscosity: 1 },
  bed: { cell: circle(0.25), scale: 0.05, top: 0 },
  boundary: [lid],
  method: { resolution: 8, estimate: false },
  probes: [[0.3, 0.1]],
};
const over = (cell, more = {}) => solveCase({ ...base, bed: { ...base.bed, cell, ...more } });

test('the command prints a table, and writes the result, the profiles and the fields', { tags: ['slow'] }, () => {
  const profiles = [{ name: 'middle', from: [0.5, -0.5], to: [0.5, 0.5], points: 5 }];
  const out = join(folder, 'out');
  const run = interstice('solve', saved('lid.json', { ...base, method: { resolution: 8 }, profiles }), '--out', out);
  expect(run).toMatchObject({ status: 0, stderr: '', stdout: expect.stringMatching(/\(0\.3, 0\.1\) +fluid .* ± /) });
  expect(readdirSync(out)).toContain('flow.vtu');
  expect(JSON.parse(readFileSync(join(out, 'result.json'), 'utf8'))).toMatchObject({
    format: 'interstice/solve-result',
    converged: true,
  });
  const rows = readFileSync(join(out, 'profile-middle.csv'), 'utf8').trim().split('\n');
  expect([rows.length, rows[0]]).toEqual([6, 'distance,x,y,u,v,p,region']);
  expect(rows[5].split(',').slice(0, 4).map(Number)).toEqual([1, 0.5, 0.5, expect.closeTo(1, 12)]);
});

test('inflow with no way out ends with status 2 and one line', { tags: ['slow'] }, () => {
  const file = saved('closed.json', { ...base, boundary: [{ side: 'top', velocity: [0, -2] }] });
  const message =
    'a net inflow of 2.00 has no way out. Give some boundary a pressure, or balance the fluxes and sources';
  expect(interstice('solve', file)).toEqual({
    status: 2,
    stdout: '',
    stderr: `error: ${file}: boundary: ${message}.\n`,
  });
});

const inflow = { side: 'top', flux: -1 };
const drain = { side: 'bottom', pressure: 0 };
const plainBed = { permeability: 1e-3, top: 0 };
const apart = [0, 2].map((x) => ({ x: [x, x + 1], y: [-1, 1] }));
const slot = { solids: [{ shape: 'rectangle', center: [0.5, 0.5], size: [1, 0.4] }] };

test.each([
  [{ bed: { ...plainBed, source: -1 } }, 'a net outflow of 0.500 has no way in'],
  [{ boundary: [inflow, drain], interface: { law: 'jaeger-mikelic' } }, 'as jaeger-mikelic lets nothing into the bed'],
  [{ boundary: [inflow, drain], interface: { law: 'forced-infiltration' } }, 'the flux of an enclosed fluid'],
  [
    { boundary: [{ side: 'left', pressure: 1 }], interface: { law: 'forced-infiltration' } },
    'gives another at its end',
  ],
  [{ bed: { permeability: 'x - 0.5', top: 0 } }, 'bed.permeability: is not positive'],
  [{ bed: { ...base.bed, cell: slot } }, 'bed.cell: its K is not positive in every direction'],
  [{ bed: plainBed, interface: { law: 'generalized' } }, 'generalized does not take a bed that has no cell'],
  [{ interface: { law: 'safman' } }, 'Did you mean "saffman"?'],
  [{ interface: { alpha: 2 } }, 'interface.alpha: the generalized law does not take it'],
  [{ interface: { offset: -0.2 } }, 'interface.offset: the slip length is not positive'],
  [{ interface: { offset: 20 } }, 'outside the domain'],
  [
    { bed: { ...base.bed, cell: 'cells/ellipse.json' }, interface: { law: 'saffman', sqrtK: 'isotropic' } },
    'not a multiple',
  ],
  [
    { boundary: [{ side: 'top', velocity: ['1 / x', 0] }] },
    'boundary[0].velocity[0]: "1 / x" has no finite value at (0, 0.5)',
  ],
  [{ domain: { boxes: apart } }, 'is not joined to the rest'],
  [
    { domain: { ...base.domain, periodic: ['x', 'y'] }, bed: undefined, boundary: [] },
    'nothing holds back a uniform flow',
  ],
  [
    { fluid: { viscosity: 1, density: 1, inertia: true }, method: { scheme: 'staggered' } },
    'staggered does not take inertia',
  ],
  [{ method: { resolution: 50_000 } }, 'do not fit in memory'],
])('%j is refused', async (change, message) => {
  await expect(solveCase({ ...base, ...change })).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringContaining(message),
  });
});

test('two narrow wells that balance are not taken for a leak', async () => {
  const well = (x: number, y: number) => `exp(-((x - ${x})^2 + (y + ${y})^2) / 4e-5)`;
  const bed = { ...plainBed, source: `${well(0.281, 0.22)} - ${well(0.75, 0.25)}` };
  expect((await solveCase({ ...base, bed })).warnings).toEqual([]);
});

test("narrow throats draw the thesis's doubt about well-posedness", async () => {
  expect((await over(circle(0.475))).warnings).toEqual([expect.stringContaining('well-posed')]);
});

test('a cell is computed once for each content, and again if the cache is damaged', { tags: ['slow'] }, async () => {
  const cache = join(folder, 'cache');
  vi.stubEnv('INTERSTICE_CACHE', cache);
  const originOf = async (name: string, radius: number) => (await over(saved(name, circle(radius)))).cell.origin;
  expect([await originOf('a.json', 0.2), await originOf('b.json', 0.2), await originOf('a.json', 0.21)]).toEqual([
    'computed',
    'cache',
    'computed',
  ]);
  for (const file of readdirSync(join(cache, 'cells'))) writeFileSync(join(cache, 'cells', file), '{"format":');
  expect([await originOf('a.json', 0.2), await originOf('a.json', 0.2)]).toEqual(['computed', 'cache']);

  vi.stubEnv('INTERSTICE_CACHE', saved('no-folder', ''));
  expect(await originOf('a.json', 0.2)).toBe('computed');
  vi.unstubAllEnvs();
});

test('a stored result, at whatever offset, gives the flow of its cell', async () => {
  const stored = await over(saved('stored.json', await computeCell(circle(0.25), { offset: 0.2 })));
  const { velocity } = (await over(circle(0.25))).probes[0];
  expect(stored.cell.origin).toBe('stored');
  expect(stored.probes[0].velocity).toEqual(velocity.map((part) => expect.closeTo(part, 8)));
});

test('an image of a square gives nearly the flow over that square', { tags: ['slow'] }, async () => {
  const isSolid = (k: number) => [k % 40, Math.floor(k / 40)].every((place) => place >= 10 && place < 30);
  const file = saved(
    'square.pgm',
    `P2 40 40 1\n${Array.from({ length: 1600 }, (_, k) => Number(isSolid(k))).join(' ')}\n`,
  );
  await expect(over(file)).rejects.toThrow('say with bed.image.pore which values are pore');
  const image = await over(file, { image: { pore: 0, voxel: '1.25 mm' }, scale: undefined });
  const exact = await over({ solids: [{ shape: 'rectangle', center: [0.5, 0.5], size: [0.5, 0.5] }] });
  expect(image.interface.height).toBeCloseTo(exact.interface.height, 12);
  expect(image.cell.K[0][0] / exact.cell.K[0][0]).toBeCloseTo(1, 1);
  expect(image.probes[0].velocity[0]).toBeCloseTo(exact.probes[0].velocity[0], 3);
  expect(image.warnings.join()).toContain('may be off by');
});

test.each(readdirSync('examples').filter((name) => name.endsWith('.yaml')))('examples/%s can be read', async (name) => {
  expect((await readCase(join('examples', name))).flowCase.dimension).toBeGreaterThan(1);
});
