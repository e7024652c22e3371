import { expect, test } from 'vitest';
import { Line } from '../../src/geometry/plane/curves.js';
import { withLatticeWorkspace } from '../../src/kernels/lattice.js';
import { uniform } from '../../src/model/case.js';
import { cellGrid } from '../../src/pore/lattice/cell/grid.js';
import { planeShapes } from '../../src/pore/lattice/cell/plane-shapes.js';
import { cutAlong } from '../../src/pore/lattice/curves.js';
import { PoreGrid } from '../../src/pore/lattice/grid.js';
import { FlowSolver } from '../../src/pore/lattice/solver.js';

interface Channel {
  /** The channel climbs `rise` periods of the grid in one. Its width and its place are in voxels. */
  rise: number;
  width: number;
  low: number;
  drag?: number;
  inertia?: boolean;
  relaxationTime?: number;
}

/** The largest error at the nodes of a channel under a unit force, over the top speed. `exact` takes the distance from a wall. */
function channelError(
  { rise, width, low, drag, inertia = false, relaxationTime }: Channel,
  exact: (distance: number) => number,
) {
  const [nx, ny] = [3 * Math.ceil(width + 4), 2 * Math.ceil(width + 4)];
  const slope = (rise * ny) / nx;
  const cosine = 1 / Math.hypot(1, slope);
  const grid = new PoreGrid([nx, ny, 1], new Uint8Array(nx * ny), [true, true]);
  const distanceAt = (voxel: number) => {
    const [x, y] = grid.pointOf(voxel);
    return ((y - low - slope * x + 2 * ny) % ny) * cosine;
  };
  grid.marks.forEach((_, voxel) => (grid.marks[voxel] = Number(distanceAt(voxel) < width)));
  for (const shift of [-2 * ny, -ny, 0, ny]) {
    for (const start of [low + shift, low + shift + width / cosine])
      cutAlong(grid, new Line([-2, start - 2 * slope], [nx + 2, start + (nx + 2) * slope]));
  }
  const along = [cosine, slope * cosine];
  return withLatticeWorkspace(1, (workspace) => {
    const solver = new FlowSolver(workspace, grid);
    const drive = { fluid: { viscosity: 1, density: 0.1, inertia }, force: along.map(uniform), drag };
    const { values } = solver.solve(drive, { tolerance: 1e-10, relaxationTime });
    const errors = Array.from(solver.lattice.voxels, (voxel, node) =>
      Math.hypot(...along.map((part, axis) => values[4 * node + 1 + axis] - part * exact(distanceAt(voxel)))),
    );
    return Math.max(...errors) / exact(width / 2);
  });
}

test.each<Channel>([
  { rise: 0, width: 1.1, low: 2.47 },
  { rise: 0, width: 2.9, low: 2.55 },
  { rise: 0, width: 2.3, low: 2 },
  { rise: 0, width: 6.02, low: 2.499 },
  { rise: 1, width: 2.85, low: 0.313 },
  { rise: 1, width: 4.4, low: 0.17, relaxationTime: 0.6 },
])("Poiseuille's flow is exact at any distance of the walls, from two nodes across: %j", async (channel) => {
  expect(await channelError(channel, (distance) => (distance * (channel.width - distance)) / 2)).toBeLessThan(1e-8);
});

test.each([false, true])("a drag gives Brinkman's profile at second order, with inertia: %s", async (inertia) => {
  const errorAt = (width: number) => {
    const decay = 6 / width;
    const exact = (distance: number) => (1 - Math.cosh(decay * (distance - width / 2)) / Math.cosh(3)) / decay ** 2;
    return channelError({ rise: 0, width, low: 1.3, drag: decay ** 2, inertia }, exact);
  };
  const [coarse, fine] = [await errorAt(8), await errorAt(16)];
  expect(fine).toBeLessThan(5e-3);
  expect(coarse / fine).toBeGreaterThan(3.5);
});

test.each([0.53, 1.2])('plain sweeps damp noise between walls at any distance, at τ = %s', async (relaxationTime) => {
  const ellipse = { shape: 'ellipse', center: [0.513, 0.5], semiAxes: [0.55, 0.37], angle: 25 } as const;
  const grid = cellGrid(planeShapes({ size: [1, 1], solids: [ellipse as never] }), 29);
  await withLatticeWorkspace(1, (workspace) => {
    const solver = new FlowSolver(workspace, grid);
    const stepper = solver.stepper({ fluid: { viscosity: 1, inertia: false } }, relaxationTime);
    const { values } = solver.lattice;
    values.forEach((_, k) => (values[k] = Math.sin(k * k)));
    const changeAfter = (sweeps: number) => {
      stepper.advance(sweeps);
      const before = values.slice();
      stepper.advance(2);
      return Math.max(...before.map((value, k) => Math.abs(value - values[k])));
    };
    expect(changeAfter(20)).toBeGreaterThan(10 * changeAfter(2000));
  });
});
