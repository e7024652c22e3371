// The circle of radius 0.25 has the axial K 0.04176781085 and D/D₀ = 0.6716274422, by fundamental solutions, and the
// apparent K 0.017019 at Re 50, by FreeFEM.
import { parse } from 'csv-parse/sync';
import { beforeAll, expect, test } from 'vitest';
import { computeCell, exportCell } from '../../src/index.js';
import { dispersionFigures, inertiaFigures } from '../../src/report/html/cell-curves.js';

const CIRCLE = { length: '1 mm', solids: [{ shape: 'circle', center: [0.5, 0.5], radius: 0.25 }] };
const [K, AXIAL, D] = [0.01990143535, 0.04176781085, 0.6716274422];
const BETA = (1 / 0.017019 - 1 / K) / 50;

let result;
beforeAll(async () => {
  const options = {
    diffusion: true,
    axial: true,
    conductivity: 'pore=1,solid=10',
    peclet: [2, 20],
    reynolds: 25,
    grain: 0.5,
  };
  result = await computeCell(CIRCLE, { ...options, tol: 1e-3 });
});

async function numbersIn(source, options, pattern: RegExp): Promise<number[]> {
  return pattern
    .exec((await exportCell(source, options)).text)[1]
    .split(/[ ,]+/)
    .map(Number);
}
const near = (...values: number[]) =>
  values.map((value) => expect.toSatisfy((ours) => Math.abs(ours - value) <= 1e-3 * Math.abs(value), `near ${value}`));

test('a 3D solver gets the axial permeability of shapes, even if it was not asked for', async () => {
  expect(await numbersIn(CIRCLE, { to: 'openfoam' }, /^ +d \((.*)\)/m)).toEqual(near(1e6 / K, 1e6 / K, 1e6 / AXIAL));
  const plain = { ...result, axialPermeability: undefined };
  expect(await numbersIn(plain, { to: 'moose' }, /permeability = '.* (\S+)'/)).toEqual(near(1e-6 * AXIAL));
  expect(await numbersIn(result, { to: 'grdecl' }, /^PERMZ\n +1\*(\S+)/m)).toEqual(near(1.01325e9 * AXIAL));
});

test("β takes each solver's own form, in the length of the export", async () => {
  const f = (2 * BETA) / 2e-3;
  expect(await numbersIn(result, { to: 'openfoam', length: '2 mm' }, /^ +f \((.*)\)/m)).toEqual(near(f, f, 0));
  expect(await numbersIn(result, { to: 'python', length: '2 mm' }, /^beta_per_m = (.*)/m)).toEqual(near(f / 2));
  expect(await numbersIn(result, { to: 'dumux' }, /^ForchCoeff = (.*)/m)).toEqual(near(BETA * Math.sqrt(K)));
  expect(await numbersIn(result, { to: 'dumux' }, /^Tortuosity = (.*)/m)).toEqual(near(D / (1 - Math.PI / 16)));
});

test('the tables and the charts hold the curves', async () => {
  const rows = parse((await exportCell(result, { to: 'csv' })).text);
  const valueOf = (name, at = '') => Number(rows.find((row) => row[0] === name && row[4] === at)[1]);
  expect([valueOf('F1'), valueOf('sigma22'), valueOf('Kapp', 'Re 25')]).toEqual(near(1 / D, 1.3829339821, 0.017019));
  const Dstar = result.dispersion.map(({ value }) => value[1][1]);
  expect(await numbersIn(result, { to: 'freefem' }, /Dstar22 = \[(.*)\]/)).toEqual(near(...Dstar));
  expect(dispersionFigures(result)[0].rows.at(-1)).toEqual(['along y', 20, Dstar[1]]);
  expect(inertiaFigures(result)[0].rows.at(-1)).toEqual(["Forchheimer's law", ...near(25, 0.017019)]);
});

test('text in the place of a stored number is refused', async () => {
  const dispersion = [{ ...result.dispersion[0], peclet: '1; exit' }];
  await expect(exportCell({ ...result, dispersion }, { to: 'python' })).rejects.toThrow(/dispersion\[0\]\.peclet/);
});
