import { expect, test } from 'vitest';
import { solveCase } from '../../src/index.js';
import { added, identity, onAxes } from '../../src/linalg/small-matrix.js';
import { DispersionTable } from '../../src/offline/dispersion-table.js';

/** Cells of 0.01 and D₀ = 0.001, so that a unit flux has Pe = 10. */
const column = (cell, solute = {}) => ({
  domain: { x: [0, 0.1], y: [0, 1] },
  fluid: { viscosity: 1 },
  bed: { cell, scale: 0.01, top: 1.0025 },
  boundary: [
    { side: 'bottom', flux: -1 },
    { side: 'top', pressure: 0 },
  ],
  method: { resolution: 4, estimate: false },
  probes: [[0.05, 0.25]],
  transport: {
    fluid: { diffusivity: 1e-3 },
    boundary: [{ name: 'bottom', concentration: 1 }],
    time: { end: 0.25, step: 2e-3 },
    method: { degree: 3 },
    ...solute,
  },
});
const CIRCLE = { solids: [{ shape: 'circle', center: [0.5, 0.5], radius: 0.25 }] };

test("a front spreads with the cell's dispersion and porosity", { tags: ['slow'] }, async () => {
  const { transport } = await solveCase(column(CIRCLE));
  // D* is by FreeFEM. An error of 1% in it would move the front by 1e-3.
  const porosity = 1 - Math.PI / 16;
  const given = await solveCase(column(CIRCLE, { bed: { porosity, diffusivity: 1.8475e-3 / porosity } }));
  expect(transport.porosity).toBeCloseTo(porosity, 8);
  const [ours, expected] = [transport, given.transport].map(({ probes }) => probes[0].concentration.value);
  expect(expected.at(-1)).toBeGreaterThan(0.9);
  ours.forEach((value, k) => expect(Math.abs(value - expected[k])).toBeLessThan(1e-3));
});

test('a dispersivity needs its diffusivity', async () => {
  await expect(solveCase(column(CIRCLE, { bed: { dispersivity: [1, 1] } }))).rejects.toThrow(/Give both, or neither/);
});

test('the table follows powers of Pe in any direction, and solves only what it needs', () => {
  const exact = (peclet, angle) => {
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    const excess = [
      [0.01 * peclet ** 2, 0],
      [0, 0.02 * peclet],
    ];
    const turn = [
      [cos, -sin],
      [sin, cos],
    ];
    return added(identity(2, 0.5), onAxes(excess, turn));
  };
  let solves = 0;
  const table = new DispersionTable({
    diffusivity: identity(2, 0.5),
    pecletNumbers: [1, 2, 4, 8, 16],
    directionsAt: () => 12,
    solve: (peclet, angle) => (solves++, exact(peclet, angle)),
  });
  for (const angle of [0.4, 0.4 - Math.PI]) {
    const expected = exact(5, angle).flat();
    expect(table.at([5 * Math.cos(angle), 5 * Math.sin(angle)]).flat()).toEqual(
      expected.map((entry) => expect.closeTo(entry, 10)),
    );
  }
  expect([solves, table.warnings]).toEqual([4, []]);
  table.at([0, 100]);
  expect(table.warnings).toEqual([expect.stringContaining('reaches 100')]);
});
