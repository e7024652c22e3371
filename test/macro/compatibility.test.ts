import { expect, test } from 'vitest';
import { solveCase } from '../../src/index.js';
import { readCase } from '../../src/input/case/read.js';
import { Workspace } from '../../src/kernels/dense.js';
import { refusalOf, SCHEME_NAMES, SOLVER_NAMES, substituted, withDefaultNames } from '../../src/macro/compatibility.js';
import { FEATURE_NAMES } from '../../src/macro/features.js';
import { requestOf } from '../../src/macro/method.js';
import { Problem } from '../../src/macro/problem.js';
import { solveProblem } from '../../src/macro/solve.js';
import { cutGrid, flowOn } from '../schemes/meshes.js';
import { BOX, COEFFICIENTS } from './law-cases.js';

const fluid = { viscosity: 1, density: 1, force: [1, -1] };
const bed = { permeability: 0.01, top: 0 };
const BASE = { domain: { x: [0, 1], y: [-0.5, 0.5] }, fluid, bed, boundary: [{ side: 'top', pressure: 0 }] };
const onBoxes = (change) => async () => (await readCase({ ...BASE, ...change })).flowCase;

const half = (region: string, steps: number, bottom: number) =>
  cutGrid(
    [steps, 2],
    (i, j) => [i / steps, bottom + j / 4],
    () => region,
  );
const onMesh = (parts) => () => flowOn(parts, { fluid, bed: { permeability: 0.01 } });
const inertial = { ...fluid, inertia: true };

/** Between them these cases have every feature. Each comes with its `interface`. */
const CASES: [string, () => Promise<Problem['flowCase']>, object?][] = [
  ['a plain case', onBoxes({})],
  ['Saffman', onBoxes({}), { law: 'saffman' }],
  ['a law that needs a cell', onBoxes({}), { law: 'generalized' }],
  ['higher order', onBoxes({ bed: BOX.bed }), { law: 'higher-order' }],
  ['forced infiltration', onBoxes({ bed: BOX.bed }), { law: 'forced-infiltration' }],
  ['a dynamic pressure', onBoxes({ bed: BOX.bed, fluid: inertial }), { law: 'jaeger-mikelic', balance: 'total' }],
  ['inertia', onBoxes({ fluid: inertial })],
  ['time', onBoxes({ time: { end: 1, step: 1 } })],
  ['Brinkman', onBoxes({ bed: { ...bed, model: 'brinkman' } })],
  ['no effective viscosity', onBoxes({ bed: { ...bed, model: 'brinkman', effectiveViscosity: 0 } })],
  [
    'dual porosity',
    onBoxes({ bed: { ...bed, model: 'dual-porosity', matrix: { permeability: 1e-3, shapeFactor: 1 } } }),
  ],
  ['Forchheimer', onBoxes({ bed: { ...bed, forchheimer: 5 } })],
  ['an axis', onBoxes({ domain: { ...BASE.domain, axisymmetric: 'y' } })],
  ['a depth', onBoxes({ domain: { ...BASE.domain, depth: 0.1 } })],
  ['a rate', onBoxes({ boundary: [...BASE.boundary, { side: 'left', rate: 1 }] })],
  ['several beds', onBoxes({ bed: undefined, beds: [bed, { ...bed, top: -0.25 }] })],
  ['a turned cell', onBoxes({ bed: { ...BOX.bed, angle: 30 } })],
  ['no bed', onBoxes({ bed: undefined })],
  ['no fluid', onBoxes({ bed: { ...bed, top: 0.5 } })],
  ['rheology', onBoxes({ bed: undefined, fluid: { ...fluid, rheology: { model: 'carreau', index: 0.8, time: 1 } } })],
  [
    '3D',
    onBoxes({ domain: { x: [0, 1], y: [0, 1], z: [-0.5, 0.5] }, fluid: { viscosity: 1, force: [1, 0, 0] } }),
    { law: 'stress-jump' },
  ],
  ['a mesh', onMesh([[...half('bed', 3, -0.5), ...half('fluid', 3, 0)]]), { law: 'saffman' }],
  ['meshes that do not match', onMesh([half('bed', 2, -0.5), half('fluid', 3, 0)])],
];

const METHODS = [
  ...[undefined, ...SCHEME_NAMES].flatMap((scheme) =>
    [undefined, ...SOLVER_NAMES].map((solver) => ({ scheme, solver })),
  ),
  ...[
    { form: 'incomplete' },
    { rule: 'mean-line' },
    { subdivisions: 2 },
    { tol: 0.1, scheme: 'mini' },
    { degree: 1 },
    { degree: 19 },
  ],
];

const workspace = new Workspace();
const seen = new Set<string>(['transport']);

test.each(CASES)('every substitute that is advised for %s is solved', async (_, read, choice = {}) => {
  const flowCase = await read();
  const problemWith = (change = {}) => new Problem(flowCase, [COEFFICIENTS], { ...choice, ...change });
  const problem = problemWith();
  const advised = new Map<string, { law?: string; method: object }>();
  for (const method of METHODS) {
    const request = requestOf(problem, method as never);
    const refusal = refusalOf(request);
    for (const feature of request.features) seen.add(feature);
    if (refusal) expect(refusal.substitutes, refusal.message).not.toEqual([]);
    for (const substitute of refusal?.substitutes ?? []) {
      const changed = substituted(request, substitute).method;
      const run = { law: substitute.law, method: { ...changed, ...withDefaultNames(changed) } };
      advised.set(JSON.stringify(run), run);
    }
  }
  const resolution = flowCase.domain.kind === 'mesh' ? undefined : 5 - flowCase.dimension;
  for (const [name, { law, method }] of advised) {
    const { failure, balance } = solveProblem(
      law ? problemWith({ law }) : problem,
      { ...method, resolution, threads: 1 },
      workspace,
    );
    expect(failure, name).toBeUndefined();
    expect([...balance.pieces, ...Array.from(balance.interface)].every(Number.isFinite), name).toBe(true);
  }
});

test('those cases have every feature', () => {
  expect(FEATURE_NAMES.filter((name) => !seen.has(name))).toEqual([]);
});

test('a method is refused before the cell is solved', async () => {
  const stages: string[] = [];
  const solving = solveCase({ ...BASE, bed: BOX.bed, method: { solver: 'minres' } } as never, {
    onProgress: ({ stage }) => stages.push(stage),
  });
  await expect(solving).rejects.toThrow(
    'minres does not take the generalized law. These solvers take this case: direct,',
  );
  expect(stages).toEqual([]);
});
