// The papers' meshes, norms and eigenvalues.
import { simplexRule } from '../../src/fem/quadrature.js';
import { readCase } from '../../src/input/case/read.js';
import { Workspace } from '../../src/kernels/dense.js';
import { eigenpairs } from '../../src/linalg/dense.js';
import { addMultiple, dot } from '../../src/linalg/vector.js';
import { chordOf, coupledMesh, type CoupledMesh } from '../../src/macro/meshes/coupled-mesh.js';
import type { Grid } from '../../src/macro/meshes/grid.js';
import { Problem } from '../../src/macro/problem.js';
import { SCHEMES } from '../../src/macro/schemes/schemes.js';
import { methodFor } from '../../src/macro/method.js';
import { History } from '../../src/macro/solvers/solver.js';
import { Regions } from '../../src/macro/solvers/regions.js';
import { SOLVERS } from '../../src/macro/solvers/solvers.js';
import { Mesh } from '../../src/mesh/mesh.js';
import { areaOf, pointIn } from '../hybrid/conservation.js';
import { NO_DEFECTS } from '../hybrid/tools.js';
import { ManufacturedProblem } from '../manufactured/problem.js';

/** The triangles of a square, as corners on a grid of half steps. */
// prettier-ignore
const CUTS = {
  rising: [[[0, 0], [2, 0], [2, 2]], [[0, 0], [0, 2], [2, 2]]],
  crossed: [[[0, 0], [2, 0], [1, 1]], [[0, 0], [1, 1], [0, 2]], [[2, 0], [1, 1], [2, 2]], [[1, 1], [0, 2], [2, 2]]],
};

export function cutSquares(grid: Grid, pieceCount: number, cut: keyof typeof CUTS): CoupledMesh {
  const [x, y] = grid.axes;
  const cells = y.widths.flatMap((height, row) =>
    x.widths.flatMap((width, column) =>
      CUTS[cut].map((corners) => ({
        vertices: corners.map(([i, j]) => 2 * column + i + 2 * x.lines.length * (2 * row + j)),
        corners: corners.map(([i, j]) => [x.lines[column] + (i * width) / 2, y.lines[row] + (j * height) / 2]),
        region: grid.regionOf(column, row),
        facetTags: [],
      })),
    ),
  );
  const mesh = new Mesh(2, cells);
  return coupledMesh(mesh, pieceCount, (facet) => {
    const { middle, normal } = chordOf(mesh, facet);
    const axis = Math.abs(normal[0]) > 0.5 ? 0 : 1;
    return grid.pieceAt(axis, Math.sign(normal[axis]), middle);
  });
}

const ANY = { velocity: [0, 0], traction: [0, 0], pressure: 0, flux: 0 };
/** The top, the fluid's left and right, the bed's left and right, and the bottom. */
export const DIRICHLET = ['velocity', 'velocity', 'velocity', 'pressure', 'pressure', 'pressure'];
export const OPEN_SIDES = ['velocity', 'traction', 'traction', 'flux', 'flux', 'pressure'];

/**
 * Fluid over a bed of the same height, under Saffman's law, on squares with some `cut`. `mobility` is the
 * papers' K. The data are those of `form`, or else zero but for the `lid`.
 */
export async function paperProblem(given) {
  const { width = 1, y = [0, 1, 2], viscosity = 1, mobility = 1, alpha = 1, kinds = DIRICHLET } = given;
  const [above, below] = [y.slice(1), y.slice(0, 2)];
  const sides = (range) => ['left', 'right'].map((side) => ({ side, range }));
  const places = [{ side: 'top' }, ...sides(above), ...sides(below), { side: 'bottom' }];
  const K = viscosity * mobility;
  const { flowCase } = await readCase({
    domain: { x: [0, width], y: [y[0], y[2]] },
    fluid: { viscosity, stress: given.stress },
    bed: { permeability: K, top: y[1] },
    boundary: places.map((place, k) => ({ ...place, [kinds[k]]: (k === 0 && given.lid) || ANY[kinds[k]] })),
  });
  const choice = { law: 'saffman', alpha } as const;
  const permeability = [0, 1].map((row) => [0, 0].with(row, K));
  const problem = given.form
    ? new ManufacturedProblem(flowCase, undefined, choice, { ...given.form, permeability }, NO_DEFECTS)
    : new Problem(flowCase, undefined, choice);
  problem.meshAt = (resolution) => cutSquares(problem.gridAt(resolution), places.length, given.cut ?? 'rising');
  return problem;
}

export const workspace = new Workspace();

/** What a solver gets, for a look at its parts. */
export function regionsOf(problem, given, discretise = undefined): Regions {
  const method = methodFor(problem, given);
  const discretisation = (discretise ?? SCHEMES[method.scheme].discretise)(workspace, problem, method);
  const context = { problem, method, discretisation, history: new History(method), closers: [] };
  return new Regions(context as never, discretisation.system);
}

/** As the papers solve it: as one system, with no pressure pinned in an enclosed fluid. It may not have converged. */
export function solvedWhole(problem, given) {
  const { context, system } = regionsOf(problem, given);
  const solve = SOLVERS[given.solver ?? 'direct'].linearSolver(context)(system);
  const flow = context.discretisation.flowOf(solve(system.load, system.constraints.given));
  return { ...flow, history: context.history.residuals };
}

/** The load of the regions' own system, less the terms of its given values. */
export const firstResidual = (regions: Regions) =>
  regions.residual(regions.padded(regions.system.load), regions.padded(regions.system.constraints.given));

/** The iterations after which a history first lies below a tolerance. */
export const stepsTo = (tolerance: number, residuals: readonly number[]) =>
  residuals.findIndex((residual) => residual <= tolerance) + 1 || Infinity;

const RULE = simplexRule(2, 6);
const STEP = 1e-6;

/** The L² norm and the H¹ seminorm of the difference between two flows, in one of their fields. */
export function gap({ mesh, cells }: CoupledMesh, a, b, region: string, field: 'velocity' | 'pressure') {
  const difference = (x) => {
    const [first, second] = [a, b].map((flow) => [flow.at(x, region)[field]].flat());
    return first.map((entry, k) => entry - second[k]);
  };
  let [values, slopes] = [0, 0];
  for (const { corners } of cells[region].map((cell) => mesh.cells[cell])) {
    RULE.points.forEach((lambda, q) => {
      const [x, weight] = [pointIn(corners, lambda), 2 * Math.abs(areaOf(corners)) * RULE.weights[q]];
      const here = difference(x);
      const rises = [0, 1].flatMap((axis) => difference(x.with(axis, x[axis] + STEP)).map((one, k) => one - here[k]));
      values += weight * dot(here, here);
      slopes += (weight * dot(rises, rises)) / STEP ** 2;
    });
  }
  return { l2: Math.sqrt(values), h1: Math.sqrt(slopes) };
}

/** Lanczos's estimates of the least and greatest eigenvalue of P A, for a symmetric A and a positive P. */
export function extremes(A, P, size: number, steps = 60): number[] {
  const basis: Float64Array[][] = [];
  const [diagonal, beside]: number[][] = [[], []];
  let r = A(P(Float64Array.from({ length: size }, (_, k) => Math.sin(k * k + 1))));
  while (basis.length < Math.min(size, steps)) {
    for (const [v, z] of [...basis, ...basis]) addMultiple(r, -dot(r, z), v);
    const z = P(r);
    const length = Math.sqrt(dot(r, z));
    if (!(length > 1e-9 * Math.abs(diagonal[0] ?? 0))) break;
    beside.push(length);
    basis.push([r, z].map((vector) => vector.map((entry) => entry / length)));
    r = A(basis.at(-1)[1]);
    diagonal.push(dot(r, basis.at(-1)[1]));
  }
  const entry = (i, j) => (i === j ? diagonal[i] : Math.abs(i - j) === 1 ? beside[Math.max(i, j)] : 0);
  const pairs = eigenpairs(diagonal.map((_, i) => diagonal.map((_, j) => entry(i, j))));
  return [pairs[0].value, pairs.at(-1).value];
}

export const spread = ([least, greatest]: number[]) => greatest / least;
