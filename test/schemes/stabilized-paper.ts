// The experiments of Burman and Hansbo (2007).
import { readCase } from '../../src/input/case/read.js';
import { Problem } from '../../src/macro/problem.js';
import { solved } from '../hybrid/tools.js';
import { smooth } from '../manufactured/derivative.js';
import { l2Error, uniformMesh } from '../physics/uniform-mesh.js';
import { checksOfPaper, type Check } from '../verify/check.js';
import { cutGrid, flowOn } from './meshes.js';

const scheme = 'stabilized-p1p0';
const { closedForm, independent } = checksOfPaper('Burman and Hansbo (2007)');

/** In L², of the velocity and of the pressure. `exact` lists u, v and p in each region. */
function errorsOf({ at, problem, method }, exact: Record<string, (string | number)[]>): number[] {
  const mesh = problem.meshAt(method.resolution);
  return ['velocity', 'pressure'].map((name, k) => {
    const inRegions = Object.entries(exact).map(([region, formulas]) => {
      const wanted = (k === 0 ? formulas.slice(0, 2) : formulas.slice(2)).map(smooth);
      return l2Error(
        mesh,
        region,
        (x) => [at(x, region)[name]].flat(),
        (x) => wanted.map((part) => part(x)),
      );
    });
    return Math.hypot(...inRegions);
  });
}

const WAVE = 'sin(2*pi*x)*sin(2*pi*y)';
const ALONE = {
  fluid: {
    exact: ['20*x*y^3', '5*x^4 - 5*y^4', '60*x^2*y - 20*y^3 - 5'],
    errors: { 8: [1.624e-1, 2.034], 16: [4.486e-2, 0.8811], 32: [1.176e-2, 0.3956] },
    bed: undefined,
  },
  bed: {
    exact: ['-2*pi*cos(2*pi*x)*sin(2*pi*y)', '-2*pi*sin(2*pi*x)*cos(2*pi*y)', WAVE],
    errors: { 8: [0.9507, 0.1621], 16: [0.3197, 0.07463], 32: [0.09047, 0.03505] },
    bed: { permeability: 1, top: 1, source: `8*pi^2*${WAVE}` },
  },
};

async function* inOneRegion(meshes: number[]): AsyncIterable<Check> {
  for (const [region, { exact, errors, bed }] of Object.entries(ALONE)) {
    const boundary = ['left', 'right', 'top', 'bottom'].map((side) => ({ side, velocity: exact.slice(0, 2) }));
    const { flowCase } = await readCase({
      domain: { x: [0, 1], y: [0, 1] },
      fluid: { viscosity: 1, stress: 'symmetric' },
      bed,
      boundary,
    });
    const problem = new Problem(flowCase, undefined);
    problem.meshAt = (n) => uniformMesh(problem, n, () => region);
    for (const n of meshes) {
      const ours = errorsOf(solved(problem, { scheme, resolution: n }), { [region]: exact });
      for (const [k, name] of ['velocity', 'pressure'].entries())
        yield independent.near(`${region} alone, h = 1/${n}: error of the ${name}`, ours[k], errors[n][k], 0.02);
    }
  }
}

/** The paper's pressures, raised by 13/18 for a mean of zero over the fluid. */
export const CHANNEL = {
  fluid: ['y*(1 - y)', 0, '4 - 2*x'],
  bed: ['1 - 2*x + x^2 + y - y^2', '-1 + x + 2*y - 2*x*y', '(1 - x)*y*(1 - y) - x + x^2 - x^3/3 + 7/3'],
};

/** The bed has 2n edges on the interface, and the fluid 3n. It slips freely. */
export async function nonMatchingChannel(n: number): Promise<Problem> {
  const parts = [
    cutGrid(
      [2 * n, 2 * n],
      (i, j) => [i / (2 * n), j / (2 * n)],
      () => 'bed',
    ),
    cutGrid(
      [6 * n, 3 * n],
      (i, j) => [1 + i / (3 * n), j / (3 * n)],
      () => 'fluid',
    ),
  ];
  const boundary = [
    { tag: 'inlet', velocity: CHANNEL.bed.slice(0, 2) },
    { tag: 'outlet', velocity: CHANNEL.fluid.slice(0, 2) },
  ];
  const description = { fluid: { viscosity: 1, stress: 'gradient' }, bed: { permeability: 1 }, boundary };
  const flowCase = await flowOn(parts, description, ([x]) => (x < 1 ? 'inlet' : x === 3 ? 'outlet' : undefined));
  return new Problem(flowCase, undefined, { law: 'saffman', alpha: 1e-9 });
}

export const channelErrors = (solution) => errorsOf(solution, CHANNEL);

async function* acrossTheInterface(n: number): AsyncIterable<Check> {
  const solutions = [
    solved(await nonMatchingChannel(n / 2), { scheme }),
    solved(await nonMatchingChannel(n), { scheme }),
  ];
  const [coarse, fine] = solutions.map(channelErrors);
  yield closedForm.atLeast('meshes 2 : 3, order of the velocity', Math.log2(coarse[0] / fine[0]), 1.7);
  yield closedForm.atLeast('meshes 2 : 3, order of the pressure', Math.log2(coarse[1] / fine[1]), 0.9);
  const [inflow, outflow] = solutions[1].balance.pieces;
  yield closedForm.near('meshes 2 : 3, inflow', -inflow, 1 / 6, 0.01);
  yield closedForm.near('meshes 2 : 3, outflow', outflow, 1 / 6, 0.01);
}

async function* alongTheInterface(resolution: number): AsyncIterable<Check> {
  const { flowCase } = await readCase({
    domain: { x: [0, 2], y: [0, 2], periodic: 'x' },
    fluid: { viscosity: 10, force: [100, 0] },
    bed: { permeability: 1e-3, top: 1, force: [100, 0] },
  });
  const { at } = solved(new Problem(flowCase, undefined, { law: 'saffman', alpha: 15 * Math.sqrt(1e-3) }), {
    scheme,
    resolution,
  });
  const heights = { 'slip velocity': [1, 0.3125], 'peak velocity': [1.46875, 1.4111], "bed's velocity": [0.5, 0.01] };
  for (const [name, [y, wanted]] of Object.entries(heights))
    yield closedForm.near(`flow along the bed: ${name}`, at([0.7, y]).velocity[0], wanted, 0.03);
}

export async function* stabilizedChecks(isQuick = false): AsyncIterable<Check> {
  yield* inOneRegion(isQuick ? [8] : [8, 16, 32]);
  yield* acrossTheInterface(isQuick ? 8 : 16);
  yield* alongTheInterface(isQuick ? 16 : 64);
}
