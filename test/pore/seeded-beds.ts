// Small seeded cases over beds of several kinds, on which the lattice's stated errors are fitted and tested.
import { seededUniforms } from '../../src/study/sampling/random.js';

type Between = (low: number, high: number) => number;

/** `count` places in a cell that keep `apart` from each other and from each other's copies. */
function places(between: Between, count: number, apart: number): number[][] {
  const found: number[][] = [];
  const gap = (a: number, b: number) => Math.min(Math.abs(a - b), 1 - Math.abs(a - b));
  for (let tries = 0; found.length < count && tries < 1000; tries++) {
    const [x, y] = [between(0, 1), between(0.15, 0.85)];
    if (found.every(([u, v]) => Math.hypot(gap(x, u), gap(y, v)) > apart)) found.push([x, y]);
  }
  return found;
}

const circle = (center: number[], radius: number) => ({ shape: 'circle', center, radius });

/** The solids of a cell. `voxel` is the lattice's spacing in cell units. */
export const BED_KINDS: Record<string, (between: Between, voxel: number) => object[]> = {
  packs: (between) => places(between, 4, 0.38).map((center) => circle(center, between(0.09, 0.15))),
  'narrow throats': (between, voxel) => {
    const [radius, shift] = [Math.SQRT1_2 / 2 - (voxel * between(2.5, 5)) / 2, between(0, 1)];
    return [circle([shift, 0.25], radius), circle([(shift + 0.5) % 1, 0.75], radius)];
  },
  needles: (between) =>
    places(between, 2, 0.55).map((center) => ({
      shape: 'ellipse',
      center,
      semiAxes: [between(0.18, 0.25), between(0.04, 0.1)],
      angle: between(0, 180),
    })),
  polygons: (between) => {
    const [corners, turn] = [Math.floor(between(3, 7)), between(0, 6)];
    const vertices = Array.from({ length: corners }, (_, k) => {
      const [angle, radius] = [turn + (2 * Math.PI * k) / corners, between(0.25, 0.4)];
      return [0.5 + radius * Math.cos(angle), 0.5 + radius * Math.sin(angle)];
    });
    return [{ shape: 'polygon', vertices }];
  },
  'overlapping grains': (between) =>
    [0, 1, 2].map((k) => circle([0.36 + 0.14 * k, between(0.42, 0.58)], between(0.15, 0.22))),
  'grains 2 to 4 voxels across': (between, voxel) =>
    places(between, 3, 0.3).map((center) => circle(center, voxel * between(1, 2))),
  'plates 1 voxel thick': (between, voxel) => [
    {
      shape: 'rectangle',
      center: [between(0.4, 0.6), 0.5],
      size: [between(0.4, 0.7), voxel * between(0.6, 1.4)],
      angle: between(0, 180),
    },
  ],
  'grains that block an inlet': (between) => [circle([between(-0.15, 0.15), between(0.4, 0.6)], between(0.2, 0.33))],
};

const FLOWS = [
  [{ side: 'top', velocity: ['sin(pi*x)^2', 0] }],
  [
    { side: 'top', velocity: [0, '-sin(pi*x)'] },
    { side: 'bottom', pressure: 0 },
  ],
  [
    { side: 'left', pressure: 1 },
    { side: 'right', pressure: 0 },
  ],
  [
    { side: 'left', range: [0, 0.25], velocity: ['sin(4*pi*y)', 0] },
    { side: 'bottom', range: [0.5, 1], pressure: 0 },
  ],
];
const BLOCKED_FLOWS = [{ flux: -1 }, { velocity: ['cos(2*y)', 0] }].map((inflow) => [
  { side: 'left', ...inflow },
  { side: 'right', pressure: 0 },
]);

/** A case and a resolution for it. Each `set` has its own cases. */
export function seededBed(set: string, kind: string, index: number) {
  const random = seededUniforms(set, kind, index);
  const between: Between = (low, high) => low + (high - low) * random();
  const columns = Math.floor(between(3, 5));
  const resolution = 8 * Math.round(between(10, 24));
  const cell = { solids: BED_KINDS[kind](between, columns / resolution) };
  const flows = kind.includes('inlet') ? BLOCKED_FLOWS : FLOWS;
  const description = {
    domain: { x: [0, 1], y: [-0.5, 0.25] },
    fluid: { viscosity: 1 },
    bed: { cell, scale: 1 / columns, top: 0 },
    boundary: flows[index % flows.length],
    probes: Array.from({ length: 300 }, () => [between(0, 1), between(-0.5, 0.25)]),
  };
  return { description, resolution };
}
