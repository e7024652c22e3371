import { describe, expect, test } from 'vitest';
import { resolveCase, validateCase } from '../../dist/index.js';
import { ensembleOf } from '../../src/pore/averaging/average.js';
import { placeBeds } from '../../src/pore/bed-placement.js';
import { solidOfBeds } from '../../src/pore/lattice/case/bed.js';

const fluid = { viscosity: 1 };
const circles = (radius, center = [0.5, 0.5]) => ({ solids: [{ shape: 'circle', center, radius }] });
const DOWNWARDS = [
  { side: 'top', pressure: 1 },
  { side: 'bottom', pressure: 0 },
];
/** One cell under a unit fall of pressure. If it is symmetric, the flux is its K. */
const permeameter = (cell) => ({
  domain: { x: [0, 1], y: [-1, 0], periodic: 'x' },
  fluid,
  bed: { cell, scale: 1, top: 0 },
  boundary: DOWNWARDS,
});
const expectWithin = ({ value, error }, exact) => expect(Math.abs(value - exact)).toBeLessThan(error);

describe('the error of a flux covers the true one', () => {
  test('on elements, past the corners of a square', { tags: ['slow'] }, async () => {
    const square = { solids: [{ shape: 'rectangle', center: [0.5, 0.5], size: [0.4308, 0.4308] }] };
    const { fluxes, converged } = await resolveCase(permeameter(square), { method: 'fem' });
    expect(converged).toBe(true);
    // By fundamental solutions.
    expectWithin(fluxes.boundary[1], 0.01989271);
  });

  test('on a lattice, where grains cover part of an inlet', async () => {
    const given = {
      domain: { x: [0, 1], y: [-1, 0] },
      fluid,
      bed: { cell: circles(0.3, [0.1, 0.5]), scale: 1, top: 0 },
      boundary: [
        { side: 'left', flux: -1 },
        { side: 'right', pressure: 0 },
      ],
    };
    const { fluxes } = await resolveCase(given, { resolution: 30, threads: 1 });
    expectWithin(fluxes.boundary[1], 1 - 2 * Math.sqrt(0.3 ** 2 - 0.1 ** 2));
  });

  test('on two lattices that agree by chance', async () => {
    // Cylinders at a solid fraction of 0.1 have a drag of 24.831675, by fundamental solutions.
    const { fluxes } = await resolveCase(permeameter(circles(Math.sqrt(0.1 / Math.PI))), {
      resolution: 32,
      threads: 1,
    });
    expectWithin(fluxes.boundary[1], 1 / 24.831675);
  });
});

describe('what a lattice misses altogether', () => {
  test.each([
    [circles(0.49), /throats are narrower than a voxel/],
    [circles(0.002, [0.37, 0.53]), /smaller than a voxel/],
  ])('is not given as converged: %#', async (cell, cause) => {
    const { converged, warnings } = await resolveCase(
      { ...permeameter(cell), domain: { x: [0, 1], y: [-1, 0] } },
      { resolution: 40, threads: 1 },
    );
    expect(converged).toBe(false);
    expect(warnings[0]).toMatch(cause);
  });

  test('is named, if nothing else holds back the flow', async () => {
    const run = resolveCase(permeameter(circles(0.002, [0.37, 0.53])), { resolution: 24, threads: 1 });
    await expect(run).rejects.toThrow(/grew without bound.*smaller than a voxel\. Raise --resolution/);
  });

  test('is refined until it shows', async () => {
    // Cylinders at a solid fraction of 0.75 have a drag of 127531.59, by fundamental solutions.
    const { fluxes } = await resolveCase(permeameter(circles(Math.sqrt(0.75 / Math.PI))), {
      method: 'lbm',
      tol: 0.3,
      threads: 1,
    });
    expectWithin(fluxes.boundary[1], 1 / 127531.59);
  });
});

test('a tolerance that no lattice meets is said to be so, with what may', async () => {
  const { converged, warnings } = await resolveCase(permeameter(circles(0.25)), { resolution: 32, tol: 1e-12 });
  expect(converged).toBe(false);
  expect(warnings[0]).toMatch(/would take some \d+ voxels across, and \d+ fit in memory\. Take --method fem/);
});

test.each([resolveCase, validateCase])('a bed of a million grains is refused at once: %#', async (command) => {
  const given = { ...permeameter(circles(0.25)), bed: { cell: circles(0.25), scale: 1e-3, top: 0 } };
  await expect(command(given)).rejects.toThrow(/bed\.scale: the bed has about 1000000 grains.*Raise the scale/);
});

test('an ensemble moves a mirrored image as a whole, through both of its halves', () => {
  const image = { dimension: 2, shape: [4, 1, 1], pore: Uint8Array.of(0, 1, 1, 1) };
  const bounds = { low: [0, -1], high: [8, 0] };
  const bed = { kind: 'cell', key: 'bed', scale: 1, top: 0, headroom: 0 };
  const { beds } = placeBeds({ beds: [bed] }, { boxes: [bounds], bounds, periodic: [false, false] }, [
    { bed, grains: { kind: 'image', image, isMirrored: true }, offset: 0 },
  ]);
  const solidColumns = ensembleOf(beds, 4).map((member) => {
    const solid = solidOfBeds(member, bounds);
    return [...Array(8).keys()].filter((column) => solid.holds([column + 0.5, -0.5]));
  });
  expect(solidColumns).toEqual([
    [0, 7],
    [1, 2],
    [3, 4],
    [5, 6],
  ]);
});
