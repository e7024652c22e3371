import { readFileSync } from 'node:fs';
import ndarray from 'ndarray';
import { describe, expect, test } from 'vitest';
import { exportCell } from '../../src/api/export.js';
import { solveCase } from '../../src/api/solve/solve.js';
import { upscaleGrid } from '../../src/api/upscale/upscale.js';
import { readRockGrid } from '../../src/input/grid/read.js';
import { solveBound } from '../../src/offline/upscaling/bracket.js';
import { undivided } from '../../src/offline/upscaling/division.js';
import { effectivePermeability } from '../../src/offline/upscaling/effective.js';
import { upscaleResult } from '../../src/results/upscale.js';
import { upscaleTable } from '../../src/report/tables/upscale.js';
import { scratchFiles } from '../images/volume.js';
import { lognormalField } from './fields.js';

const MILLIDARCY = 9.86923266716013e-16;
const save = scratchFiles();
const upscale = (source, options = {}) => upscaleGrid(source, { threads: 1, ...options });
const picture = (rows: number[][]) => ndarray(Float64Array.from(rows.flat()), [rows.length, rows[0].length]);

/** K lies within the stated error, and that is at most the given fraction of `scale`. */
function expectCovered({ permeability }, [i, j]: number[], K: number, mostError: number, scale = K): void {
  expect(Math.abs(permeability.value[i][j] - K)).toBeLessThanOrEqual(permeability.error[i][j]);
  expect(permeability.error[i][j]).toBeLessThanOrEqual(mostError * scale);
}

describe.each([0, 1, 2])('layers across axis %i', (across) => {
  const [K, thicknesses] = [
    [3, 2000, 0.01],
    [1, 0.25, 5],
  ];
  const harmonic = 6.25 / (1 / 3 + 0.25 / 2000 + 5 / 0.01);
  const arithmetic = (3 + 0.25 * 2000 + 5 * 0.01) / 6.25;
  const shape = [2, 4, 5].with(across, 3);
  const stride = [1, shape[0], shape[0] * shape[1]][across];
  const values = new Float64Array(shape[0] * shape[1] * shape[2]).map((_, cell) => K[Math.floor(cell / stride) % 3]);

  test.each(['sealed', 'mirror', 'periodic'])('give their two means, %s', async (boundary) => {
    const options = { boundary, spacing: '7,2,3ft', [['dx', 'dy', 'dz'][across]]: thicknesses, unit: 'mD' };
    const result = await upscale(ndarray(values, shape.toReversed()), options);
    for (const axis of [0, 1, 2]) {
      expectCovered(result, [axis, axis], MILLIDARCY * (axis === across ? harmonic : arithmetic), 1e-10);
      expect(result.upscaling.bounds[axis].wiener[0] / MILLIDARCY).toBeCloseTo(harmonic, 12);
    }
  });

  test.each(['lower', 'upper'] as const)('give them by the %s bound alone', (side) => {
    const widths = shape.map((count, axis) => (axis === across ? thicknesses : Array(count).fill(axis + 1)));
    const grid = { widths, permeability: [values, values, values] };
    for (const axis of [0, 1, 2]) {
      const task = { grid, axes: [axis], isPeriodic: false, side, division: undivided(grid), tolerance: 1e-12 };
      expect(solveBound(task).tensor[0][0] / (axis === across ? harmonic : arithmetic)).toBeCloseTo(1, 9);
    }
  });
});

test.each(['sealed', 'periodic'])('a chequerboard gives the geometric mean, %s', async (boundary) => {
  const board = picture([
    [1, 25],
    [25, 1],
  ]);
  const result = await upscale(board, { boundary, tol: 0.01 });
  expect(result.converged).toBe(true);
  for (const axis of [0, 1]) expectCovered(result, [axis, axis], 5, 0.0101);
});

test('four rectangles give the formula of Mortola and Steffé (1985)', async () => {
  // With a and b in one row, and d and c in the other: Craster and Obnosov (2001) prove it.
  const [a, b, c, d] = [1, 7, 2, 30];
  const common = (a * b * c + a * b * d + a * c * d + b * c * d) / (a + b + c + d);
  const ratio = ((a + d) * (b + c)) / ((a + b) * (c + d));
  const rows = [
    [a, b],
    [d, c],
  ];
  const result = await upscale(picture(rows), { boundary: 'periodic', tol: 3e-3 });
  expectCovered(result, [0, 0], Math.sqrt(common * ratio), 3.1e-3);
  expectCovered(result, [1, 1], Math.sqrt(common / ratio), 3.1e-3);
});

test('the bounds hold however little the solver does', () => {
  // In 2D, K along x times that of the reciprocal field along y is 1 (Keller, 1964).
  const field = lognormalField([9, 7, 1], 1e8, [0, 0, 0]);
  const boundOf = (K, axis, side, tolerance) => {
    const grid = { widths: [Array(9).fill(2), Array(7).fill(1), [1]], permeability: [K, K, K] };
    return solveBound({ grid, axes: [axis], isPeriodic: false, side, division: undivided(grid), tolerance })
      .tensor[0][0];
  };
  const reciprocal = field.map((K) => 1 / K);
  for (const tolerance of [1e3, 0.3, 1e-8]) {
    expect(boundOf(field, 0, 'lower', tolerance) * boundOf(reciprocal, 1, 'lower', tolerance)).toBeLessThan(1);
    expect(boundOf(field, 0, 'upper', tolerance) * boundOf(reciprocal, 1, 'upper', tolerance)).toBeGreaterThan(1);
  }
});

test('a staircase that rises to the right conducts along (1, 1) alone', async () => {
  const rows = [
    [1, 0, 0, 1],
    [0, 0, 1, 1],
    [0, 1, 1, 0],
    [1, 1, 0, 0],
  ];
  const result = await upscale(picture(rows), { boundary: 'periodic' });
  const { value, error } = result.permeability;
  expect(value[0][1]).toBeGreaterThan(0);
  for (const [i, j] of ['01', '11'].map((pair) => [...pair].map(Number)))
    expect(Math.abs(value[i][j] - value[0][0])).toBeLessThanOrEqual(error[i][j] + error[0][0]);
  expect(error[0][1]).toBeLessThan(0.02 * value[0][0]);
});

test('cells that touch at a corner pass nothing, and separate channels both count', async () => {
  const rows = [
    [2, 2, 2, 2],
    [0, 0, 0, 0],
    [9, 9, 0, 0],
    [0, 0, 9, 9],
    [0, NaN, 0, 0],
    [1, 1, 4, 4],
  ];
  const result = await upscale(picture(rows), { porosity: 0.3 });
  expectCovered(result, [0, 0], (2 + 1.6) / 6, 1e-3);
  expect(result.percolates).toEqual([true, false]);
  expect([result.permeability.value[1][1], result.permeability.error[1][1]]).toEqual([0, 0]);
  expect(result.connectedPorosity).toBeCloseTo(0.1, 12);
  expect(result.warnings.join()).toMatch(/NaN.*No path .* along y/);
});

test('a tolerance out of reach is not converged, and the error still covers K', async () => {
  const board = picture([
    [1, 1e4],
    [1e4, 1],
  ]);
  const settings = { tol: 1e-3 };
  const input = await readRockGrid(board, settings);
  const request = {
    axes: [0],
    isPeriodic: false,
    tolerance: 1e-3,
    mostCells: 400,
    run: async (task) => solveBound(task),
  };
  const found = await effectivePermeability(input.grid, request);
  const result = upscaleResult(input, found, undefined, { file: null, settings });
  expect(result.converged).toBe(false);
  expectCovered(result, [0, 0], 100, 10);
});

const DECK = `FIELD
SPECGRID
 5 2 3 1 F /
DXV
 1 2 3 4 5 /
DYV
 2*10 /
DZV
 1 2 5 /
ACTNUM
 10*0 20*1 /
PERMX
 10*1 10*20 10*300 /
PERMY
 10*1 10*5 10*7 /
PERMZ
 30*0.5 /
PORO
 20*0.1 10*0.3 /
NTG
 20*1 10*0.5 /
`;

test('a deck has its own K along each axis, and its coarse grid reads back the same', async () => {
  const out = save('coarse');
  const result = await upscale(save('layers.grdecl', DECK), { blocks: [2, 1, 3], out });
  const again = await upscale(`${out}/upscaled.grdecl`);
  for (const found of [result, again]) {
    expect(found.length).toBe(1);
    expectCovered(found, [0, 0], (MILLIDARCY * (2 * 20 + 5 * 150)) / 8, 1e-10);
    expectCovered(found, [1, 1], (MILLIDARCY * (2 * 5 + 5 * 3.5)) / 8, 1e-10);
    expect(found.permeability.value[2][2]).toBe(0);
    expect(found.porosity).toBeCloseTo((2 * 0.1 + 5 * 0.15) / 8, 10);
    expect(found.upscaling.size[0]).toBeCloseTo(15 * 0.3048, 10);
  }
  expect(readFileSync(`${out}/upscaled.grdecl`, 'utf8')).toMatch(/ACTNUM\s+0 0 1 1 1 1\s/);
  expect(readFileSync(`${out}/report.html`, 'utf8')).toContain('Cardwell–Parsons');
  expect(upscaleTable(result)).toMatch(/K11 .* 98\.750* ± .* mD/);
  expect((await exportCell(out, { to: 'grdecl' })).text).toMatch(/PERMX\s+1\*98\.75 /);
  await expect(upscale(`${out}/upscaled.grdecl`, { out })).rejects.toThrow(/would replace/);
});

test('a result serves as the bed of a case', async () => {
  const result = await upscale(save('rows.csv', '1e-9,1e-9\n4e-9,4e-9\n'), { dy: [3, 1], dx: 1 });
  const { fluxes } = await solveCase({
    domain: { x: [0, 1], y: [-1, 0.5] },
    fluid: { viscosity: 1 },
    bed: { cell: save('bed.json', JSON.stringify(result)), top: 0 },
    interface: { law: 'saffman', alpha: 1 },
    boundary: [
      { side: 'top', pressure: 1 },
      { side: 'bottom', pressure: 0 },
    ],
    method: { resolution: 4 },
  });
  const { value, error } = fluxes.boundary[1];
  expect(Math.abs(value - 4 / (3 / 1e-9 + 1 / 4e-9))).toBeLessThan(error);
  expect(error).toBeLessThan(0.01 * value);
});

test('what a table leaves unsaid is told', async () => {
  const { warnings } = await upscale(save('plain.txt', '100 200\n100 200\n'));
  expect(warnings.join('\n')).toMatch(/more than any rock.*--unit mD.*\n.*squares.*--spacing.*\n.*--porosity/);
});

test.each([
  ['1 2\n3 -4\n', {}, /K is -4 in column 2 of row 2/],
  ['1 2\n3 4\n', { axis: 'z' }, /--axis: the grid is 2D/],
  ['1 2\n3 4\n', { blocks: [3, 1] }, /--blocks: .* up to 2x2/],
  ['1 2\n3 4\n', { dx: '1,2,3' }, /--dx: it has 3 lengths/],
  ['1 2\n3 4\n', { dx: '1,2' }, /--dy: it is missing/],
  ['1 2\n3 4\n', { unit: 'm/s' }, /--unit/],
  ['1 2\n3 4\n', { shape: [3, 2, 1] }, /--shape: the file has 4 numbers/],
])('bad input is refused: %#', async (text, options, message) => {
  await expect(upscale(save('bad.txt', text), options)).rejects.toThrow(message);
});
