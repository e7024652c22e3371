import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { InputError } from '../../src/base/errors.js';
import { readGmsh } from '../../src/io/gmsh/read.js';

// Gmsh 4.15 wrote these: the unit square as two triangles, in two physical surfaces.
const FILES = ['2.2-ascii', '2.2-binary', '4.1-ascii', '4.1-binary'].map(
  (kind) => `test/case/meshes/square-${kind}.msh`,
);
const text = readFileSync(FILES[0], 'utf8');

const folder = mkdtempSync(join(tmpdir(), 'interstice-'));
afterAll(() => rmSync(folder, { recursive: true }));
function read(content: string | Uint8Array) {
  writeFileSync(join(folder, 'a.msh'), content);
  return readGmsh(join(folder, 'a.msh'));
}

test.each(FILES)('%s gives its triangles and names', (file) => {
  const { nodes, triangles, edges } = readGmsh(file);
  const placed = (list: number[]) => list.map((node) => nodes[node].join('')).join(' ');
  expect(triangles.map((triangle) => placed(triangle.nodes))).toEqual(['00 10 01', '01 10 11']);
  expect(triangles[1].tags).toEqual(['all', 'the bed']);
  expect(edges.get('sides').map(placed)).toEqual(['10 11', '01 00']);
  expect(edges.get('7').map(placed)).toEqual(['11 01']);
});

test.each(FILES)('%s is refused wherever it is cut short', (file) => {
  const bytes = readFileSync(file);
  for (let end = 0; end < bytes.length - 1; end += 7) expect(() => read(bytes.subarray(0, end))).toThrow(InputError);
});

test('Windows line ends and a byte-order mark change nothing', () => {
  expect(read(`\ufeff${text.replaceAll('\n', '\r\n')}`)).toEqual(read(text));
});

test('a dented quadrangle is cut at the dent', () => {
  const dented = text
    .replace('2 1 0 0', '2 0.2 0.8 0')
    .replace(/\$Elements[^$]*/, () => '$Elements\n1\n1 3 0 1 2 3 4\n');
  expect(read(dented).triangles.map(({ nodes }) => nodes)).toEqual([
    [0, 1, 3],
    [1, 2, 3],
  ]);
});

test.each([
  ['2.2 0 8', '4 0 8', 'version 4 of the format'],
  ['3 1 1 0', '3 1 1 0.5', 'does not lie in a plane'],
  ['4 2 2 1 1 1 2 4', '4 6 2 1 1 1 2 4 3 1 2', "prisms (Gmsh's type 6)"],
  ['4 2 2 1 1 1 2 4', '4 2 2 1 1 1 2 9', 'the node 9'],
])('"%s" as "%s" is refused', (old, changed, message) => {
  expect(() => read(text.replace(old, changed))).toThrow(message);
});
