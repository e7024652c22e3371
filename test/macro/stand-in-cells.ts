// Cases whose cell has given coefficients, and is never solved.
import { readCase } from '../../src/input/case/read.js';
import { squareMatrix } from '../../src/linalg/small-matrix.js';
import { Problem } from '../../src/macro/problem.js';

/** A cell's coefficients with no symmetry at all, and with a mirror across its y axis. */
export const SKEW = {
  K: squareMatrix([0.02, 0.003, 0.002, 0.003, 0.01, -0.001, 0.002, -0.001, 0.015]),
  sides: [
    {
      normal: [0, 0, 1],
      offset: 0,
      N: [
        [-0.1, 0.02],
        [0.02, -0.2],
      ],
      Ns: [0.3, -0.4],
      M: [
        [-0.01, 0.002, 0.003],
        [0.001, -0.02, -0.004],
      ],
    },
  ],
};
export const MIRRORED = {
  K: squareMatrix([0.02, 0, 0.004, 0, 0.01, 0, 0.004, 0, 0.015]),
  sides: [
    {
      normal: [0, 0, 1],
      offset: 0,
      N: [
        [-0.1, 0],
        [0, -0.2],
      ],
      Ns: [0.3, 0],
      M: [
        [-0.01, 0, 0.003],
        [0, -0.02, 0],
      ],
    },
  ],
};
/** Those coefficients stand in for this cell's, which is never solved. */
export const cell = { size: [1, 1, 1], solids: [{ shape: 'sphere', center: [0.5, 0.5, 0.5], radius: 0.3 }] };

export async function problemOf(description, coefficients = SKEW) {
  const { flowCase, beds } = await readCase({ fluid: { viscosity: 1 }, ...description });
  return new Problem(
    flowCase,
    [coefficients],
    beds.map(({ choice }) => choice),
  );
}
