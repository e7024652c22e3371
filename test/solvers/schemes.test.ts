import { describe, expect, test } from 'vitest';
import { solveCase } from '../../src/index.js';
import { readCase } from '../../src/input/case/read.js';
import { largestImbalance } from '../hybrid/conservation.js';
import { solved } from '../hybrid/tools.js';
import { BOX, LAW_CASES, manufactured, ordersWith } from '../macro/law-cases.js';
import { ERROR_NAMES } from '../manufactured/problem.js';
import { USER_CASES } from './user-cases.js';

function expectOrders(problem, method, least: number[]) {
  ordersWith(problem, method).forEach((order, k) => expect(order, ERROR_NAMES[k]).toBeGreaterThan(least[k] - 0.2));
}

const named = (name: string) => LAW_CASES.find((lawCase) => lawCase.name === name);

describe.each([
  { method: { scheme: 'mini', resolution: 8 }, orders: [2, 1, 1, 2], laws: /^generalized|Jäger/ },
  { method: { scheme: 'mixed', degree: 1, resolution: 6 }, orders: [1, 1, 1, 1], laws: /^generalized|Jones/ },
  { method: { scheme: 'mixed', resolution: 6 }, orders: [2, 2, 2, 2], laws: /^(?!forced)/ },
])('$method converges at its proper order', ({ method, orders, laws }) => {
  test.each(LAW_CASES.filter(({ name }) => laws.test(name)))('under $name', async (lawCase) => {
    // A one-way law hands one region a derivative of the other's solution as data.
    const least = orders.map((order) => order - (lawCase.choice.law === 'jaeger-mikelic' ? 0.5 : 0));
    expectOrders(await manufactured(lawCase), method, least);
  });

  test('in a closed box', async () => {
    const boundary = BOX.boundary.map(({ side, range }) => ({ side, range, velocity: [0, 0] }));
    expectOrders(await manufactured(LAW_CASES[0], { ...BOX, boundary }), method, orders);
  });
});

test('mixed of degree 3 gains an order', { tags: ['slow'] }, async () => {
  expectOrders(await manufactured(named('generalized')), { scheme: 'mixed', degree: 3, resolution: 12 }, [3, 3, 3, 3]);
});

test('mini takes forced infiltration, and mixed refuses it', async () => {
  const problem = await manufactured(named('forced infiltration'));
  expectOrders(problem, { scheme: 'mini', resolution: 12 }, [1.5, 1, 1, 2]);
  expect(() => solved(problem, { scheme: 'mixed' })).toThrow('mixed does not take the forced-infiltration law');
});

test('mixed conserves mass in each cell of the bed', async () => {
  const { at, problem, method } = solved(await USER_CASES['K over four decades'](), { scheme: 'mixed', resolution: 8 });
  const mesh = problem.meshAt(8).mesh;
  const bed = {
    flowCase: problem.flowCase,
    loads: problem.loads,
    bed: problem.bed,
    meshAt: () => ({ mesh: { cells: mesh.cells.filter((cell) => cell.region === 'bed') } }),
  };
  expect(largestImbalance({ at, problem: bed, method })).toBeLessThan(1e-12);
});

test('mixed finds the level of a fluid that drains through the bed alone', async () => {
  const problem = await USER_CASES['filtration through clay']();
  const ours = solved(problem, { scheme: 'mixed', resolution: 8 });
  expect(ours.at([0.5, 0.2]).pressure - 1e5).toBeCloseTo((1e-3 * (2e-9 / Math.PI) * 0.5) / 9.869233e-15, 3);
});

test.each([{ scheme: 'mini' }, { scheme: 'mixed', degree: 1 }])(
  'on a curved mesh, %o is within its estimate',
  async (method) => {
    const { description } = await readCase('examples/ripple.yaml');
    const domain = { ...description.domain, mesh: 'examples/ripple.msh' };
    const better = await solveCase({ ...description, domain, method: { degree: 3, estimate: false } });
    const { probes, massDefect, fluxes } = await solveCase({ ...description, domain, method } as never);
    probes.forEach(({ velocity, error }, k) =>
      expect(Math.abs(velocity[0] - better.probes[k].velocity[0])).toBeLessThan(error.velocity),
    );
    expect(massDefect).toBeLessThan(1e-9 * Math.abs(fluxes.boundary[0].value));
  },
);
