import { expect, test } from 'vitest';
import { solveCase } from '../../src/api/solve/solve.js';
import { MILLIDARCY } from '../../src/base/units.js';
import { readCase } from '../../src/input/case/read.js';
import { outflow, permeameter } from './beds.js';
import { scratchFiles } from '../images/volume.js';

const saved = scratchFiles();

async function diagonalAt(permeability, point: number[]) {
  const [bed] = (await readCase(permeameter(permeability))).flowCase.beds;
  const K = bed?.kind === 'permeability' ? bed.permeability(point) : [];
  return [K[0], K[3]];
}

const inMillidarcy = (values: number[]) => values.map((value) => Number((value / MILLIDARCY).toPrecision(10)));

function npy(rows: number[][]) {
  const header = `{'descr': '<f8', 'fortran_order': False, 'shape': (${rows.length}, ${rows[0].length}), }`;
  const start = Buffer.from(`\x93NUMPY\x01\x00\x76\x00${header.padEnd(117)}\n`, 'latin1');
  return Buffer.concat([start, Buffer.from(Float64Array.from(rows.flat()).buffer)]);
}

const TABLE = [
  [1.5, 2, 3],
  [4, 5, 6],
];

test.each([
  ['values', { values: TABLE }],
  ['NumPy', saved('k.npy', npy(TABLE))],
  ['CSV', saved('k.csv', '1.5,2,3\n4,5,6\n')],
  ['decimal commas', saved('commas.csv', '\ufeff1,5;2;3;\r\n4;5;6;\r\n;;;\r\n')],
  ['spaces', saved('k.txt', '# K\n 1.5e0  2 3\n4 5 6')],
  ['GRDECL', { file: saved('k.grdecl', 'SPECGRID\n3 1 2 1 F /\nPERMX\n1.5 2 3\n4 5 6 /\n'), unit: 'm2' }],
])('a grid from %s stands as it is seen', async (_, permeability) => {
  expect(await diagonalAt(permeability, [0.1, 0.9])).toEqual([1.5, 1.5]);
  expect(await diagonalAt(permeability, [0.9, 0.1])).toEqual([6, 6]);
});

test('a GRDECL file has repeats, comments, edits and uneven layers', async () => {
  const deck = `-- A section
NOECHO
GRIDUNIT
 'METRES' /
DIMENS
 2 1 2 /
DZ
 2*1 2*3 / the second layer is thicker
PERMX -- mD
 2*1.0D2
 10 20
/
COPY
 PERMX PERMZ /
/
MULTIPLY
 'PERMZ' 0.1 /
/
PORO
 4*0.2 /`;
  const file = saved('layers.GRDECL', deck);
  expect(inMillidarcy(await diagonalAt(file, [0.7, 0.8]))).toEqual([100, 10]);
  expect(inMillidarcy(await diagonalAt(file, [0.7, 0.7]))).toEqual([20, 2]);
});

test('a plane of a 3D grid is chosen, never guessed', async () => {
  const file = saved('cube.grdecl', 'PERMX\n1 2 3 4 5 6 7 8 /');
  const shape = [2, 2, 2];
  await expect(diagonalAt(file, [0, 0])).rejects.toThrow(/no SPECGRID or DIMENS/);
  await expect(diagonalAt({ file, shape }, [0, 0])).rejects.toThrow(/Choose one plane/);
  const upperLeft = async (slice) => inMillidarcy(await diagonalAt({ file, shape, slice }, [0.1, 0.9]))[0];
  expect(await Promise.all([{ i: 2 }, { j: 2 }, { k: 2 }].map(upperLeft))).toEqual([2, 3, 7]);
});

test.each([
  ['PERMX\n1 2 3 /', /PERMX has 3 values.*needs 2/],
  ['PERMX\n1 2', /line 3: PERMX has no closing slash/],
  ['PERMX\n1 2\nPERMZ\n1 2 /', /PERMX has not ended/],
  ['PERMX\n1,5 2 /', /line 3: PERMX has 3 values.*A comma parts two values/],
  ['PERMX\n1 0 /', /it is 0 in column 2 of row 1/],
  ['PERMX\n1 2 /\nPERMY\n1 2 /', /no PERMZ/],
  ["PERMX\n1 2 /\nINCLUDE\n'more.inc' /", /INCLUDE names "more.inc", but there is no file/],
  ['PERMX\n1 2 /\nPORO\n0.2 0 /', /inactive cell/],
  ['PERMX\n1 2 /\nDZ\n1 2 /', /\(2, 1, 1\) is out of line/],
  ['PERMX\n1 2 /\nACTNUM\n0 1 /', /inactive cell/],
])('a GRDECL file with %j is refused', async (body, message) => {
  await expect(diagonalAt(saved('bad.grdecl', `DIMENS\n2 1 1 /\n${body}`), [0, 0])).rejects.toThrow(message);
});

test('a thin inactive layer is found wherever the solver looks, but only within the bed', async () => {
  const file = saved('shale.grdecl', 'DIMENS\n1 1 3 /\nDZ\n0.3 1e-6 0.7 /\nPERMX\n3*5 /\nPORO\n0.2 0 0.2 /');
  await expect(readCase(permeameter(file))).rejects.toThrow(/inactive cell at \(0.5, 0.7/);
  expect(inMillidarcy(await diagonalAt({ file, y: [0, 2] }, [0.5, 0.5]))).toEqual([5, 5]);
});

test.each([
  [{ values: TABLE, units: 'mD' }, /bed.permeability: unknown key "units". Did you mean "unit"/],
  [{ values: [[1, 'a']] }, /values\[0\]\[1\]: must be a number/],
  [{ values: [[1, 2], [3]] }, /values\[1\]: must have 2 entries/],
  [{ values: TABLE, unit: 'mm' }, /unit of length, not of permeability/],
  [{ values: TABLE, x: [0, 0.5] }, /must cover the bed/],
  [{ values: TABLE, cells: ['cells/circle.json'] }, /from 0 to 0/],
  [saved('error.csv', '#DIV/0!,2\n3,4'), /line 1: "#DIV\/0!" is no number/],
  [saved('thousands.csv', '1,5;3.000'), /both points and commas/],
  ['missing.npy', /bed.permeability: missing.npy: cannot read it/],
])('%j is refused', async (permeability, message) => {
  await expect(diagonalAt(permeability, [0, 0])).rejects.toThrow(message);
});

test.each(['taylor-hood', 'staggered'])(
  'layers of cells give the harmonic mean of their K, with %s',
  async (scheme) => {
    const cells = [0.125, 0.35].map((radius) => ({ solids: [{ shape: 'circle', center: [0.5, 0.5], radius }] }));
    const description = permeameter({ cells }, { scheme, resolution: 4, estimate: false });
    const result = await solveCase({ ...description, bed: { ...description.bed, scale: 0.1 } });
    // Square arrays of discs, from an independent Taylor–Hood program.
    expect(outflow(result) / (0.02 / (1 / 0.06494 + 1 / 0.005177))).toBeCloseTo(1, 2);
  },
);
