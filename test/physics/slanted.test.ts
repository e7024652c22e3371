// A 3D case on a mesh that is turned, so that no face lies along an axis, gives the turned flow.
import { expect, test } from 'vitest';
import { readCase } from '../../src/input/case/read.js';
import { applied, multiplied, onAxes, squareMatrix, transpose } from '../../src/linalg/small-matrix.js';
import type { InterfaceChoice } from '../../src/macro/bed.js';
import { Problem } from '../../src/macro/problem.js';
import { solveProblem } from '../../src/macro/solve.js';
import { Mesh } from '../../src/mesh/mesh.js';
import { uniform, type Condition, type Field, type FlowCase } from '../../src/model/case.js';

const [c, s] = [Math.cos, Math.sin];
const TURN = multiplied(
  squareMatrix([c(0.7), -s(0.7), 0, s(0.7), c(0.7), 0, 0, 0, 1]),
  squareMatrix([c(1.1), 0, s(1.1), 0, 1, 0, -s(1.1), 0, c(1.1)]),
);
const turned = (vector: readonly number[]): number[] => applied(TURN, vector);
const back = (point: ArrayLike<number>): number[] => applied(transpose(TURN), Array.from(point));
const turnedField = (parts: Field[]): Field[] =>
  parts.map((_, axis) => (point) => turned(parts.map((part) => part(back(point))))[axis]);

function turnedCondition(condition: Condition): Condition {
  if (condition.kind === 'velocity') return { ...condition, velocity: turnedField(condition.velocity) };
  if (condition.kind === 'pressure') return { ...condition, pressure: (point) => condition.pressure(back(point)) };
  return condition;
}

const K = squareMatrix([3e-3, 1e-3, 5e-4, 1e-3, 2e-3, -4e-4, 5e-4, -4e-4, 1e-3]);

test('slip, pressure, an inlet and the interface hold on slanted faces', async () => {
  const choice: InterfaceChoice = { law: 'beavers-joseph', alpha: 0.4 };
  const { flowCase } = await readCase({
    domain: { x: [0, 1], y: [0, 0.8], z: [-0.4, 0.5] },
    fluid: { viscosity: 2 },
    bed: { permeability: K, top: 0, force: [1, 2, 3] },
    boundary: [
      {
        side: 'right',
        range: [
          [0, 0.8],
          [0, 0.5],
        ],
        velocity: ['-exp(y + z)', 0, 'y*(0.5 - z)'],
      },
      { side: 'left', pressure: '1 + y' },
      { side: 'front', slip: true },
      { side: 'top', slip: true },
    ],
  });
  const upright = new Problem(flowCase, [], choice);
  const coupled = upright.meshAt(2);
  const cells = coupled.mesh.cells.map((cell) => ({ ...cell, corners: cell.corners.map(turned), original: undefined }));
  const slantedCase: FlowCase = {
    ...flowCase,
    boundary: flowCase.boundary.map((piece) => ({ ...piece, condition: turnedCondition(piece.condition) })),
    beds: flowCase.beds.map((bed) => ({
      ...bed,
      permeability: uniform(onAxes(K, TURN).flat()),
      loads: { force: turnedField(bed.loads.force ?? []) },
    })),
  };
  const slanted = new Problem(slantedCase, [], choice).onMesh({ ...coupled, mesh: new Mesh(3, cells) });

  const [wanted, ours] = [upright, slanted].map((problem) => solveProblem(problem, { resolution: 2 }));
  for (const point of [
    [0.3, 0.01, 0.45],
    [0.05, 0.5, 0.02],
    [0.61, 0.13, -0.07],
  ]) {
    const [here, there] = [wanted.at(point), ours.at(turned(point))];
    expect(there?.velocity).toEqual(turned(here?.velocity ?? []).map((part) => expect.closeTo(part, 9)));
    expect(there?.pressure).toBeCloseTo(here?.pressure ?? NaN, 8);
  }
  expect(ours.balance.pieces).toEqual(wanted.balance.pieces.map((flux) => expect.closeTo(flux, 9)));
  expect(ours.balance.pieces[0]).toBeCloseTo(-Math.expm1(0.8) * Math.expm1(0.5), 6);
});
