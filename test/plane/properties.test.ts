import { describe, expect, test } from 'vitest';
import { computeCell } from '../../src/index.js';
import { randomStream } from '../random.js';

const options = { tol: 1e-3 };

/** A circle, an ellipse and a triangle, which may overlap and cross the sides. All stay in their row when moved. */
function randomCell(seed) {
  const random = randomStream(seed);
  const between = (low, high) => low + (high - low) * random();
  const place = () => [random(), between(0.3, 0.7)];
  const [x, y] = place();
  const corner = (k) => [x + between(0.1, 0.2) * Math.cos(2 * k), y + between(0.1, 0.2) * Math.sin(2 * k)];
  const solids = [
    { shape: 'circle', center: place(), radius: between(0.05, 0.15) },
    { shape: 'ellipse', center: place(), semiAxes: [between(0.15, 0.25), between(0.05, 0.1)], angle: between(0, 180) },
    { shape: 'polygon', vertices: [0, 1, 2].map(corner) },
  ];
  return { solids };
}

const mapped = (solids, move, turn = (angle) => angle) =>
  solids.map((solid) => ({
    ...solid,
    ...(solid.center ? { center: move(solid.center) } : { vertices: solid.vertices.map(move) }),
    ...(solid.angle && { angle: turn(solid.angle) }),
  }));

function quantities({ permeability: K, interface: { N, Ns, M, W, A, C } }) {
  const entry = ({ value, error }, ...path) => ({
    value: path.reduce((part, i) => part[i], value),
    error: path.reduce((part, i) => part[i], error),
  });
  const bulk = { K11: entry(K, 0, 0), K12: entry(K, 0, 1), K22: entry(K, 1, 1) };
  return { ...bulk, N, Ns, M1: entry(M, 0), M2: entry(M, 1), W, A1: entry(A, 0), A2: entry(A, 1), C };
}

const solve = async (cell, more = {}) => quantities(await computeCell(cell, { ...options, ...more }));

function expectAgreement(a, b, sign, name) {
  expect(Math.abs(a.value - sign * b.value), name).toBeLessThanOrEqual(a.error + b.error);
}

describe.each([1, 2, 3])('random cell %i', async (seed) => {
  const { solids } = randomCell(seed);
  const result = await computeCell({ solids }, options);
  const original = quantities(result);

  test('K is symmetric and positive', () => {
    const [[K11, K12], [K21, K22]] = result.permeability.value;
    expect(K12).toBe(K21);
    expect(Math.min(K11, K11 * K22 - K12 * K21)).toBeGreaterThan(0);
  });

  test('a translation changes nothing', async () => {
    const moved = await solve({ solids: mapped(solids, ([x, y]) => [x + 0.377, y + 0.09]) });
    for (const name in original) expectAgreement(moved[name], original[name], 1, name);
  });

  test('doubling the period changes nothing', { tags: ['slow'] }, async () => {
    const [dx, dy] = seed % 2 ? [1, 0] : [0, 1];
    const doubled = await solve({
      size: [1 + dx, 1 + dy],
      solids: [...solids, ...mapped(solids, ([x, y]) => [x + dx, y + dy])],
    });
    for (const name in original) expectAgreement(doubled[name], original[name], 1, name);
  });

  test('a mirror turns the signs of K12, Ns, M2 and A1', async () => {
    const mirrored = await solve({
      solids: mapped(
        solids,
        ([x, y]) => [1 - x, y],
        (angle) => -angle,
      ),
    });
    for (const name in original)
      expectAgreement(mirrored[name], original[name], /K12|Ns|M2|A1/.test(name) ? -1 : 1, name);
  });

  test('a quarter turn swaps K11 and K22, and turns the sign of K12', async () => {
    const turned = await solve({
      solids: mapped(
        solids,
        ([x, y]) => [1 - y, x],
        (angle) => angle + 90,
      ),
    });
    expectAgreement(turned.K11, original.K22, 1, 'K11');
    expectAgreement(turned.K22, original.K11, 1, 'K22');
    expectAgreement(turned.K12, original.K12, -1, 'K12');
  });

  test('more solid never raises K', { tags: ['slow'] }, async () => {
    const denser = await solve({ solids: [...solids, { shape: 'circle', center: [0.5, 0.05], radius: 0.03 }] });
    const [a, b, c] = ['K11', 'K12', 'K22'].map((name) => original[name].value - denser[name].value);
    expect(Math.min(a, c, a * c - b * b)).toBeGreaterThan(0);
  });
});
