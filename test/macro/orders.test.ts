import { describe, expect, test } from 'vitest';
import { smooth } from '../manufactured/derivative.js';
import { ERROR_NAMES } from '../manufactured/problem.js';
import { BOX, FORM, LAW_CASES, leastOrders, manufactured, ordersWith } from './law-cases.js';

function expectOrders(problem, lawCase, method) {
  const least = leastOrders(lawCase, method);
  ordersWith(problem, method).forEach((order, k) => expect(order, ERROR_NAMES[k]).toBeGreaterThan(least[k]));
}

const named = (name: string) => LAW_CASES.find((lawCase) => lawCase.name === name);
const jones = named('Beavers–Joseph–Jones');

describe.each([
  { scheme: 'taylor-hood', resolution: 8 },
  { scheme: 'staggered', resolution: 8 },
])('$scheme converges at its proper order', (method) => {
  test.each(LAW_CASES)('under $name', async (lawCase) => expectOrders(await manufactured(lawCase), lawCase, method));

  test('with a tensor that varies', async () => {
    const permeability = [
      ['0.3 + 0.2*x*y', '0.05*cos(x + y)'],
      ['0.05*cos(x + y)', '0.2*exp(y - x)'],
    ];
    const description = { ...BOX, bed: { permeability, top: 0 } };
    expectOrders(await manufactured(jones, description, { ...FORM, permeability }), jones, method);
  });

  test('where two tractions meet', async () => {
    const boundary = BOX.boundary.with(0, { side: 'top', traction: [0, 0] });
    expectOrders(await manufactured(jones, { ...BOX, boundary }), jones, method);
  });

  // The exact pressure has no mean over the fluid. Forced infiltration nears its order slowly.
  test.each(['generalized', 'Jäger–Mikelić', 'forced infiltration'])('in a closed box under %s', async (name) => {
    const boundary = BOX.boundary.map(({ side, range }) => ({ side, range, velocity: [0, 0] }));
    const problem = await manufactured(named(name), { ...BOX, boundary });
    expectOrders(problem, named(name), { ...method, resolution: name === 'forced infiltration' ? 20 : 8 });
  });
});

test('Taylor–Hood of degree 3 gains an order', async () => {
  const [generalized] = LAW_CASES;
  expectOrders(await manufactured(generalized), generalized, { degree: 3, resolution: 8 });
});

test('derivatives follow the chain rule', () => {
  const field = smooth('sqrt(x) * sin(x*y) / exp(y) + y^3');
  expect(field.by(1)([4, 0])).toBeCloseTo(8, 14);
  expect(field.by(1).by(0)([4, 0])).toBeCloseTo(3, 14);
});
