// What a case makes of its bed's coefficients.
import { expect, test } from 'vitest';
import { computeCell } from '../../src/api/cell/compute.js';
import { readCase } from '../../src/input/case/read.js';
import { Workspace } from '../../src/kernels/dense.js';
import { estimateError } from '../../src/macro/accuracy/estimate.js';
import { rootPermeability } from '../../src/macro/laws/beavers-joseph.js';
import { atOffset } from '../../src/macro/laws/coefficients.js';
import { Problem } from '../../src/macro/problem.js';
import { solveProblem } from '../../src/macro/solve.js';

test('the constants of the higher-order law move with the interface as the cell solver finds', async () => {
  const solids = [{ shape: 'ellipse', center: [0.5, 0.5], semiAxes: [0.4, 0.15], angle: 25 }];
  async function coefficientsAt(offset: number) {
    const { N, Ns, M, W, A, C } = (await computeCell({ solids } as never, { offset, tol: 1e-4 })).interface;
    return { offset, N: [[N.value]], Ns: [Ns.value], M: [M.value], higher: { W: W.value, A: A.value, C: C.value } };
  }
  const listed = ({ higher: { W, A, C } }) => [W, ...A, C];
  const [low, high] = [await coefficientsAt(0.05), await coefficientsAt(0.2)];
  expect(listed(atOffset(low, 0.2))).toEqual(listed(high).map((value) => expect.closeTo(value, 4)));
});

test('a flux that the mesh holds exactly is no better known than K', async () => {
  const { flowCase } = await readCase({
    domain: { x: [0, 1], y: [0, 1] },
    fluid: { viscosity: 1 },
    bed: { permeability: 2, top: 1 },
    boundary: [
      { side: 'left', pressure: 3 },
      { side: 'right', pressure: 0 },
    ],
  });
  const solution = solveProblem(new Problem(flowCase, undefined), { resolution: 4 });
  const errorWith = (dataError: number) =>
    estimateError(solution, new Workspace(), dataError).of(({ pieces }) => pieces[1]);
  expect(errorWith(0)).toBeLessThan(1e-6);
  expect(errorWith(0.02)).toBeCloseTo(0.02 * 6, 6);
});

test('in 3D, √K along the interface is the root of a matrix', () => {
  const root = [
    [2, 1],
    [1, 3],
  ];
  const square = [
    [5, 5],
    [5, 10],
  ];
  const site = { K: { along: square, mixed: [0.5, 0.2], across: 7 }, parameters: { sqrtK: 'tangential' } };
  expect(rootPermeability(site as never).flat()).toEqual(root.flat().map((entry) => expect.closeTo(entry, 12)));
});
