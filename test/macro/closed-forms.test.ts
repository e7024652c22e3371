import { describe, expect, test } from 'vitest';
import { modelOf } from '../../src/api/model.js';
import { solveCase } from '../../src/index.js';
import { readCase } from '../../src/input/case/read.js';
import { solveProblem } from '../../src/macro/solve.js';

const square = { domain: { x: [0, 1], y: [-1, 1] }, fluid: { viscosity: 2 } };
const periodic = { domain: { ...square.domain, periodic: 'x' }, fluid: { viscosity: 2, density: 8 } };
const near = (value: number, digits: number) => expect.closeTo(value, digits);
const fluxesOf = ({ fluxes }) => fluxes.boundary.map(({ value }) => value);
const described = async (file: string) => {
  const { description } = await readCase(file);
  return { ...description, bed: { ...description.bed, cell: description.bed.cell.slice('../'.length) } };
};

// Taylor–Hood holds these solutions exactly; the staggered scheme has an error of h²/4 in a parabola's height.
describe.each([
  { method: { scheme: 'taylor-hood', resolution: 6 }, digits: 8 },
  { method: { scheme: 'staggered', resolution: 30 }, digits: 3 },
])('$method.scheme', ({ method, digits }) => {
  const solve = (description) => solveCase({ ...square, ...description, method: { ...method, estimate: false } });
  const ends = [
    { side: 'left', pressure: 4 },
    { side: 'right', pressure: 0 },
  ];
  const orthotropic = [
    [0.04, 0],
    [0, 0.01],
  ];

  // u″ = −2 and u(1) = 0, with u(0) − Darcy's = b u′(0): u(0) = (b + Darcy's) / (1 + b).
  test.each([
    [{ law: 'beavers-joseph', alpha: 2 }, 0.1, 0.08],
    [{ law: 'beavers-joseph', sqrtK: 'trace' }, Math.sqrt(0.025), 0.08],
    [{ law: 'saffman', alpha: 0.5 }, 0.4, 0],
    [{ law: 'stress-jump', beta: 4 }, 0.05, 0],
  ])('gives the channel of Beavers and Joseph under %j', async (coupling, b, darcy) => {
    const slip = (b + darcy) / (1 + b);
    const flux = 1 / 6 + slip / 2 + 0.08;
    const common = { bed: { permeability: orthotropic, top: 0 }, interface: coupling, probes: [[0.3, 0]] };
    const pushed = await solve({ ...common, boundary: ends });
    expect(pushed.probes[0]).toMatchObject({ velocity: [near(slip, digits), near(0, 8)], pressure: near(2.8, 8) });
    expect(fluxesOf(pushed)).toEqual([near(-flux, digits - 0.5), near(flux, digits - 0.5)]);

    const tilted = await solve({ ...common, ...periodic, gravity: [0.5, 0] });
    expect(tilted.probes[0].velocity[0]).toBeCloseTo(slip, digits);
  });

  test('leaves water at rest under gravity', async () => {
    const { probes } = await solve({
      fluid: { viscosity: '1 mPa s', density: 1000 },
      gravity: [0, -10],
      bed: { cell: 'cells/ellipse.json', scale: '1 cm', top: 0 },
      boundary: [{ side: 'top', pressure: '1 bar' }],
      probes: [
        [0.2, 0.5],
        [0.7, -0.4],
      ],
    });
    expect(probes.map(({ pressure }) => pressure)).toEqual([near(105_000, 5), near(114_000, 5)]);
    // The weight alone would drive 1e7 m/s.
    expect(Math.hypot(...probes.flatMap(({ velocity }) => velocity))).toBeLessThan(1e-6);
  });

  test('takes layers in series by their harmonic mean', async () => {
    const result = await solve({ bed: { permeability: 'if(x < 0.5, 1, 1e-3)', top: 1 }, boundary: ends });
    expect(fluxesOf(result)[1]).toBeCloseTo(4 / 500.5, 10);
    expect(result.interface).toBeNull();
  });

  test("shares a corner's flux between the two sides that meet there", async () => {
    const boundary = ['left', 'right', 'bottom', 'top'].map((side) => ({ side, pressure: '3*x - y' }));
    const result = await solve({ bed: { permeability: 2, top: 1, force: [0, 0.5] }, boundary });
    expect(fluxesOf(result)).toEqual([6, -6, -1.5, 1.5].map((flux) => near(flux, 10)));
  });

  test('lets out what a source and an inlet put in', async () => {
    const result = await solve({
      bed: { permeability: 0.01, top: 0, source: '3*y^2' },
      boundary: [
        { side: 'left', range: [0.2, 0.7], flux: -1 },
        { side: 'top', slip: true },
        { side: 'right', range: [-0.5, 1], pressure: 0 },
      ],
    });
    expect(fluxesOf(result)).toEqual([near(-0.5, 12), near(0, 12), near(1.5, 12)]);
    expect(result.massDefect).toBeLessThan(1e-12);
  });

  test('presses an enclosed fluid through clay', async () => {
    const boundary = [
      { side: 'top', flux: -3 },
      { side: 'bottom', pressure: 1e20 },
      ...['left', 'right'].map((side) => ({ side, slip: true })),
    ];
    const [probe] = (await solve({ bed: { permeability: 1e-20, top: 0 }, boundary, probes: [[0.1, 0.1]] })).probes;
    expect([...probe.velocity, probe.pressure / 7e20]).toEqual([near(0, 10), near(-3, 10), near(1, 10)]);
  });

  test('spreads a small excess of inflow, and says so', async () => {
    const boundary = [
      { side: 'left', velocity: [1, 0] },
      { side: 'right', velocity: ['0.999', 0] },
      ...['top', 'bottom'].map((side) => ({ side, slip: true })),
    ];
    const { warnings, massDefect, probes } = await solve({ boundary, probes: [[0.25, -0.9]] });
    expect(warnings).toEqual([expect.stringContaining('a net inflow of 0.00200')]);
    expect(massDefect).toBeCloseTo(0.002, 12);
    expect(probes[0].velocity).toEqual([near(0.99975, 12), near(0, 12)]);
  });

  test('gives water over a 0.1 mm bed the scaled answer of the dimensionless case', async () => {
    const water = await solve(await described('examples/water.yaml'));
    const probes = water.probes.map(({ at }) => at.map((coordinate) => coordinate / 2e-3));
    const plain = await solve({ ...(await described('examples/double-lid-ellipses.yaml')), probes });
    plain.probes.forEach(({ velocity, pressure }, k) => {
      expect(water.probes[k].velocity.map((part) => part / 1e-3)).toEqual(velocity.map((part) => near(part, 11)));
      expect(water.probes[k].pressure / 5e-4).toBeCloseTo(pressure, 9);
    });
  });

  test('gives the Jäger–Mikelić channel its slip, its pressure jump and finite fluxes', async () => {
    const bed = { cell: 'cells/ellipse.json', scale: 0.1, top: 0.1 * (0.5 - Math.sqrt(0.1)) };
    const probes = [
      [0.5, 0],
      [0.5, -1e-5],
    ];
    const common = { bed, interface: { law: 'jaeger-mikelic' }, probes };
    const tilted = await solve({ ...common, ...periodic, gravity: [0.5, 0] });
    const b = -0.1 * tilted.cell.N;
    expect(tilted.probes[0].velocity).toEqual([near(b / (1 + b), digits), near(0, 8)]);
    expect(tilted.probes[1].pressure).toBeCloseTo((tilted.cell.Ns * 2) / (1 + b), 4);
    expect(fluxesOf(await solve({ ...common, boundary: ends }))[1]).toBeCloseTo(1 / 6 + b / (1 + b) / 2, 2);
  });
});

test('each cell of the staggered scheme conserves mass to rounding', async () => {
  const given = await readCase({
    ...(await described('examples/t-shaped.yaml')),
    bed: { cell: 'cells/ellipse.json', scale: 0.05, top: -0.1 },
  });
  const problem = (await modelOf(given)).problem();
  const { at } = solveProblem(problem, { scheme: 'staggered', resolution: 30 });
  const grid = problem.gridAt(30);
  const [x, y] = grid.axes;
  const defects = y.widths.flatMap((height, row) =>
    x.widths.flatMap((width, column) => {
      const [region, centre] = [grid.regionOf(column, row), grid.centre(column, row)];
      const across = (axis: number, step: number) =>
        at(centre.with(axis, centre[axis] + step / 2), region).velocity[axis];
      return region
        ? Math.abs(height * (across(0, width) - across(0, -width)) + width * (across(1, height) - across(1, -height)))
        : [];
    }),
  );
  expect(defects.length).toBeGreaterThan(200);
  expect(Math.max(...defects)).toBeLessThan(1e-14);
});

test('the two schemes agree on the T-shaped case, within their estimates', async () => {
  const description = await described('examples/t-shaped.yaml');
  const [elements, volumes] = await Promise.all(
    [{ resolution: 36 }, { scheme: 'staggered', resolution: 96 }].map((method) =>
      solveCase({ ...description, method }),
    ),
  );
  elements.probes.forEach(({ velocity, pressure, error }, k) => {
    const other = volumes.probes[k];
    expect(Math.abs(velocity[0] - other.velocity[0])).toBeLessThan(
      Math.min(5e-4, error.velocity + other.error.velocity),
    );
    expect(Math.abs(pressure - other.pressure)).toBeLessThan(error.pressure + other.error.pressure);
  });
  expect(fluxesOf(elements)).toEqual([near(-0.1 / Math.PI, 12), near(0.1 / Math.PI, 12)]);
});

test('a grid that cannot be coarsened still gets an honest estimate', async () => {
  const description = await described('examples/double-lid-ellipses.yaml');
  const [{ velocity, error }] = (await solveCase({ ...description, method: { resolution: 2 } })).probes;
  expect(Math.abs(velocity[0] + 0.0980933)).toBeLessThan(error.velocity);
});
