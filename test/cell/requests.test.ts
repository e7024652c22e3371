import { expect, test } from 'vitest';
import { computeCell } from '../../src/index.js';
import { readRequests } from '../../src/input/cell/requests.js';
import { fitForchheimer, pecletNumbers, reynoldsNumbers } from '../../src/offline/flow-numbers.js';
import { formationFactors } from '../../src/offline/more-coefficients.js';

const read = (settings, length = null) => readRequests(settings, { kind: 'images', dimension: 2, length });

test('conductivities are read by name, by value and by lists of values', () => {
  expect(read({ conductivity: 'pore = 0.6, 1,2=5,85..170=2.5e1' }).conductivity).toEqual([
    { phase: 'pore', conductivity: 0.6 },
    { phase: '1,2', conductivity: 5 },
    { phase: '85..170', conductivity: 25 },
  ]);
});

test.each([
  [{ conductivity: '10' }, /cannot read "10"/],
  [{ conductivity: 'pore=1,solid' }, /cannot read/],
  [{ conductivity: 'pore=1,solid=inf' }, /"solid" needs a finite number/],
  [{ conductivity: { pore: -1 } }, /"pore" needs a finite number/],
  [{ conductivity: 'pore=1,pore=2' }, /given twice/],
  [{ peclet: 1, grain: '2 mm' }, /--grain: "2 mm" has a unit/],
  [{ peclet: 1, grain: 0 }, /positive length/],
  [{ peclet: 1, axis: 'z' }, /--axial/],
])('%o is refused', (settings, message) => expect(() => read(settings)).toThrow(message));

test('numbers are sorted, and the grain is brought to cell units', () => {
  expect(read({ peclet: [10, 1, 10], reynolds: true, grain: '100um', axis: 'y' }, 5e-6)).toMatchObject({
    peclet: [1, 10],
    reynolds: 'default',
    meanFlow: { axis: 1, grain: 20 },
  });
});

test('an option with no effect is refused', async () => {
  await expect(computeCell('cells/circle.json', { grain: 2 })).rejects.toThrow(/--grain is the length in/);
  await expect(computeCell('cells/circle.json', { diffusion: true, method: 'lbm' })).rejects.toThrow(/--diffusion/);
  await expect(computeCell('cells/circle.json', { peclet: [-1] })).rejects.toThrow(/from 0 up/);
});

test('the default numbers stand for the same flows in any unit of length', () => {
  const cell = { permeability: 0.02, porosity: 0.8, grain: 1 };
  const picture = { ...cell, permeability: 200 };
  expect(pecletNumbers('default', cell)).toEqual([0.3, 1, 3, 10, 30, 100]);
  expect(pecletNumbers('default', picture)).toEqual([0.003, 0.01, 0.03, 0.1, 0.3, 1]);
  expect(reynoldsNumbers('default', { ...picture, grain: 100 })).toEqual([5, 10, 20, 30, 40, 50]);
});

test("the fit finds Forchheimer's β, and its misfit covers a cubic law", () => {
  const darcy = { value: 0.02, error: 0 };
  const pointsOf = (resistance) =>
    [10, 20, 40].map((reynolds) => ({ reynolds, permeability: { value: 1 / resistance(reynolds), error: 0 } }));
  const unsteady = { reynolds: 500, permeability: { value: null, error: null } };
  const exact = fitForchheimer(darcy, [...pointsOf((Re) => 50 + (0.3 * Re) / 2), unsteady], 2);
  expect(exact).toEqual({ value: expect.closeTo(0.3, 12), error: 0, range: [10, 40], misfit: expect.closeTo(0, 12) });
  const cubic = (Re) => 50 + 0.01 * Re ** 2;
  const { value, misfit } = fitForchheimer(darcy, pointsOf(cubic), 1);
  expect(Math.max(...[10, 20, 40].map((Re) => Math.abs((50 + value * Re) / cubic(Re) - 1)))).toBeCloseTo(misfit, 12);
  expect(fitForchheimer(darcy, [unsteady], 1)).toBeNull();
});

test('a blocked axis has no formation factor', () => {
  const diagonal = (a, b) => [
    [a, null],
    [null, b],
  ];
  expect(formationFactors({ value: diagonal(0.25, 0), error: diagonal(0.05, 0) })).toEqual({
    value: [4, null],
    error: [1, null],
  });
});
