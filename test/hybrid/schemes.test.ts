import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { modelOf } from '../../src/api/model.js';
import { rotate } from '../../src/geometry/plane/point.js';
import { readCase } from '../../src/io/case/read.js';
import { total } from '../../src/linalg/vector.js';
import { solveProblem } from '../../src/macro/solve.js';
import { LAW_CASES, manufactured, ordersWith } from '../macro/law-cases.js';
import { writeMesh } from '../macro/write-mesh.js';
import { largestDivergence, largestJump } from './conservation.js';

const folder = mkdtempSync(join(tmpdir(), 'interstice-'));
afterAll(() => rmSync(folder, { recursive: true }));
const meshOf = (mesh) => writeMesh(join(folder, 'mesh.msh'), mesh);
const solved = async (description, method) =>
  solveProblem((await modelOf(await readCase(description))).problem(), method);
const near = (value: number, digits: number) => expect.closeTo(value, digits);

/** Every kind of boundary, on a square that is turned by an angle. */
function turnedCase(angle: number) {
  const [cos, sin] = rotate([1, 0], angle);
  const lid = `sin(pi * (${cos}*x + ${sin}*y))`;
  return {
    domain: { mesh: meshOf({ steps: [4, 4], map: (s, t) => rotate([s, t - 0.5], angle) }) },
    fluid: { viscosity: 1, density: 1 },
    gravity: rotate([0.3, -1], angle),
    bed: { permeability: 0.05 },
    boundary: [
      { tag: 'top', velocity: rotate([1, -0.2], angle).map((part) => `${part} * ${lid}`) },
      { tag: 'left-fluid', slip: true },
      { tag: 'right-fluid', pressure: 0.5 },
      { tag: 'left-bed', flux: -0.01 },
      { tag: 'bottom', pressure: 1 },
    ],
  };
}

/** The fluid fills 1 < r < 2 and the bed 2 < r < 3. */
const annulus = (steps) => ({
  domain: { mesh: meshOf({ steps, map: (s, t) => rotate([3 - 2 * t, 0], 360 * s), isCurved: true, isClosed: true }) },
  fluid: { viscosity: 1 },
  bed: { permeability: 0.04 },
  interface: { law: 'saffman' },
  boundary: [
    { tag: 'top', velocity: ['x - y', 'x + y'] },
    { tag: 'bottom', pressure: 0 },
  ],
});

/** A well that turns: v_r = 1/r, and v_θ = A r + B/r with v_θ(1) = 1 and the slip length 0.2 at r = 2. */
const swirlAt = (r: number) => -0.25 * r + 1.25 / r;

describe.each(['hdiv-hdg', 'edg-hdg', 'hdg'])('%s', (scheme) => {
  test('converges at its proper order under the generalized law', async () => {
    const orders = ordersWith(await manufactured(LAW_CASES[0]), { scheme, resolution: 8 });
    [2.85, 1.7, 2.85, 1.85].forEach((least, k) => expect(orders[k]).toBeGreaterThan(least));
  });

  test('conserves mass at every point, with every kind of boundary, and turns with the case', async () => {
    const [plain, turned] = [await solved(turnedCase(0), { scheme }), await solved(turnedCase(117), { scheme })];
    expect(largestDivergence(turned)).toBeLessThan(1e-10);
    expect(largestJump(turned)).toBeLessThan(1e-10);
    expect(total(turned.balance.pieces)).toBeCloseTo(0, 13);
    expect(turned.balance.pieces.slice(0, 2)).toEqual([near(-0.4 / Math.PI, 13), near(0, 13)]);
    for (const point of [
      [0.3, 0.1],
      [0.8, -0.22],
    ]) {
      const { velocity, pressure } = plain.at(point);
      const wanted = { velocity: rotate(velocity, 117).map((part) => near(part, 10)), pressure: near(pressure, 9) };
      expect(turned.at(rotate(point, 117))).toMatchObject(wanted);
    }
  });

  test('meets a closed form on curved cells, with no divergence', async () => {
    const solution = await solved(annulus([20, 4]), { scheme, degree: 4 });
    expect(solution.at([1.6, 0]).velocity).toEqual([near(1 / 1.6, 3), near(swirlAt(1.6), 3)]);
    expect(solution.at([0, 2.4])).toMatchObject({
      velocity: [near(0, 3), near(1 / 2.4, 3)],
      pressure: near(25 * Math.log(3 / 2.4), 2),
    });
    expect(total(solution.balance.pieces)).toBeCloseTo(0, 11);
  });

  test('keeps water at rest under gravity, over a tight bed', async () => {
    const still = {
      domain: { x: [0, '10 mm'], y: ['-5 mm', '0.1 mm'] },
      fluid: { viscosity: '1 mPa s', density: 1000 },
      gravity: [0, -9.81],
      bed: { permeability: '1 mD', top: 0 },
    };
    const { at } = await solved(still, { scheme, degree: 1, resolution: 6 });
    expect(Math.hypot(...at([3e-3, 4e-5]).velocity)).toBeLessThan(1e-12);
  });
});
