// Each side of a cell has its own coefficients. The references are cells that were turned by hand.
import { expect, test } from 'vitest';
import { computeCell } from '../../src/api/cell/compute.js';
import { solveCase } from '../../src/api/solve/solve.js';
import type { Triple } from '../../src/geometry/pore-image.js';
import { solidCell } from '../../src/geometry/solids/cell.js';
import { buildBasis } from '../../src/index.js';
import { readCase } from '../../src/input/case/read.js';
import type { CaseDescription } from '../../src/input/case/schema.js';
import type { CellDescription } from '../../src/input/cell/file.js';
import { applied, squareMatrix } from '../../src/linalg/small-matrix.js';
import { Problem } from '../../src/macro/problem.js';
import { solveProblem } from '../../src/macro/solve.js';
import { frameOf } from '../../src/mesh/mesh.js';
import { scratchFiles } from '../images/volume.js';
import { npy } from '../images/write.js';
import { cutGrid, writeParts } from '../schemes/meshes.js';
import type { BedDescription } from '../../src/input/case/bed-schema.js';

const save = scratchFiles();
const closeTo = (values: readonly number[], digits: number): unknown[] =>
  values.map((value) => expect.closeTo(value, digits));
const method = { resolution: 3, estimate: false };

const grains = (
  size: [number, number],
  large: [number, number],
  angle: number,
  small: [number, number],
): CellDescription => ({
  size,
  solids: [
    { shape: 'ellipse', center: large, semiAxes: [0.3, 0.15], angle },
    { shape: 'circle', center: small, radius: 0.1 },
  ],
});
const CELL = grains([1.2, 1], [0.4, 0.6], 30, [0.95, 0.25]);
/** The same, turned anticlockwise by a right angle, so that its right side is on top. */
const RIGHT_UP = grains([1, 1.2], [0.4, 0.4], 120, [0.75, 0.95]);

/** A lid shears the fluid over a bed, and pushes some of it through. With `isSideways`, all is turned clockwise. */
function lidOver(bed: BedDescription, isSideways = false): CaseDescription {
  const [along, across]: [number, number][] = [
    [0, 1],
    [-0.5, 0.5],
  ];
  return {
    domain: isSideways ? { x: across, y: along, periodic: 'y' } : { x: along, y: across, periodic: 'x' },
    fluid: { viscosity: 2 },
    beds: [{ scale: 0.1, ...bed, [isSideways ? 'x' : 'y']: [-0.5, 0] }],
    boundary: isSideways
      ? [
          { side: 'right', velocity: [-0.01, -1] },
          { side: 'left', pressure: 0 },
        ]
      : [
          { side: 'top', velocity: [1, -0.01] },
          { side: 'bottom', pressure: 0 },
        ],
    method,
    probes: isSideways
      ? [
          [0, 0.5],
          [-0.2, 0.5],
        ]
      : [
          [0.5, 0],
          [0.5, -0.2],
        ],
  };
}

async function valuesOf(description: CaseDescription, isSideways = false): Promise<number[]> {
  const { probes } = await solveCase(description, { threads: 1 });
  return probes.flatMap(({ velocity: [u, v], pressure }) => [...(isSideways ? [-v, u] : [u, v]), pressure / 100]);
}

test("a bed's right face has the coefficients of the cell's right side, and an angle turns the cell", async () => {
  const wanted = closeTo(await valuesOf(lidOver({ cell: RIGHT_UP })), 6);
  expect(await valuesOf(lidOver({ cell: CELL }, true), true)).toEqual(wanted);
  expect(await valuesOf(lidOver({ cell: CELL, angle: 90 }))).toEqual(wanted);
});

/** An L of solid voxels, with y counted from the top row. */
const isPore = (x: number, y: number): number =>
  Number(!((x >= 2 && x < 9 && y >= 6 && y < 9) || (x >= 2 && x < 5 && y >= 2 && y < 9)));
const image = { pore: 1, boundary: 'periodic', refine: 1 } as const;
const scanOf = (name: string, shape: number[], at: (x: number, y: number, z: number) => number): BedDescription => ({
  cell: save(name, npy({ shape, at })),
  image,
  scale: 0.01,
});

test('so it is for an image, and for a 3D image that serves a 2D case', async () => {
  const byHand = scanOf('turned.npy', [10, 12], (x, y) => isPore(11 - y, x));
  const wanted = closeTo(await valuesOf(lidOver(byHand)), 4);
  expect(await valuesOf(lidOver(scanOf('flat.npy', [12, 10], isPore), true), true)).toEqual(wanted);
  const extruded = scanOf('deep.npy', [12, 3, 10], (x, _, z) => isPore(x, 9 - z));
  expect(await valuesOf(lidOver(extruded, true), true)).toEqual(wanted);
  const lying = scanOf('lying.npy', [12, 10, 3], (x, y) => isPore(x, 9 - y));
  expect(await valuesOf(lidOver({ ...lying, plane: 'xy', angle: 90 }))).toEqual(wanted);
});

test('3D shapes are turned with their rows', () => {
  const shapesAt = (sphere: Triple, fibre: Triple, axis: Triple): Parameters<typeof solidCell>[1] => [
    { shape: 'sphere', center: sphere, radius: 0.3 },
    { shape: 'cylinder', center: fibre, radius: 0.1, axis },
  ];
  // With the left side on top, x, y and z become the old y, −z and −x.
  const turned = solidCell([1, 2, 3], shapesAt([0.2, 0.5, 0.7], [0.6, 1.5, 2], [0, 0, 1]), frameOf([-1, 0, 0]));
  const byHand = solidCell([2, 3, 1], shapesAt([0.5, 2.3, 0.8], [1.5, 1, 0.4], [0, 1, 0]));
  expect([turned.size, turned.bedTop]).toEqual([byHand.size, expect.closeTo(1.1, 12)]);
  for (const point of [
    [0.6, 2.2, 0.9],
    [1.45, 2.4, 0.42],
    [0.5, 2.3, 1.6],
  ] satisfies Triple[]) {
    for (const axis of [0, 1, 2])
      expect(turned.bed.spans(axis, point, -1, 3).flat()).toEqual(
        closeTo(byHand.bed.spans(axis, point, -1, 3).flat(), 12),
      );
  }
});

test('in 3D, a case that is turned with its cell gives the turned flow', async () => {
  const top = {
    normal: [0, 0, 1],
    offset: 0,
    N: squareMatrix([-0.1, 0.02, 0.02, -0.2]),
    Ns: [0.3, -0.4],
    M: [
      [-0.01, 0.002, 0.003],
      [0.001, -0.02, -0.004],
    ],
  };
  const coefficients = {
    K: squareMatrix([2, 0.3, 0.2, 0.3, 1, -0.1, 0.2, -0.1, 1.5].map((entry) => entry / 100)),
    sides: [top],
  };
  const cell = { size: [1, 1, 1], solids: [{ shape: 'sphere', center: [0.5, 0.5, 0.5], radius: 0.3 }] };
  const [period, across]: [number, number][] = [
    [0, 1],
    [-0.5, 0.5],
  ];
  async function flowAt(point: number[], description: Omit<CaseDescription, 'fluid'>): Promise<number[]> {
    const { flowCase } = await readCase({ ...description, fluid: { viscosity: 2 } });
    const values = solveProblem(new Problem(flowCase, [coefficients]), { resolution: 2 }).at(point, 'fluid');
    return values ? [...values.velocity, values.pressure] : [];
  }
  const upright = await flowAt([0.3, 0.6, 0], {
    domain: { x: period, y: period, z: across, periodic: ['x', 'y'] },
    beds: [{ z: [-0.5, 0], cell, scale: 0.1, force: [30, -20, 0] }],
    boundary: [
      { side: 'top', velocity: [1, 2, -0.01] },
      { side: 'bottom', pressure: 0 },
    ],
  });
  // A right angle about y takes z to x, and x to −z.
  const turn = (vector: number[]): number[] => applied(squareMatrix([0, 0, 1, 0, 1, 0, -1, 0, 0]), vector);
  const sideways = await flowAt([0, 0.6, 0.7], {
    domain: { x: across, y: period, z: period, periodic: ['y', 'z'] },
    beds: [{ x: [-0.5, 0], cell, scale: 0.1, force: turn([30, -20, 0]), angle: 90, about: [0, 1, 0] }],
    boundary: [
      { side: 'right', velocity: turn([1, 2, -0.01]) },
      { side: 'left', pressure: 0 },
    ],
  });
  expect(sideways).toEqual(closeTo([...turn(upright.slice(0, 3)), upright[3]], 8));
});

test('a single bed that is turned towards its interface says so, and keeps its axes with an angle of 0', async () => {
  const mesh = cutGrid(
    [4, 2],
    (i, j) => [i / 2, j / 2],
    ([x]) => (x > 1 ? 'bed' : 'fluid'),
  );
  writeParts(save('half.msh'), [mesh], ([x]) => (x === 0 ? 'in' : x === 2 ? 'out' : undefined));
  const solve = (angle?: number): ReturnType<typeof solveCase> =>
    solveCase({
      domain: { mesh: save('half.msh') },
      fluid: { viscosity: 1 },
      bed: { cell: CELL, scale: 1, angle },
      boundary: [
        { tag: 'in', pressure: 1 },
        { tag: 'out', pressure: 0 },
      ],
      method: { estimate: false },
    });
  const [turned, kept] = [await solve(), await solve(0)];
  expect(turned.warnings.join()).toContain('The cell is turned by 90° anticlockwise');
  expect(kept.warnings.join()).not.toContain('turned');
  const [[K11, K12], [, K22]] = kept.cell?.K ?? [];
  expect(turned.cell?.K.flat()).toEqual(closeTo([K22, -K12, -K12, K11], 12));
  expect(kept.cell?.K).toEqual((await computeCell(CELL)).permeability.value);
});

test('a scan that is not periodic gives its K, under a law that needs no more', async () => {
  const scan = { ...scanOf('sealed.npy', [12, 10], isPore), image: { ...image, boundary: 'sealed' } } as const;
  const { beds, warnings } = await solveCase(lidOver(scan), { threads: 1 });
  expect(beds?.[0].interface?.law).toBe('beavers-joseph');
  expect(warnings.join()).toContain('The cell gives K alone');
  await expect(solveCase(lidOver({ ...scan, interface: { law: 'generalized' } }))).rejects.toThrow(
    'beds[0].cell: its Ns is not determined',
  );
});

test("an offset with a unit is in its own bed's cell units", async () => {
  const bed = (y: [number, number], scale: string): BedDescription => ({
    y,
    cell: CELL,
    scale,
    interface: { offset: '1 mm' as never },
  });
  const { beds } = await readCase({ ...lidOver({}), beds: [bed([-0.5, 0], '2 mm'), bed([0.4, 0.5], '4 mm')] });
  expect(beds.map(({ choice }) => choice.offset)).toEqual([0.5, 0.25]);
});

test('a basis refuses a list of beds', async () => {
  await expect(buildBasis(lidOver({ cell: CELL }))).rejects.toThrow(/beds: .* Give it as "bed"/);
});
