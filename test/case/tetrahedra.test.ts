// Reading Gmsh meshes of tetrahedra, and refusing those that are unfit.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { modelOf } from '../../src/api/model.js';
import { readCase } from '../../src/input/case/read.js';
import { readGmsh } from '../../src/io/gmsh/read.js';
import { scratchFiles } from '../images/volume.js';
import { mshText } from '../macro/write-mesh.js';
import { tetrahedraText } from '../macro/write-tetrahedra.js';

const save = scratchFiles();

// Gmsh 4.8 wrote these: one tetrahedron of order 2 with its corners at 0, e₁, 2e₂ and 3e₃, in two physical volumes.
const FILES = ['2.2-ascii', '2.2-binary', '4.1-ascii', '4.1-binary'].map(
  (kind) => `test/case/meshes/tetrahedron-${kind}.msh`,
);

async function meshOf(text: string | Buffer, more = {}) {
  const domain = { mesh: save('a.msh', Buffer.from(text)), ...more['domain'] };
  return (await modelOf(await readCase({ fluid: { viscosity: 1 }, ...more, domain }))).problem().coarseMesh;
}

test.each(FILES)('%s gives its tetrahedron once, with straight edges', async (file) => {
  const { nodes, tetrahedra, faces } = readGmsh(file);
  expect(tetrahedra.tags).toEqual([['all', 'bed']]);
  expect(
    faces
      .get('floor')[0]
      .map((node) => nodes[node].join(''))
      .sort(),
  ).toEqual(['000', '020', '100']);
  const { mesh, pieces } = await meshOf(readFileSync(file), {
    bed: { permeability: 1 },
    boundary: [{ tag: 'floor', pressure: 0 }],
  });
  expect(mesh.cells).toMatchObject([{ region: 'bed', bulges: undefined }]);
  expect(pieces[0].bed).toHaveLength(1);
});

const POINTS = [
  [0, 0, 0],
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
  [0.2, 0.2, -1],
  [0.2, 0.2, 0.5],
  [0, 1, 0],
  [1, 1, 0],
];
const NODES = POINTS.map((point, k) => [k + 1, ...point]);
const cells = (type: number, ...lists: number[][]) =>
  mshText(
    [],
    NODES,
    lists.map((nodes, k) => [k + 1, type, 0, ...nodes]),
  );
const cube = (more = {}) => tetrahedraText({ steps: [3, 1, 2], map: (...place) => place, ...more });

test.each([
  ['hexahedra', cells(5, [1, 2, 3, 4, 5, 6, 7, 8]), {}],
  ['has no volume', cells(4, [1, 2, 3, 8]), {}],
  ['a tetrahedron is inverted', cells(4, [1, 2, 3, 4], [1, 2, 3, 6]), {}],
  ['more than two tetrahedra share a face', cells(4, [1, 2, 3, 4], [1, 2, 3, 5], [1, 2, 3, 6]), {}],
  ['touch or overlap, and share no face', cells(4, [1, 2, 3, 4], [1, 2, 7, 5]), {}],
  ['it has no tetrahedra', cells(2, [1, 2, 3], [1, 2, 4]), {}],
  ['inverted by its curved edges', cube({ order: 2, map: (r, s, t) => [r, s, t === 0.25 ? 0.6 : t] }), {}],
  ['physical volume', cube(), { bed: { tag: 'felt', permeability: 1 } }],
  ['physical surface', cube(), { boundary: [{ tag: 'inlet', pressure: 0 }] }],
  ['has no partner', cube({ map: (r, s, t) => [r, s, t + r * t * (1 - t)] }), { domain: { periodic: 'x' } }],
])('a mesh is refused with "%s"', async (message, text, more) => {
  await expect(meshOf(text, more)).rejects.toThrow(message);
});

test('a period joins the faces of two sides', async () => {
  const { walls } = await meshOf(cube(), { domain: { periodic: 'x' } });
  expect(walls.fluid).toHaveLength(2 * 2 * (3 * 1 + 3 * 2));
});
