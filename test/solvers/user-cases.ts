// Cases that are in no paper, and how far a solver ends from the direct solution on them.
import { modelOf } from '../../src/api/model.js';
import { readCase } from '../../src/input/case/read.js';
import { Problem } from '../../src/macro/problem.js';
import { centroid } from '../../src/mesh/mesh.js';
import { readOnMesh, solved } from '../hybrid/tools.js';
import { writeMesh } from '../macro/write-mesh.js';

const BOX = { x: [0, 1], y: [-0.5, 0.5] };
const LID = { side: 'top', velocity: ['sin(pi*x)', 0] };
const WATER = { viscosity: '1 mPa s' };

const described = (description) => async (law?: string) =>
  new Problem((await readCase(description)).flowCase, undefined, { law } as never);
const example = (name: string) => async (law?: string) => {
  const model = await modelOf(await readCase(`examples/${name}.yaml`));
  return law ? model.problem({ law } as never) : model.problem();
};

/** Each makes its problem, under its own law or another. */
export const USER_CASES = {
  'periodic, in SI units': example('water'),
  'T-shaped': example('t-shaped'),
  'driven by a pressure': example('pressure-driven'),
  'closed cavity': described({
    domain: BOX,
    fluid: { viscosity: 1 },
    bed: { permeability: 1e-4, top: 0 },
    boundary: [LID],
  }),
  'open foam': described({
    domain: BOX,
    fluid: { viscosity: 0.01 },
    bed: { permeability: 0.1, top: 0 },
    boundary: [LID],
  }),
  'filtration through clay': described({
    domain: BOX,
    fluid: WATER,
    bed: { permeability: '10 mD', top: 0 },
    boundary: [
      { side: 'top', velocity: ['1e-3 * sin(pi*x)', '-1e-9 * sin(pi*x)'] },
      { side: 'bottom', pressure: '1 bar' },
    ],
  }),
  'river over sand': described({
    domain: { x: [0, 10], y: [-1, 0.3] },
    fluid: { ...WATER, density: 1000 },
    gravity: [0, -9.81],
    bed: { permeability: '10 D', top: 0 },
    boundary: [
      { side: 'left', range: [0, 0.3], velocity: ['y * (0.6 - y)', 0] },
      { side: 'right', range: [0, 0.3], pressure: '9810 * (0.3 - y)' },
      { side: 'top', slip: true },
    ],
  }),
  'K over four decades': described({
    domain: BOX,
    fluid: { viscosity: 1 },
    bed: { permeability: '10^(-4 + 2*sin(9*x) * cos(5*y))', top: 0 },
    boundary: [LID, { side: 'bottom', pressure: 'x' }],
  }),
  'two pits': described({
    domain: { boxes: [{ x: [0, 3], y: [0, 0.5] }, { x: [0.5, 1], y: [-0.5, 0] }, { x: [2, 2.5], y: [-0.5, 0] }] }, // prettier-ignore
    fluid: { viscosity: 1 },
    bed: { permeability: 1e-3, top: 0 },
    boundary: [{ side: 'top', velocity: [1, 0] }, { side: 'bottom', range: [0.5, 1], pressure: 0 }], // prettier-ignore
  }),
  'at rest': described({
    domain: BOX,
    fluid: { ...WATER, density: 1000 },
    gravity: [0, -9.81],
    bed: { permeability: '1 D', top: 0 },
  }),
  'slanted mesh': async (law?: string) => {
    const map = (s, t) => [s + 0.3 * t, t + 0.08 * Math.sin(5 * s)];
    const { flowCase } = await readOnMesh((path) => writeMesh(path, { steps: [8, 8], map }), {
      fluid: { viscosity: 1 },
      bed: { permeability: [[2e-3, 5e-4], [5e-4, 1e-3]] }, // prettier-ignore
      boundary: [
        { tag: 'left-fluid', pressure: 1 },
        { tag: 'top', slip: true },
        { tag: 'bottom', pressure: 0 },
      ],
    });
    return new Problem(flowCase, undefined, { law } as never);
  },
};

export const ITERATIVE = [
  'robin-robin',
  'optimized-robin',
  'neumann-neumann',
  'interface-cg',
  'minres',
  'nested',
  'two-grid',
];
export const needsBoxes = (solver: string) => ['nested', 'two-grid'].includes(solver);
export const lawFor = (solver: string) => (['interface-cg', 'minres'].includes(solver) ? 'saffman' : undefined);

/** The largest difference of the velocity and the pressure in each region, each over its own largest value. */
export function distances(flow, direct = solved(flow.problem, discretisationOf(flow))): number[] {
  const { mesh, cells } = flow.problem.coarseMesh;
  return ['fluid', 'bed'].flatMap((region) => {
    const points = cells[region].map((cell) => centroid(mesh.cells[cell]));
    return ['velocity', 'pressure'].map((field) => {
      const [ours, wanted] = [flow, direct].map(({ at }) => points.flatMap((x) => at(x, region)[field]));
      return Math.max(...ours.map((entry, k) => Math.abs(entry - wanted[k]))) / Math.max(...wanted.map(Math.abs));
    });
  });
}

const discretisationOf = ({ method: { scheme, degree, resolution } }) => ({
  scheme,
  degree: degree || undefined,
  resolution: resolution || undefined,
});
