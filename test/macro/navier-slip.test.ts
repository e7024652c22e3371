// Couette flow over a slip length b: v = U (z + b)/(H + b).
import { expect, test } from 'vitest';
import { solveCase } from '../../src/api/solve/solve.js';
import type { CaseDescription } from '../../src/input/case/schema.js';
import { solveTable } from '../../src/report/tables/solve.js';

const couette: CaseDescription = {
  domain: { x: [0, '3 mm'], y: ['-1 mm', '2 mm'], periodic: 'x' },
  fluid: { viscosity: '3 cP' },
  bed: { permeability: '50 D', top: 0 },
  interface: { law: 'navier-slip', slipLength: '500 um' },
  boundary: [{ side: 'top', velocity: [5, 0] }],
  method: { resolution: 4, estimate: false },
  probes: [
    [0, 0],
    [0, '1 mm'],
  ],
};

test.each([
  ['500 um', 'taylor-hood', [1, 3]],
  ['500 um', 'staggered', [1, 3]],
  [0, 'taylor-hood', [0, 2.5]],
] as const)('a slip length of %s in 2D, by %s', async (slipLength, scheme, speeds) => {
  const { probes } = await solveCase({
    ...couette,
    interface: { law: 'navier-slip', slipLength },
    method: { ...couette.method, scheme },
  });
  expect(probes.map(({ velocity }) => velocity[0])).toEqual(speeds.map((speed) => expect.closeTo(speed, 8)));
});

test('in 3D it acts along both tangents, and the result names it in metres', async () => {
  const result = await solveCase({
    ...couette,
    domain: { x: [0, '3 mm'], y: [0, '2 mm'], z: ['-1 mm', '2 mm'], periodic: ['x', 'y'] },
    boundary: [{ side: 'top', velocity: [5, -10, 0] }],
    method: { resolution: 3, estimate: false },
    probes: [[0, 0, 0]],
  });
  expect(result.probes[0].velocity).toEqual([1, -2, 0].map((part) => expect.closeTo(part, 9)));
  expect(result.interface).toMatchObject({ law: 'navier-slip', slipLength: 5e-4 });
  expect(solveTable(result)).toContain('navier-slip, b = 0.0005');
});

test.each([
  [{ law: 'navier-slip' }, 'interface.slipLength: is missing, and the navier-slip law needs it'],
  [{ slipLength: 1 }, 'interface.slipLength: the beavers-joseph law does not take it. These do: navier-slip'],
  [{ law: 'navier-slip', slipLength: '2 Pa' }, /interface.slipLength: .*length/],
  [{ law: 'navier-slip', slipLength: '-2 mm' }, 'interface.slipLength: must be 0 or more'],
] as const)('%j is refused', async (choice, message) => {
  await expect(solveCase({ ...couette, interface: choice })).rejects.toThrow(message);
});
