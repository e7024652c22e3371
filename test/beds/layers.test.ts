// Beds in series and side by side, against Darcy's law for layers.
import { expect, test } from 'vitest';
import { solveCase } from '../../src/api/solve/solve.js';
import type { CaseDescription } from '../../src/input/case/schema.js';
import { solveTable } from '../../src/report/tables/solve.js';
import { scratchFiles } from '../images/volume.js';
import { cutGrid, writeParts } from '../schemes/meshes.js';
import type { BedDescription } from '../../src/input/case/bed-schema.js';

const save = scratchFiles();
const [MU, SPEED] = [3, 0.7];
const near = (value: number, tolerance = 1e-8): unknown =>
  expect.toSatisfy((ours: number) => Math.abs(ours / value - 1) < tolerance);

/** Uniform flow along x, between slip walls. */
function duct(beds: BedDescription[], more: Partial<CaseDescription> = {}): CaseDescription {
  return {
    domain: { x: [0, 3], y: [0, 1] },
    fluid: { viscosity: MU },
    beds,
    boundary: [
      { side: 'left', flux: -SPEED },
      { side: 'right', pressure: 0 },
      { side: 'top', slip: true },
      { side: 'bottom', slip: true },
    ],
    method: { resolution: 6, estimate: false },
    probes: [
      [0.2, 0.3],
      [1.7, 0.6],
    ],
    ...more,
  };
}

test.each([1e-3, 1e-9, 1e-17])('a skin with K = %s on a plug passes on all that it takes', async (K) => {
  const result = await solveCase(
    duct([
      { name: 'skin', x: [1, 1.00001], permeability: K },
      {
        name: 'plug',
        x: [1.00001, 2],
        permeability: [
          [1e8 * K, 0],
          [0, K],
        ],
      },
    ]),
  );
  const { probes, fluxes } = result;
  expect(probes[0]).toMatchObject({
    velocity: [near(SPEED, 1e-6), expect.closeTo(0, 6)],
    pressure: near((MU * SPEED * (1e-5 + 0.99999e-8)) / K, 1e-6),
  });
  expect(probes[1]).toMatchObject({ bed: 'plug', pressure: near((MU * SPEED * 0.3e-8) / K, 1e-6) });
  expect(fluxes.beds).toMatchObject([
    {
      name: 'skin',
      infiltration: { value: near(SPEED, 1e-6) },
      contacts: [{ name: 'plug', value: near(SPEED, 1e-6) }],
    },
    { name: 'plug', interface: { value: near(SPEED, 1e-6) }, massDefect: expect.closeTo(0, 6) },
  ]);
  expect(solveTable(result)).toMatch(/Through skin[^]*out into plug, net +0\.7/);
});

test('two tight plugs shut off two chambers, whose pressures are 10¹⁸ times their viscous stress', async () => {
  const plugs: BedDescription[] = [
    { x: [0.5, 1.5], permeability: 1e-18 },
    { x: [2, 2.5], permeability: 1e-19 },
  ];
  const { probes } = await solveCase(duct(plugs));
  expect(probes).toMatchObject(
    [6e18, 5e18].map((resistance) => ({
      velocity: [near(SPEED), expect.closeTo(0, 8)],
      pressure: near(MU * SPEED * resistance),
    })),
  );
});

const MODELS: BedDescription[] = [
  { x: [0.5, 0.9], permeability: 0.1, model: 'brinkman', effectiveViscosity: 5 },
  { x: [0.9, 1.2], permeability: 0.02, interface: { law: 'saffman' } },
  { x: [1.2, 1.5], permeability: 0.05, model: 'dual-porosity', matrix: { permeability: 1e-14, shapeFactor: 1e12 } },
  { x: [1.5, 2], permeability: 0.25, model: 'brinkman' },
  { x: [2, 2.4], permeability: 0.04, model: 'brinkman', effectiveViscosity: 1 },
];
const DROP = MU * SPEED * (4 + 15 + 6 + 2 + 10);

test('beds of each model add their resistances', async () => {
  const { probes, fluxes, beds } = await solveCase(duct(MODELS));
  expect(probes[0].pressure).toEqual(near(DROP));
  expect(fluxes.beds?.slice(0, -1).map(({ contacts }) => contacts.at(-1)?.value)).toEqual(
    new Array(4).fill(near(SPEED)),
  );
  expect(beds?.map(({ model, interface: law }) => `${model} ${law?.law}`)).toEqual([
    'brinkman continuity',
    'darcy saffman',
    'dual-porosity beavers-joseph',
    'brinkman undefined',
    'brinkman continuity',
  ]);
});

test('and so they do in 3D', async () => {
  const flat = duct(MODELS.slice(0, 2));
  const { probes } = await solveCase({
    ...flat,
    domain: { x: [0.4, 1.4], y: [0, 1], z: [0, 0.5] },
    boundary: [...(flat.boundary ?? []), { side: 'front', slip: true }, { side: 'back', slip: true }],
    method: { resolution: 2, estimate: false },
    probes: [[0.45, 0.3, 0.1]],
  });
  expect(probes[0].pressure).toEqual(near(MU * SPEED * 19));
});

test('a bed within another displaces it, and each has its own source and force', async () => {
  const { probes, fluxes } = await solveCase(
    duct([
      { name: 'lens', x: [1, 2], permeability: 0.5, source: 0.2 },
      { name: 'sand', permeability: 2, force: [4, 0] },
    ]),
  );
  expect(probes[0].pressure).toEqual(near(MU * (0.8 * 0.35 + 0.8 / 0.5 + 0.9 / 2) - 4 * 1.8));
  expect(fluxes.beds).toMatchObject([
    { interface: null, contacts: [{ name: 'sand', value: near(0.2) }], sources: near(0.2) },
    { boundary: { value: near(0.2) }, massDefect: expect.closeTo(0, 12) },
  ]);
});

test('a lens that is like its surroundings takes in what its width meets', async () => {
  const { fluxes } = await solveCase(duct([{ permeability: 2 }, { x: [1, 2], y: [0.2, 0.6], permeability: 2 }]));
  expect(fluxes.beds?.[1].contacts).toMatchObject([
    { value: expect.closeTo(0, 12), inflow: { value: near(0.4 * SPEED) } },
  ]);
});

test('in a ring of four beds, each contact has its own flux', async () => {
  const quarter = (x: [number, number], y: [number, number], permeability: number): BedDescription => ({
    x,
    y,
    permeability,
  });
  const beds = [
    quarter([0, 1], [0, 0.25], 1),
    quarter([1, 3], [0, 0.25], 2),
    quarter([0, 1], [0.25, 1], 5),
    quarter([1, 3], [0.25, 1], 10),
  ];
  const boundary = [
    { side: 'left', pressure: 2 * MU },
    { side: 'right', pressure: 0 },
  ];
  const { fluxes } = await solveCase(duct(beds, { boundary }));
  const contacts = fluxes.beds?.map((bed) => bed.contacts.map(({ value }) => value));
  expect(contacts).toEqual(
    [
      [0.25, 0],
      [-0.25, 0],
      [0, 3.75],
      [0, -3.75],
    ].map((row) => row.map((flux) => expect.closeTo(flux, 10))),
  );
});

test('in time, beds share an inflow by their storage', async () => {
  const { fluxes } = await solveCase(
    duct(
      [
        { x: [0, 1], permeability: 1e4, storage: 0.1 },
        { x: [1, 3], permeability: 2e4, storage: 0.3 },
      ],
      {
        fluid: { viscosity: MU, density: 1 },
        boundary: [{ side: 'left', flux: -SPEED }],
        time: { end: 8, step: 1, initial: { pressure: 5 } },
      },
    ),
  );
  expect(fluxes.beds?.map(({ stored }) => stored?.value)).toEqual([near(0.1, 1e-6), near(0.6, 1e-6)]);
  expect(fluxes.beds?.[0].contacts[0].value).toEqual(near(0.6, 1e-6));
});

test('on a mesh, the beds are its tags, and each has its own law', async () => {
  const regionAt = ([, y]: number[]): string => (y < 0 ? 'floor' : y > 1 ? 'roof' : 'water');
  writeParts(save('slit.msh'), [cutGrid([3, 6], (i, j) => [i / 3, j / 4 - 0.25], regionAt)]);
  const { probes } = await solveCase({
    domain: { mesh: save('slit.msh'), periodic: 'x' },
    fluid: { viscosity: 1, force: [2, 0] },
    beds: [
      { tag: 'floor', permeability: 0.04, interface: { law: 'saffman', alpha: 2 } },
      { name: 'roof', permeability: 1e-3, interface: { law: 'navier-slip', slipLength: 0.3 } },
    ],
    method: { estimate: false },
    probes: [
      [0.4, 0],
      [0.4, 1],
      [0.4, -0.1],
    ],
  });
  // u = −y² + a (y + 0.1), with u = −0.3 u′ at y = 1.
  const a = 1.6 / 1.4;
  expect(probes).toMatchObject([
    { velocity: [near(0.1 * a), expect.anything()] },
    { velocity: [near(1.1 * a - 1), expect.anything()] },
    { bed: 'floor' },
  ]);
});

test('a checkerboard is warned of, and its error covers the geometric mean', async () => {
  const ranges: [number, number][] = [
    [0, 0.5],
    [0.5, 1],
  ];
  const { fluxes, warnings } = await solveCase({
    domain: { x: [0, 1], y: [0, 1] },
    fluid: { viscosity: 1 },
    beds: ranges.flatMap((x, i) => ranges.map((y, j) => ({ x, y, permeability: i === j ? 1000 : 1 }))),
    boundary: [
      { side: 'left', pressure: 1 },
      { side: 'right', pressure: 0 },
    ],
    method: { resolution: 16 },
  });
  const { value, error } = fluxes.boundary[1];
  expect(Math.abs(value - Math.sqrt(1000))).toBeLessThan(error ?? 0);
  expect(warnings.join()).toContain('At (0.5, 0.5) the flow squeezes through a corner');
});

const PLUG = { x: [1, 2], permeability: 1 } satisfies BedDescription;

test.each<[BedDescription[], Partial<CaseDescription>, string]>([
  [[PLUG, { ...PLUG, x: [1.5, 2.5] }], {}, 'beds[1]: it overlaps beds[0]'],
  [[PLUG, PLUG], {}, 'beds[1]: it overlaps beds[0]'],
  [
    [PLUG, { ...PLUG, x: [1, 1.5] }, { ...PLUG, x: [1.5, 2] }],
    {},
    "beds[0]: it lies outside the domain's boxes, or other beds fill it",
  ],
  [[{ ...PLUG, y: [0, 2] }], {}, 'beds[0].y: [0, 2] leaves the domain'],
  [[{ ...PLUG, name: 'a' }, { name: 'a' }], {}, 'beds[1].name: another bed has this name'],
  [[PLUG, { x: [2, 3], permeability: -1 }], {}, 'beds[1].permeability: is not positive'],
  [
    [{ ...PLUG, interface: { slipLength: 1 } }],
    {},
    'beds[0].interface.slipLength: the beavers-joseph law does not take it',
  ],
  [
    [{ ...PLUG, interface: { law: 'generalized' } }],
    {},
    'beds[0].interface.law: generalized does not take a bed that has no cell',
  ],
  [[PLUG], { interface: { law: 'generalized' } }, 'case: interface.law: generalized does not take'],
  [[PLUG], { bed: { permeability: 1, top: 0.5 } }, 'give "bed" or "beds", not both'],
  [
    [PLUG],
    { method: { scheme: 'staggered' } },
    'staggered does not take a list of beds. These schemes take this case: taylor-hood',
  ],
  [[PLUG], { method: { solver: 'minres' } }, 'minres does not take a list of beds'],
])('%j with %j is refused', async (beds, more, message) => {
  await expect(solveCase(duct(beds, more))).rejects.toThrow(message);
});
