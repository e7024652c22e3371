import { expect, it } from 'vitest';
import { Clusters } from '../../src/geometry/clusters.js';
import type { Triple } from '../../src/geometry/pore-image.js';
import { VoxelWorkspace } from '../../src/kernels/voxel.js';
import { ConductionSystem } from '../../src/offline/voxel/conduction/system.js';
import type { SideKind } from '../../src/offline/voxel/node-grid.js';
import { randomStream } from '../random.js';
import { misfit } from './shapes.js';

interface Options {
  side?: SideKind;
  spacing?: Triple;
  axes?: number[];
  tolerance?: number;
}

/** The effective conductivity of the phases at the centres of the voxels. Phase 0 is an insulator. */
function conductivity(
  shape: Triple,
  phaseAt: (x: number, y: number, z: number) => number,
  values: number[],
  options: Options = {},
) {
  const { side = 'periodic', spacing, axes = [0, 1, 2], tolerance = 1e-6 } = options;
  const [nx, ny, nz] = shape;
  const phases = Uint8Array.from({ length: nx * ny * nz }, (_, voxel) =>
    phaseAt((voxel % nx) + 0.5, (Math.floor(voxel / nx) % ny) + 0.5, Math.floor(voxel / (nx * ny)) + 0.5),
  );
  const clusters = new Clusters(
    { shape, marks: phases.map((phase) => Math.min(phase, 1)) },
    Array(3).fill(side === 'periodic'),
  );
  const conductor = {
    clusters,
    filter: () => true,
    sides: Array(6).fill(side),
    spacing,
    phases,
    conductivities: [0, ...values],
  };
  return new VoxelWorkspace(1).use((workspace) => {
    const { energy, error, steps } = new ConductionSystem(workspace, conductor).solve(axes, tolerance, 200);
    return {
      tensor: energy.map((row) => row.map((entry) => entry / phases.length)),
      error: error / phases.length,
      steps,
    };
  });
}

it.each(['periodic', 'wall'] as const)(
  'gives layers their Wiener bounds between %s sides, at a contrast of 1e6',
  async (side) => {
    const spacing: Triple = [0.5, 1, 2];
    const { tensor } = await conductivity([9, 20, 11], (_, y) => (y > 3 && y < 10 ? 2 : 1), [1e-6, 1], {
      side,
      spacing,
    });
    for (const axis of [0, 2]) expect(misfit(tensor[axis][axis], 0.35 + 0.65e-6)).toBeLessThan(1e-5);
    expect(misfit(tensor[1][1], 1 / (0.35 + 0.65e6))).toBeLessThan(1e-4);
  },
);

it('gives a staircase of single voxels the conductance of its resistors in series', async () => {
  // Each period has 2 n unit resistors, and moves n along x and −n along z.
  const n = 12;
  const { tensor } = await conductivity([n, 1, n], (x, _, z) => +((x + z) % n < 2), [1], { axes: [0, 2] });
  expect(tensor[0][0]).toBeCloseTo(1 / (2 * n), 6);
  expect(tensor[0][2]).toBeCloseTo(-1 / (2 * n), 6);
});

it('follows Rayleigh round insulating spheres', async () => {
  const isSolid = (x: number, y: number, z: number) => Math.hypot(x - 19.3, y - 20.1, z - 20.6) < 11;
  const fraction = ((4 / 3) * Math.PI * 11 ** 3) / 40 ** 3;
  const { tensor } = await conductivity([40, 40, 40], (...place) => +!isSolid(...place), [1]);
  expect(misfit(tensor[1][1], 1 - (3 * fraction) / (2 + fraction))).toBeLessThan(0.015);
});

it.each([1e-6, 1e6])(
  'needs few steps for grains that conduct %d times as well, and covers its error',
  async (contrast) => {
    const random = randomStream(2);
    const grains = Array.from({ length: 40 }, () => [0, 1, 2].map(() => 36 * random()));
    const phaseAt = (x: number, y: number, z: number) =>
      grains.some(([a, b, c]) => Math.hypot(x - a, y - b, z - c) < 4) ? 2 : 1;
    const solve = (tolerance: number) =>
      conductivity([36, 36, 36], phaseAt, [1, contrast], { side: 'wall', tolerance });
    const [rough, fine] = [await solve(1e-3), await solve(1e-5)];
    expect(rough.steps).toBeLessThan(25);
    for (const axis of [0, 1, 2])
      expect(Math.abs(rough.tensor[axis][axis] - fine.tensor[axis][axis])).toBeLessThan(rough.error);
  },
);
