import { expect, test } from 'vitest';
import { modelOf } from '../../src/api/model.js';
import { computeCell, solveCase } from '../../src/index.js';
import { sideOf } from '../../src/input/case/cell-coefficients.js';
import { readCase } from '../../src/input/case/read.js';
import { Problem } from '../../src/macro/problem.js';
import { solveProblem } from '../../src/macro/solve.js';
import { DOUBLE_LID, DOUBLE_LID_CASE, doubleLidErrors } from './double-lid.js';

/** The table has seven decimals of the velocity and six of the pressure. */
const ROUNDED = { velocity: 5e-8, pressure: 5e-7 };

const given = await readCase(DOUBLE_LID_CASE);
const model = await modelOf(given);
const errorsOf = (solution) => doubleLidErrors(DOUBLE_LID.map((row) => solution.at(row.slice(0, 2))));

test('the default settings meet the closed form, within their own estimate', async () => {
  const { probes, converged, warnings } = await solveCase(DOUBLE_LID_CASE);
  const errors = doubleLidErrors(probes);
  expect({ converged, warnings }).toEqual({ converged: true, warnings: [] });
  expect(errors.velocity).toBeLessThan(1e-5);
  errors.each.forEach(({ velocity, pressure }, k) => {
    expect(velocity).toBeLessThan(probes[k].error.velocity + ROUNDED.velocity);
    expect(pressure).toBeLessThan(probes[k].error.pressure + ROUNDED.pressure);
  });
}, 30_000);

test.each([
  ['no sign', (cell) => cell, true],
  ['the sign of Ns', (cell) => ({ ...cell, Ns: [-cell.Ns[0]] }), false],
  ['the sign of M₂', (cell) => ({ ...cell, M: [[cell.M[0][0], -cell.M[0][1]]] }), false],
])('with %s flipped, every printed digit is met: %#', (_, flip, isMet) => {
  const [{ result }] = model.cells;
  const problem = new Problem(given.flowCase, [
    { K: result.permeability.value, sides: [flip(sideOf(result, [0, 1], 'cell'))] },
  ]);
  const errors = errorsOf(solveProblem(problem, { degree: 7, resolution: 8 }));
  if (isMet) expect([errors.velocity < 2e-7, errors.pressure < 1e-5]).toEqual([true, true]);
  else expect(errors.velocity).toBeGreaterThan(5e-6);
});

test('the staggered scheme meets it at second order', () => {
  const [coarse, fine] = [40, 80].map((resolution) =>
    errorsOf(solveProblem(model.problem(), { scheme: 'staggered', resolution })),
  );
  expect(fine.velocity).toBeLessThan(1e-3);
  expect(coarse.velocity / fine.velocity).toBeGreaterThan(3);
});

test('a moved interface has the constants that the cell solver gives there', async () => {
  const { N, M } = (await computeCell('cells/ellipse.json', { offset: 0.15 })).interface;
  const { cell, height } = model.problem({ offset: 0.15 }).bed;
  expect([...cell.sides[0].N, ...cell.sides[0].M].flat()).toEqual(
    [N.value, ...M.value].map((value) => expect.closeTo(value, 6)),
  );
  expect(height).toBeCloseTo(0.05 * (0.15 - 0.5 + Math.sqrt(0.1)), 12);
});
