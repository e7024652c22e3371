// With upwinding, the convection of dg-dg can only take energy out of a broken velocity v, whatever the flow z:
//   c(z; v, v) = (ρ/2) Σ ∫ |{z}·n| |[v]|² over the edges   (Girault, Rivière and Wheeler, 2005).
import { expect, test } from 'vitest';
import { assemble } from '../../src/fem/assemble.js';
import { known } from '../../src/fem/known.js';
import { readCase } from '../../src/input/case/read.js';
import { Workspace } from '../../src/kernels/dense.js';
import { dot, total } from '../../src/linalg/vector.js';
import { Problem } from '../../src/macro/problem.js';
import { SCHEMES } from '../../src/macro/schemes/schemes.js';

const density = 7;
const outside = ([x]: readonly number[]) => [3 + x, 1];
const jump = ([x]: readonly number[]) => [0.4 * x, -0.2];

test('dg-dg damps a velocity that is uniform in one triangle by the flow across its edges', async () => {
  const { flowCase } = await readCase({
    domain: { x: [0, 1], y: [0, 1] },
    fluid: { viscosity: 1, density, inertia: true },
    boundary: [{ side: 'top', velocity: [1, 0] }],
  });
  const [problem, workspace, resolution] = [new Problem(flowCase, undefined), new Workspace(), 4];
  const { space, velocity, form } = SCHEMES['dg-dg'].discretise(workspace, problem, { resolution, degree: 1 }).inertia;
  const { cells } = problem.meshAt(resolution).mesh;
  const inner = cells.findIndex(({ corners }) => corners.flat().every((place) => place > 0 && place < 1));

  // The flow z and its jump around the triangle have a divergence. In the triangle v = (2, −1), and elsewhere 0.
  const [z, v, minusProduct] = [0, 1, 2].map(() => workspace.zeros(Float64Array, space.size));
  for (const [cell, { corners }] of cells.entries()) {
    for (const [vertex, corner] of corners.entries()) {
      for (const axis of [0, 1]) {
        const unknown = velocity.unknown(cell, vertex, axis);
        z[unknown] = outside(corner)[axis] + (cell === inner ? jump(corner)[axis] : 0);
        v[unknown] = cell === inner ? [2, -1][axis] : 0;
      }
    }
  }
  const { terms } = form({ of: (operator) => known(operator, z), isNewton: false, density });
  assemble(workspace, space, terms).subtractProduct(minusProduct, v);

  // On each edge {z}·n is linear and of one sign, so its midpoint gives the integral.
  const fluxes = cells[inner].corners.map((a, k, corners) => {
    const b = corners[(k + 1) % 3];
    const middle = [(a[0] + b[0]) / 2];
    const [zx, zy] = outside(middle).map((part, axis) => part + jump(middle)[axis] / 2);
    return Math.abs(zx * (b[1] - a[1]) - zy * (b[0] - a[0]));
  });
  expect(-dot(v, minusProduct)).toBeCloseTo((density / 2) * 5 * total(fluxes), 10);
});
