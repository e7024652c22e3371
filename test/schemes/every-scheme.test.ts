import { expect, test } from 'vitest';
import { dot, total } from '../../src/linalg/vector.js';
import { SCHEMES, type SchemeName } from '../../src/macro/schemes/schemes.js';
import { largestDivergence } from '../hybrid/conservation.js';
import { solved } from '../hybrid/tools.js';
import { ERROR_NAMES, errorsOf, ordersOf } from '../manufactured/problem.js';
import { commonProblem } from './common-case.js';

interface Promised {
  /** In L², of `ERROR_NAMES`, at the default degree. */
  orders: number[];
  /** Where the velocity has no divergence at any point, and where none flows out of a rectangle of the grid. */
  atPoints?: string[];
  inRectangles?: string[];
}

const BOTH = ['fluid', 'bed'];
const PROMISES: Record<SchemeName, Promised> = {
  'taylor-hood': { orders: [3, 2, 2, 3] },
  staggered: { orders: [2, 2, 2, 2], inRectangles: BOTH },
  'nitsche-p1p1': { orders: [1.5, 1, 1.5, 1] },
  mini: { orders: [2, 1, 1, 2] },
  mixed: { orders: [2, 2, 2, 2], atPoints: ['bed'] },
  msfem: { orders: [2, 1, 1, 2] },
  'hdiv-hdg': { orders: [3, 2, 3, 2], atPoints: BOTH },
  // Its fluid's pressure nears the order 2 slowly: 1.6 on these meshes, and 1.8 on the next two.
  'edg-hdg': { orders: [3, 1.75, 3, 2], atPoints: BOTH },
  hdg: { orders: [3, 2, 3, 2], atPoints: BOTH },
  'staggered-dg': { orders: [2, 1, 1, 2], inRectangles: ['fluid'] },
  'stabilized-p1p0': { orders: [2, 1, 1.5, 1] },
  'fully-mixed': { orders: [2, 1, 1, 2], atPoints: ['bed'] },
  'cg-dg': { orders: [3, 2, 2, 3] },
  'dg-dg': { orders: [3, 2, 2, 3] },
  'dg-fv': { orders: [2, 1, 1, 2] },
};
/** What coarse meshes may fall short by. */
const MARGIN = 0.2;

/** By the velocities at the middles of its sides, over the area. */
function largestOutflow({ at, problem, method }, regions: string[]): number {
  const grid = problem.gridAt(method.resolution);
  const [x, y] = grid.axes;
  const normals = [
    [1, 0],
    [-1, 0],
    [0, 1],
    [0, -1],
  ];
  const outflows = x.widths.flatMap((width, column) =>
    y.widths.map((height, row) => {
      const [centre, region] = [grid.centre(column, row), grid.regionOf(column, row)];
      const middleOf = ([a, b]) => [centre[0] + a * width * (0.5 - 1e-14), centre[1] + b * height * (0.5 - 1e-14)];
      const through = (n) => dot(at(middleOf(n), region).velocity, n) / (n[0] ? width : height);
      return regions.includes(region) ? total(normals.map(through)) : 0;
    }),
  );
  return Math.max(...outflows.map(Math.abs));
}

test.each(Object.keys(SCHEMES))(
  '%s has its order, and conserves mass as it should',
  { tags: ['slow'] },
  async (scheme) => {
    const { orders, atPoints, inRectangles } = PROMISES[scheme];
    const problem = await commonProblem(scheme);
    for (const part of problem.exact.at([0.5, 0], 'fluid').velocity) expect(Math.abs(part)).toBeGreaterThan(0.3);

    const [coarse, fine] = [8, 16].map((resolution) => solved(problem, { scheme, resolution }));
    ordersOf(errorsOf(coarse, problem.exact), errorsOf(fine, problem.exact)).forEach((order, k) =>
      expect.soft(order, ERROR_NAMES[k]).toBeGreaterThan(orders[k] - MARGIN),
    );
    expect(Math.abs(total(coarse.balance.pieces) - coarse.balance.sources)).toBeLessThan(1e-10);
    if (atPoints) expect(largestDivergence(coarse, atPoints)).toBeLessThan(1e-10);
    if (inRectangles) expect(largestOutflow(coarse, inRectangles)).toBeLessThan(1e-10);
  },
);
