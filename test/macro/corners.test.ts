import { expect, test } from 'vitest';
import { solveCase } from '../../src/index.js';
import { readCase } from '../../src/input/case/read.js';
import { junctionWidening } from '../../src/macro/accuracy/corners.js';
import { Problem } from '../../src/macro/problem.js';

const BED = { fluid: { viscosity: 1 }, bed: { permeability: 1, top: 1 } };
const BOXES = [
  { x: [-1, 1], y: [-1, 0] },
  { x: [-1, 0], y: [0, 1] },
];
const DRAIN = { side: 'top', at: 0, pressure: 0 };

// p = r^⅓ sin(θ/3) is 0 on the drain, at θ = 0, and passes nothing through the wall at θ = 3π/2.
const pressure = '(x^2 + y^2)^(1/6) * sin((3*pi/4 + atan2(y - x, -x - y)) / 3)';
const STEP = {
  ...BED,
  domain: { boxes: BOXES },
  boundary: [
    DRAIN,
    ...[{ side: 'right', at: 1 }, { side: 'bottom' }, { side: 'left' }, { side: 'top', at: 1 }].map((place) => ({
      ...place,
      pressure,
    })),
  ],
};

test.each(['taylor-hood', 'staggered', 'mixed'])('%s covers its error where a drain ends at a step', async (scheme) => {
  const { fluxes, warnings } = await solveCase({ ...STEP, method: { scheme, resolution: 16 } } as never);
  const [{ value, error }] = fluxes.boundary;
  // ∫ r^(−⅔)/3 dr from 0 to 1
  expect(Math.abs(value - 1)).toBeLessThan(error);
  expect(error).toBeLessThan(3 * Math.abs(value - 1));
  expect(warnings).toEqual([]);
});

test("a junction's angle is that in which K is isotropic, in 2D and 3D", async () => {
  const wideningOf = async (description) =>
    junctionWidening(new Problem((await readCase(description)).flowCase, undefined));
  const at = (degrees: number) => expect.closeTo(1 / (2 ** (180 / degrees) - 1), 10);
  const tensor = (mixed: number) => [
    [1, mixed],
    [mixed, 1],
  ];
  const sheared = (mixed: number) => ({ ...STEP, boundary: [DRAIN], bed: { permeability: tensor(mixed), top: 1 } });
  expect([await wideningOf(sheared(0.5)), await wideningOf(sheared(-0.5))]).toEqual([at(240), at(300)]);
  const boxes = BOXES.map(({ x, y }) => ({ x, y: [0, 1], z: y }));
  expect(await wideningOf({ ...BED, domain: { boxes }, boundary: [DRAIN] })).toEqual(at(270));
  expect(await wideningOf({ ...STEP, boundary: [{ side: 'bottom', range: [0, 1], pressure: 0 }] })).toEqual(at(180));
});

test('a step in the given pressure of a bed draws a warning', async () => {
  const boundary = [
    { side: 'left', pressure: 101_326 },
    { side: 'bottom', pressure: 101_325 },
  ];
  const { warnings } = await solveCase({
    ...BED,
    domain: { x: [0, 1], y: [0, 1] },
    boundary,
    method: { resolution: 4 },
  } as never);
  expect(warnings).toEqual([expect.stringMatching(/At \(0, 0\) .* boundary\[0\] and boundary\[1\].* infinite/)]);
});

test('two grids that agree by chance do not hide the error', async () => {
  const { fluxes } = await solveCase({
    domain: {
      boxes: [
        { x: [0, 2], y: [0, 1] },
        { x: [0, 1], y: [-1, 0] },
      ],
    },
    fluid: { viscosity: 1 },
    bed: {
      permeability: [
        [1e-2, 0],
        [0, 1e-4],
      ],
      top: -0.3,
    },
    boundary: [
      { side: 'right', at: 2, pressure: 10 },
      { side: 'bottom', at: -1, pressure: 0 },
      { side: 'top', range: [0, 0.5], pressure: 5 },
    ],
    method: { scheme: 'hdiv-hdg', resolution: 16 },
  });
  // From Taylor–Hood elements of degree 3 at the resolutions 10, 20 and 40, by Aitken's extrapolation; good to 6e-5.
  const [{ value, error }] = fluxes.boundary;
  expect(Math.abs(value + 0.11007)).toBeLessThan(error);
});
