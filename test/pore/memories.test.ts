import { expect, test } from 'vitest';
import { LatticeWorkspace } from '../../src/kernels/lattice.js';
import { cellGrid } from '../../src/pore/lattice/cell/grid.js';
import { CellRun } from '../../src/pore/lattice/cell/run.js';
import { Clusters } from '../../src/geometry/clusters.js';
import { ELLIPSE, ELLIPSE_K, permeabilityOn } from './flows.js';

test('a lattice whose history fills several memories gives the same K', async () => {
  const grid = cellGrid(ELLIPSE, 90);
  const sample = { grid, clusters: new Clusters(grid, grid.periodic), boundary: 'periodic', label: '' } as const;
  const K = await new LatticeWorkspace(1, 1.2e6).use((workspace) => {
    const { value } = new CellRun(workspace, { axis: 0 }, 2).permeability(sample, 1e-8, () => 0)[0][0];
    expect(workspace['further'].length).toBeGreaterThan(1);
    return value;
  });
  expect(K / ELLIPSE_K).toBeCloseTo(1, 3);
  expect(K / (await permeabilityOn(ELLIPSE, 90))).toBeCloseTo(1, 7);
});
