import { expect, test, vi } from 'vitest';
import { solveCase } from '../../src/index.js';
import { readCase } from '../../src/input/case/read.js';
import { Workspace } from '../../src/kernels/dense.js';
import { Problem } from '../../src/macro/problem.js';
import type { Scheme } from '../../src/macro/schemes/scheme.js';
import { SCHEMES, type SchemeName } from '../../src/macro/schemes/schemes.js';
import { needsOf } from '../../src/macro/size.js';
import { methodFor } from '../../src/macro/method.js';
import { solveProblem, solveWith } from '../../src/macro/solve.js';
import { cutGrid, flowOn } from '../schemes/meshes.js';

vi.mock('../../src/base/machine.js', async (original) => ({
  ...(await original<object>()),
  usableMemory: () => 2 ** 33,
}));
const node = vi.hoisted(() => ({ heap: 2 ** 32 }));
vi.mock('node:v8', () => ({ getHeapStatistics: () => ({ heap_size_limit: node.heap }) }));

/** Runs `work` as if Node had so many bytes of heap to spare. */
async function withHeap(bytes: number, work: () => unknown) {
  node.heap = 75e6 + bytes;
  try {
    await work();
  } finally {
    node.heap = 2 ** 32;
  }
}

const SQUARE = {
  domain: { x: [0, 1], y: [-0.5, 0.5] },
  fluid: { viscosity: 1 },
  bed: { permeability: 0.01, top: 0 },
  boundary: [{ side: 'top', velocity: ['x * (1 - x)', 0] }],
};
const CUBE = {
  ...SQUARE,
  domain: { x: [0, 1], y: [0, 1], z: [-0.5, 0.5] },
  boundary: [{ side: 'top', velocity: [1, 0, 0] }],
};
const SLENDER = { ...SQUARE, domain: { x: [0, 1e5], y: [-0.5, 0.5] } };

const problemOf = async (description) =>
  new Problem((await readCase(description)).flowCase, undefined, description.interface);

test.each([
  // Half of 10¹⁰ squares have 9 unknowns, and half have 4.
  [SQUARE, { resolution: 100_000 }, 'their 65,000,000,000 unknowns need at least'],
  [SQUARE, { resolution: 1000, scheme: 'staggered-dg' }, '1,000,000 rectangles do not fit'],
  [SQUARE, { resolution: 190, degree: 8, solver: 'direct' }, 'or lower method.degree'],
  [SQUARE, { resolution: 1500, scheme: 'mini', solver: 'robin-robin' }, 'a solve can use 4 GiB'],
  [
    { ...SQUARE, interface: { law: 'saffman' } },
    { resolution: 1000, solver: 'minres' },
    'a grid of 4,000,000 points, and the limit is 2,500,000',
  ],
  [CUBE, { resolution: 30, solver: 'direct' }, '27,000 boxes do not fit'],
  [CUBE, { resolution: 75 }, 'this machine allows 8 GiB'],
  [SLENDER, { resolution: 5000 }, 'rectangles do not fit'],
])('%#: too many unknowns are refused before meshing, with a resolution that is taken', async (given, method, text) => {
  const problem = Object.assign(await problemOf(given), { meshAt: () => expect.unreachable() });
  const fault = await (async () => solveProblem(problem, method as never))().catch((error) => error);
  expect(fault).toMatchObject({ name: 'InputError', message: expect.stringContaining(text) });
  const resolution = Number(/method\.resolution: .* Lower it to about (\d+)/.exec(fault.message)[1]);
  expect(resolution).toBeGreaterThan(15);
  expect(methodFor(problem, { ...method, resolution } as never).resolution).toBe(resolution);
});

test.each([
  [SQUARE, { resolution: 600 }],
  [SQUARE, { resolution: 800, scheme: 'staggered' }],
  [CUBE, { resolution: 20, solver: 'direct' }],
  [CUBE, { resolution: 56 }],
])('%#: a large solve that fits is taken', async (given, method) => {
  expect(methodFor(await problemOf(given), method as never).resolution).toBe(method.resolution);
});

test.each([
  [CUBE, { resolution: 6 }, 'direct'],
  [CUBE, { resolution: 20 }, 'multigrid'],
  [SQUARE, { resolution: 96 }, 'direct'],
  [SQUARE, { resolution: 800 }, 'multigrid'],
  [SQUARE, { resolution: 800, scheme: 'staggered' }, 'direct'],
])('%#: the default solver suits the size', async (given, method, solver) => {
  expect(methodFor(await problemOf(given), method as never).solver).toBe(solver);
});

test.each(Object.keys(SCHEMES) as SchemeName[])('the unknowns of %s are foreseen', async (scheme) => {
  const { degrees, lacks }: Scheme = SCHEMES[scheme];
  const problem = await problemOf({
    ...SQUARE,
    domain: { ...SQUARE.domain, periodic: 'x' },
    bed: { ...SQUARE.bed, model: lacks?.includes('darcy') ? 'brinkman' : 'darcy' },
  });
  const workspace = new Workspace();
  const [coarse, middle, fine] = [6, 8, 10].map((resolution) => {
    const method = methodFor(problem, { scheme, resolution, degree: degrees && 3 });
    return SCHEMES[scheme].discretise(workspace, problem, method).system.matrix.size;
  });
  // The second difference leaves out what lies along the boundary and the interface.
  const foreseen = needsOf(problem, methodFor(problem, { scheme, resolution: 10, degree: degrees && 3 }));
  expect(foreseen.unknowns / 100).toBeCloseTo((coarse - 2 * middle + fine) / 8, 10);
});

test("a mesh that would overflow Node's heap is refused", async () => {
  const triangles = cutGrid(
    [10, 10],
    (i, j) => [i, j],
    () => 'fluid',
  );
  const flowCase = await flowOn([triangles], { fluid: { viscosity: 1 } });
  await withHeap(1e5, () =>
    expect(() => new Problem(flowCase, undefined)).toThrow(/domain.mesh: 200 triangles do not fit.*any scheme/),
  );
  await withHeap(3e5, () =>
    expect(() => methodFor(new Problem(flowCase, undefined), { scheme: 'staggered-dg' })).toThrow(
      /1,300 unknowns need about .* of Node's heap.*Take a coarser mesh/,
    ),
  );
});

test('a further solve that cannot fit is not begun', async () => {
  const problem = await problemOf(SQUARE);
  const method = { ...methodFor(problem, { solver: 'direct' }), resolution: 1400 };
  expect(() =>
    solveWith(Object.assign(problem, { meshAt: () => expect.unreachable() }), method, new Workspace()),
  ).toThrow('a solve can use 4 GiB');
});

test('adaptation that runs out of memory gives its last mesh, as not converged', () =>
  withHeap(1e5, async () => {
    const method = { scheme: 'fully-mixed', resolution: 6, adapt: { tolerance: 1e-6, maxUnknowns: 1e8 } };
    const { converged, warnings } = await solveCase({ ...SQUARE, method } as never);
    expect(converged).toBe(false);
    expect(warnings).toEqual([expect.stringContaining('The next mesh does not fit in memory')]);
  }));

test('more layers than the bed has leave no finite volumes', async () => {
  const problem = await problemOf(SQUARE);
  const [all, none] = [
    { scheme: 'dg-fv', layers: 100_000 },
    { scheme: 'cg-dg', degree: 1 },
  ].map((method) => solveProblem(problem, { ...method, resolution: 6 } as never).at([0.3, -0.2]).pressure);
  expect(all).toBeCloseTo(none, 12);
});
