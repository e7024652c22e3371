// Every entry of these tensors differs from every other, so that an axis or a unit out of place shows.
import { parse } from 'csv-parse/sync';
import { beforeAll, describe, expect, test } from 'vitest';
import { computeCell } from '../../src/api/cell/compute.js';
import { exportCell } from '../../src/api/export.js';
import { upscaledDeck } from '../../src/export/upscaled-deck.js';
import { readDeckGrid } from '../../src/io/grdecl/grid.js';
import { readSection } from '../../src/io/grdecl/section.js';

/** A cell of 1 mm has K × 1e-6 m², and 1 m² is 1.01325e15 mD by the darcy's definition. */
const [M2, MD] = [1e-6, 1.01325e9];
const PLANE = [
  [0.031, 0.004],
  [0.004, 0.012],
];
const SPACE = [
  [0.031, 0.004, -0.002],
  [0.004, 0.012, 0.001],
  [-0.002, 0.001, 0.007],
];

let cell;
beforeAll(async () => {
  const solids = [{ shape: 'ellipse', center: [0.5, 0.5], semiAxes: [0.4, 0.15], angle: 25 }];
  cell = await computeCell({ solids } as never, { tol: 1e-3 });
});

/** The export of a tilted cell's result, with K replaced by the given one. */
async function written(value: number[][], to, options = {}) {
  const permeability = { value, error: value.map((row) => row.map(() => 1e-8)) };
  const inSpace = value.length === 3 && { dimension: 3, interface: null };
  return (await exportCell({ ...cell, ...inSpace, permeability }, { to, length: '1 mm', ...options })).text;
}

const numbersIn = (text: string, pattern: RegExp) =>
  pattern
    .exec(text)[1]
    .match(/-?\d[\d.]*(e[-+]?\d+)?/g)
    .map(Number);

function expectScaled(found: ArrayLike<number>, expected: number[], factor: number) {
  expect(Array.from(found, (value) => value / factor)).toEqual(expected.map((value) => expect.closeTo(value, 8)));
}

describe('GRDECL reads back as the same K', () => {
  test.each([[undefined], [[3, 1, 2]], [[3, 2, 1]]])('of a 2D cell, on a grid of %j', async (shape) => {
    const { components } = readSection(await written(PLANE, 'grdecl', { cells: shape ? 6 : 1 }), { shape });
    expectScaled([components[0][0], components[1][0]], [0.031, 0.012], MD);
  });

  test('of a 3D cell', async () => {
    const text = await written(SPACE, 'grdecl');
    expectScaled(numbersIn(text, /^PERMY\n +1\*(.*)/m), [0.012], MD);
    const grid = readDeckGrid(text);
    expectScaled(
      [0, 1, 2].map((axis) => grid.permeability([0, 0, 0], axis)),
      [0.031, 0.012, 0.007],
      MD,
    );
  });

  test('of a 2D cell, as version 0.2.0 exports it', () => {
    const heading = '-- 2D coefficients from Interstice, for grdecl.\n-- One cell unit is 1 mm.\n';
    const warning = '-- Warning: K along z was not computed. The mean of K11 and K22 stands in for it.\n';
    const { components } = readSection(`${heading}${warning}\nPERMX\n1*30 /\nPERMY\n1*10 /\nPERMZ\n1*20 /\n`, {});
    expect(components.map(([value]) => value)).toEqual([30, 10]);
  });

  test('of upscaled blocks, which state their size as the GRID section must', () => {
    const upscaled = [
      [
        [1, 0, 2],
        [3, 0, 4],
      ],
      [
        [5, 0, 6],
        [7, 0, 8],
      ],
    ];
    const lines = { x: [0, 1, 3], y: [0, 4, 5] };
    const text = upscaledDeck({ upscaled, lines, input: {}, program: { version: '1' } } as never);
    expect(text).toMatch(/^SPECGRID\n +2 1 2 1 F \//m);
    expect(text).not.toMatch('DIMENS');
    const section = readSection(text, {});
    expect(section.lines).toEqual([lines.x, lines.y]);
    expectScaled(
      section.components.flatMap((values) => [...values]),
      [5, 7, 1, 3, 6, 8, 2, 4],
      1.01325e15,
    );
  });
});

test('DuMux takes xx yy xy, also of an isotropic cell with interface coefficients', async () => {
  const line = /^Permeability = (.*)/m;
  expectScaled(numbersIn(await written(PLANE, 'dumux'), line), [0.031, 0.012, 0.004], M2);
  expectScaled(
    numbersIn(
      await written(
        [
          [0.02, 0],
          [0, 0.02],
        ],
        'dumux',
      ),
      line,
    ),
    [0.02, 0.02, 0],
    M2,
  );
  expectScaled(numbersIn(await written(SPACE, 'dumux'), line), [0.031], M2);
});

describe.each([[PLANE], [SPACE]])('K = %j', (K) => {
  const upper = K.flatMap((row, i) => row.slice(i).map((value, j) => ({ name: `${i + 1}${i + j + 1}`, value })));
  const values = upper.map(({ value }) => value);

  test.each([
    ['m^2', M2],
    ['mD', MD],
  ])('in CSV and LaTeX, in %s', async (unit, factor) => {
    const rows: string[][] = parse(await written(K, 'csv'));
    const inCsv = upper.map(({ name }) => rows.find((row) => row[0] === `K${name}` && row[3] === unit));
    expectScaled(
      inCsv.map((row) => Number(row[1])),
      values,
      factor,
    );
    expectScaled(
      inCsv.map((row) => 1e6 * Number(row[2])),
      values.map(() => 0.01),
      factor,
    );

    const table = (await written(K, 'latex')).replace(/ \\times 10\^/g, 'e').replace(/[${}_]/g, '');
    const label = unit.replace('^', '\\^');
    const inLatex = upper.map(({ name }) => numbersIn(table, new RegExp(`K${name} & (.*) & .* & ${label} `))[0]);
    expectScaled(inLatex, values, factor);
  });

  test('in FreeFEM, Python and MOOSE', async () => {
    const [freeFem, python, moose] = await Promise.all(['freefem', 'python', 'moose'].map((to) => written(K, to)));
    expectScaled(
      upper.map(({ name }) => numbersIn(freeFem, new RegExp(`real K${name}m2 = (.*);`))[0]),
      values,
      M2,
    );
    expectScaled(numbersIn(python, /^K_m2 = (.*)/m), K.flat(), M2);
    expectScaled(numbersIn(python, /^K_mD = (.*)/m), K.flat(), MD);
    const entries = numbersIn(moose, /permeability = '(.*)'/);
    expectScaled(
      K.flatMap((row, i) => row.map((_, j) => entries[3 * i + j])),
      K.flat(),
      M2,
    );
  });

  test('in OpenFOAM, as Σ eₖ eₖᵀ / dₖ', async () => {
    const text = await written(K, 'openfoam');
    const [d, a, b] = ['d', 'e1', 'e2'].map((key) => numbersIn(text, new RegExp(`^ +${key} (.*);`, 'm')));
    const axes = [a, b, [0, 1, 2].map((i) => a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3])];
    const entry = (i: number, j: number) => axes.reduce((sum, axis, k) => sum + (axis[i] * axis[j]) / d[k], 0);
    expectScaled(
      K.flatMap((row, i) => row.map((_, j) => entry(i, j))),
      K.flat(),
      M2,
    );
  });
});

describe('what stands beside K', () => {
  const exported = async (to, change = {}) => (await exportCell({ ...cell, ...change }, { to, length: '1 mm' })).text;

  test.each([
    ['grdecl', /^PORO\n +1\*(.*)/m],
    ['dumux', /^Porosity = (.*)/m],
    ['moose', /^ +porosity = (.*)/m],
  ])('%s takes the total porosity, with the closed pores', async (to, line) => {
    expect(numbersIn(await exported(to, { porosity: 0.4, connectedPorosity: 0.3 }), line)).toEqual([0.4]);
  });

  test('the mean of K₁₁ and K₂₂ stands in for the third axis, where the shapes of a 2D result are not known', async () => {
    const permeability = { value: PLANE, error: PLANE.map((row) => row.map(() => 1e-8)) };
    const text = await exported('moose', { permeability, input: { ...cell.input, cell: null } });
    expectScaled(numbersIn(text, /permeability = '(.*)'/).slice(8), [0.0215], M2);
  });

  test('the heading states the largest error of any entry', async () => {
    const error = [
      [1e-6, 3e-5],
      [3e-5, 2e-6],
    ];
    const text = await exported('python', { permeability: { value: PLANE, error } });
    expect(numbersIn(text, /error of K: at most (\S+)/)).toEqual([3e-5]);
  });

  test('N is a length, M an area, and Ns a pure number', async () => {
    const rows: string[][] = parse(await exported('csv'));
    const [N, M, Ns] = ['N', 'M1', 'Ns'].map((name) => rows.find((row) => row[0] === name)[3]);
    expect([N, M, Ns]).toEqual([expect.stringMatching(/^[a-z ]+$/), `${N}^2`, '']);
  });

  test('DuMux does not take a tensor with equal diagonal entries for an isotropic one', async () => {
    const value = [
      [0.02, 0.005],
      [0.005, 0.02],
    ];
    const permeability = { value, error: value.map((row) => row.map(() => 1e-8)) };
    const text = await exported('dumux', { permeability, interface: null });
    expectScaled(numbersIn(text, /^Permeability = (.*)/m), [0.02, 0.02, 0.005], M2);
  });
});
