// The variants of format 2.2 that Gmsh's options give, on a square of two triangles.
import { expect, test } from 'vitest';
import { readCase } from '../../src/input/case/read.js';
import { readGmsh } from '../../src/io/gmsh/read.js';
import { bytesOf, joined, scratchFiles } from '../images/volume.js';

const save = scratchFiles();
const POINTS = [
  [0, 0],
  [2, 0],
  [2, 1],
  [0, 1],
];
/** The dimension of each node's entity, its number, and the node's place on it. */
const PLACES = [
  [0, 1],
  [1, 1, 0.5],
  [2, 1, 0.5, 0.25],
  [0, 2],
];

function mesh({ isBinary = false, isParametric = false, before = '', group = 1 }) {
  const ints = (values: number[]) => (isBinary ? bytesOf(values, 'int32') : `${values.join(' ')} `);
  const doubles = (values: number[]) => (isBinary ? bytesOf(values, 'float64') : `${values.join(' ')}\n`);
  const nodes = isParametric ? 'ParametricNodes' : 'Nodes';
  const placeOf = (k: number) => (isParametric ? [ints(PLACES[k].slice(0, 2)), doubles(PLACES[k].slice(2))] : []);
  const triangles = [
    [1, 2, 3],
    [1, 3, 4],
  ].map((corners, k) => ints([...(isBinary ? [2, 1, 2, k + 1] : [k + 1, 2, 2]), group, 1, ...corners]));
  const bytes = joined(
    `$MeshFormat\n2.2 ${Number(isBinary)} 8\n`,
    isBinary ? joined(ints([1]), '\n') : '',
    `$EndMeshFormat\n$PhysicalNames\n1\n2 1 "bed"\n$EndPhysicalNames\n${before}$${nodes}\n4\n`,
    ...POINTS.flatMap((point, k) => [ints([k + 1]), doubles([...point, 0]), ...placeOf(k)]),
    `\n$End${nodes}\n$Elements\n2\n`,
    ...triangles,
    '\n$EndElements\n',
  );
  return save('square.msh', bytes);
}

test.each([
  { isParametric: true },
  { isParametric: true, isBinary: true },
  { before: '$Entities\n1 0 1 0\n1 0\n1 4 1 2 3 4 1 1\n$EndEntities\n' },
  { before: '$Entities\n1 0 0 0\n1 0\n$EndEntities\n', isBinary: true },
  { before: '$Comments\n$Nodes\nare below\n$EndComments\n' },
])('%j is the same mesh', (variant) => {
  const { nodes, triangles } = readGmsh(mesh(variant));
  expect(nodes).toEqual(POINTS);
  expect(triangles).toEqual(
    [
      [0, 1, 2],
      [0, 2, 3],
    ].map((corners) => ({ nodes: corners, tags: ['bed'] })),
  );
});

test('a mesh that lost its groups to Mesh.SaveAll says so', async () => {
  const description = { domain: { mesh: mesh({ group: 0 }) }, fluid: { viscosity: 1 }, bed: { permeability: 1 } };
  await expect(readCase(description)).rejects.toThrow('Mesh.SaveAll');
});
