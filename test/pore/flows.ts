// Flows known in closed form, and ways to measure a lattice against them.
import { Clusters } from '../../src/geometry/clusters.js';
import { withLatticeWorkspace } from '../../src/kernels/lattice.js';
import { planeShapes } from '../../src/pore/lattice/cell/plane-shapes.js';
import { CellRun } from '../../src/pore/lattice/cell/run.js';
import { cellGrid } from '../../src/pore/lattice/cell/grid.js';

export const CHANNEL = { x: [0, 2], y: [0, 1] };
export const CHANNEL_PROBES = [
  [0.3, 0.37],
  [1.99, 0.013],
  [1, 0.5],
  [0, 0.8],
];

/** The largest errors at a result's probes. `exact` gives u, v and p. */
export function probeErrors({ probes }, exact: (x: number, y: number) => number[]) {
  const errors = probes.map(({ at: [x, y], velocity, pressure }) => {
    const [u, v, p] = exact(x, y);
    return [Math.hypot(velocity[0] - u, velocity[1] - v), Math.abs(pressure - p)];
  });
  return { velocity: Math.max(...errors.map(([size]) => size)), pressure: Math.max(...errors.map(([, size]) => size)) };
}

/** The slope of the straight line nearest to log error against −log resolution. */
export function orderOf(resolutions: number[], errors: number[]): number {
  const [xs, ys] = [resolutions, errors].map((values) => values.map((value) => Math.log(Math.abs(value))));
  const mean = xs.reduce((sum, x) => sum + x) / xs.length;
  return -xs.reduce((sum, x, k) => sum + (x - mean) * ys[k], 0) / xs.reduce((sum, x) => sum + (x - mean) ** 2, 0);
}

/** K₁₁ of a cell of shapes on one lattice, with no extrapolation. */
export function permeabilityOn(shapes, resolution: number, relaxationTime?: number): Promise<number> {
  const grid = cellGrid(shapes, resolution);
  shapes.finish?.(grid);
  const sample = { grid, clusters: new Clusters(grid, grid.periodic), boundary: 'periodic', label: '' } as const;
  return withLatticeWorkspace(1, (workspace) => {
    const run = new CellRun(workspace, { axis: 0, relaxationTime }, shapes.size.length);
    return run.permeability(sample, 1e-8, () => 0)[0][0].value;
  });
}

export const ELLIPSE = planeShapes({
  size: [1, 1],
  solids: [{ shape: 'ellipse', center: [0.5, 0.5], semiAxes: [0.4, 0.2], angle: 45 }],
});
/** By fundamental solutions. */
export const ELLIPSE_K = 0.01227733246;

/** The double lid over tilted ellipses, resolved by FreeFEM: x, y, u, v, p. Good to 2e-5, and to 2e-3 in p. */
export const RESOLVED_LID = [
  [0.1, 0.1, -0.098091, 0.056351, -2.0483],
  [0.4, 0.1, -0.098186, -0.056395, 2.0489],
  [0.5, 0.2, -0.000024, -0.190921, 2.801],
  [0.3, 0.05, -0.108141, -0.007719, 0.8592],
];
/** The pressures at the two probes in the bed, by FreeFEM on a far finer mesh (lid-column.edp). Good to 1e-4. */
export const RESOLVED_BED_PRESSURES = [0.9608, 0.467];

export function resolvedLidErrors({ probes }) {
  const exact = (x: number, y: number) => RESOLVED_LID.find((row) => row[0] === x && row[1] === y).slice(2);
  return probeErrors({ probes: probes.slice(0, RESOLVED_LID.length) }, exact);
}

/** Kovasznay's (1948) flow behind a grid, at a Reynolds number of 10. */
const DECAY = 5 - Math.sqrt(25 + 4 * Math.PI ** 2);
const WAKE = ['1 - exp(L*x) * cos(2*pi*y)', 'L/(2*pi) * exp(L*x) * sin(2*pi*y)'];
export const KOVASZNAY = {
  case: {
    constants: { L: DECAY },
    domain: { x: [0, 1], y: [-0.5, 0.5], periodic: 'y' },
    fluid: { viscosity: 0.3, density: 3, inertia: true },
    boundary: [
      { side: 'left', velocity: WAKE },
      { side: 'right', velocity: WAKE },
    ],
    probes: [
      [0.2, 0.1],
      [0.5, -0.3],
    ],
  },
  exact(x: number, y: number): number[] {
    const [size, angle] = [Math.exp(DECAY * x), 2 * Math.PI * y];
    const mean = (Math.exp(2 * DECAY) - 1) / (2 * DECAY);
    return [1 - size * Math.cos(angle), (DECAY / (2 * Math.PI)) * size * Math.sin(angle), 1.5 * (mean - size ** 2)];
  },
};
