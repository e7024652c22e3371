import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { interstice } from '../interstice.js';

const folder = mkdtempSync(join(tmpdir(), 'interstice-'));
afterAll(() => rmSync(folder, { recursive: true }));

function saved(name, content) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

const CIRCLE = 'solids:\n  - { shape: circle, center: [0.5, 0.5], radius: 0.25 }\n';

test.each([
  ['an unknown key', CIRCLE.replace('radius', 'radios'), /radios.*radius/],
  ['a negative radius', CIRCLE.replace('0.25', '-0.25'), /solids.*radius.*-0.25/],
  [
    'a self-crossing polygon',
    'solids: [{ shape: polygon, vertices: [[0,0],[.5,.5],[.5,0],[0,.5]] }]',
    /crosses.*0.25, 0.25/,
  ],
  ['no solid', 'solids: []', /no solid/],
  ['a repeated key', `${CIRCLE}solids: []`, /unique/],
  ['a no-break space', `length:\u00a01 mm\n${CIRCLE}`, /no-break space in line 1/],
])('%s exits 2 with one message', (_, content, cause) => {
  const { status, stdout, stderr } = interstice('cell', saved('bad.yaml', content));
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toMatch(/^error: .*bad\.yaml: .*\n$/);
  expect(stderr).toMatch(cause);
});

test('a tolerance that cannot be met exits 3 with the best result', { tags: ['slow'] }, () => {
  const { status, stdout, stderr } = interstice('cell', 'cells/circle.json', '--tol', '1e-15', '--json');
  const { converged, permeability } = JSON.parse(stdout);
  expect([status, converged]).toEqual([3, false]);
  expect(permeability.value[0][0]).toBeCloseTo(0.01990143535, 10);
  expect(stderr).toMatch(/was not reached/);
});

test('a file saved as UTF-16 with Windows line ends gives the result and the fields', { tags: ['slow'] }, () => {
  const file = saved('wide.yaml', Buffer.from(`\ufefflength: 500 µm\n${CIRCLE}`.replaceAll('\n', '\r\n'), 'utf16le'));
  const out = join(folder, 'out');
  const { status, stdout } = interstice('cell', file, '--tol', '1e-4', '--json', '--out', out);
  expect(status).toBe(0);
  expect(JSON.parse(stdout).permeability.m2[0][0] / (0.01990143535 * 5e-4 ** 2)).toBeCloseTo(1, 4);
  expect(readFileSync(join(out, 'result.json'), 'utf8')).toBe(stdout);
  expect(['cell.vtu', 'boundary-layer.vtu'].filter((name) => !existsSync(join(out, name)))).toEqual([]);
});
