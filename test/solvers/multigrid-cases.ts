import { modelOf } from '../../src/api/model.js';
import { readCase } from '../../src/input/case/read.js';
import type { Problem } from '../../src/macro/problem.js';
import type { Solution } from '../../src/macro/solve.js';
import { largest } from '../../src/linalg/vector.js';
import { centroid } from '../../src/mesh/mesh.js';

// prettier-ignore
const CHANNEL = [[0, 0.9], [0, 0.5]];
export const LID = { side: 'top', velocity: ['sin(pi*x)^2 * sin(pi*y/0.9)^2', '0.3 * sin(pi*x) * sin(pi*y/0.9)', 0] };
export const INLET = { side: 'left', range: CHANNEL, velocity: ['80 * z * (0.5 - z) * y * (0.9 - y)', 0, 0] };
export const DRAIN = { side: 'bottom', pressure: 0 };
export const CROSS_FLOW = [INLET, { side: 'right', range: CHANNEL, pressure: 1 }, DRAIN];
// prettier-ignore
export const DEAD_END = [{ side: 'top', pressure: 1 }, { ...DRAIN, range: [[0, 0.5], [0, 0.9]] }];

/** A box of length 1 with no symmetry, whose lower part is a bed. */
export function boxCase(permeability: unknown, boundary: object[], more: object = {}) {
  return {
    domain: { x: [0, 1], y: [0, 0.9], z: [-0.4, 0.5] },
    fluid: { viscosity: 1 },
    bed: { permeability, top: 0 },
    interface: { law: 'beavers-joseph' },
    boundary,
    ...more,
  };
}

export async function problemOf(description: object | string): Promise<Problem> {
  return (await modelOf(await readCase(description as never))).problem();
}

const relative = (found: ArrayLike<number>, expected: ArrayLike<number>): number =>
  largest(Array.from(found, (value, k) => value - expected[k])) / largest(expected) || 0;

/** The largest difference in any field of any region, or in the fluxes through the interface, each over its own size. */
export function differenceOf(found: Solution, expected: Solution): number {
  const { mesh, cells } = expected.problem.meshAt(expected.method.resolution);
  const groups = [
    cells.fluid,
    ...expected.problem.beds.map(({ number }) => cells.bed.filter((cell) => (mesh.cells[cell].bed ?? 0) === number)),
  ];
  const differences = groups.flatMap((group) => {
    const points = group
      .filter((_, k) => k % Math.ceil(group.length / 40) === 0)
      .map((cell) => centroid(mesh.cells[cell]));
    const [a, b] = [found, expected].map((solution) => points.flatMap((point) => solution.at(point) ?? []));
    return (['velocity', 'pressure'] as const).map((key) =>
      relative(
        a.flatMap((at) => at[key]),
        b.flatMap((at) => at[key]),
      ),
    );
  });
  return Math.max(...differences, relative(found.balance.interface, expected.balance.interface));
}
