// The condition numbers of Holter, Kuchta and Mardal (2020). Their form with a primal Darcy problem imposes the flux
// inside one layer of cells, and does not converge to the flow. It stands here as a benchmark of the norms only.
import { CholeskyDecomposition, inverse, Matrix } from 'ml-matrix';
import { assemble } from '../../src/fem/assemble.js';
import { acrossFacets, overCells } from '../../src/fem/domains.js';
import { polynomials } from '../../src/fem/elements.js';
import { continuousTraces, edgePolynomials } from '../../src/fem/facet-elements.js';
import { plusTranspose, term } from '../../src/fem/forms.js';
import { along, div, grad, normal, otherSide, TANGENT, value } from '../../src/fem/operators.js';
import { createSpace } from '../../src/fem/space.js';
import { BlockMatrix } from '../../src/linalg/block-matrix.js';
import { eigenpairs } from '../../src/linalg/dense.js';
import { DirectSolver } from '../../src/linalg/direct/solver.js';
import { fractionalNorm, normInverse } from '../../src/macro/solvers/minres.js';
import { checksOfPaper, knownMiss, type Check } from '../verify/check.js';
import { cutSquares, extremes, paperProblem, regionsOf, spread, workspace } from './tools.js';

const { published, closedForm, independent, consistency } = checksOfPaper('Holter, Kuchta and Mardal (2020)');

const range = (length: number) => [...Array(length).keys()];
const edgesOf = (n: number) => range(n).map((k) => ({ ends: [k, k + 1], length: 1 / n }));
const constantsNorm = (n: number, power: number) =>
  fractionalNorm(edgesOf(n), 1, { power, size: 1, isZeroAt: () => false });

/** Of continuous linear functions on n equal edges, from the same matrix of each. */
function linearMatrix(n: number, own: number, beside: number): Matrix {
  const entry = (i, j) => (i === j ? own * (i % n === 0 ? 1 : 2) : Math.abs(i - j) === 1 ? beside : 0);
  return new Matrix(range(n + 1).map((i) => range(n + 1).map((j) => entry(i, j))));
}

function linearNorm(n: number, power: number): Matrix {
  const L = new CholeskyDecomposition(linearMatrix(n, 1 / (3 * n), 1 / (6 * n))).lowerTriangularMatrix;
  const pairs = eigenpairs(
    inverse(L)
      .mmul(linearMatrix(n, n, -n))
      .mmul(inverse(L).transpose()),
  );
  const half = L.mmul(
    new Matrix(pairs.map(({ value, vector }) => vector.map((x) => x * (value + 1) ** (power / 2)))).transpose(),
  );
  return half.mmul(half.transpose());
}

/** Two unit squares, each of n² squares cut in four, with Dirichlet data on the top and the bottom. */
async function benchmark(n: number, multiplierElement) {
  const problem = await paperProblem({});
  const { mesh, cells, pieces, interface: pairs } = cutSquares(problem.gridAt(n), 6, 'crossed');
  const sides = pairs.map(([bedSide]) => bedSide);
  const space = createSpace(mesh, [
    { element: polynomials(2, 2), components: 2, cells: cells.fluid },
    { element: polynomials(2, 1), cells: cells.fluid },
    { element: polynomials(2, 2), cells: cells.bed },
    { element: multiplierElement, cells: sides.map(({ cell }) => cell) },
  ]);
  const [u, p, head, lambda] = space.fields;
  const multipliers = [...new Set(lambda.unknownsOn(sides))];
  const dirichlet = [...u.unknownsOn(pieces[0].fluid), ...head.unknownsOn(pieces[5].bed)];

  /** max |e| / min |e| of A x = e N x on some fields. `last` is the multiplier's block of N. */
  function condition(fields, shared, ofA, ofN, last: Matrix, given = dirichlet): number {
    return workspace.scope(() => {
      const fixed = new Uint8Array(space.size).fill(1);
      for (const { start, end } of fields) fixed.fill(0, start, end);
      for (const k of multipliers) fixed[k] = 0;
      for (const k of given) fixed[k] = 1;
      const unknowns = workspace.copy(Int32Array, multipliers);
      const block = { unknowns, values: workspace.copy(Float64Array, last.to1DArray()), position: [0.5, 1] };
      const A = assemble(workspace, space, [...shared, ...ofA]);
      const N = new BlockMatrix(
        workspace,
        space.size,
        [...assemble(workspace, space, [...shared, ...ofN]).blocks, block],
        true,
      );
      const times = (matrix) => (x) =>
        workspace.scope(() => {
          const y = workspace.zeros(Float64Array, space.size);
          matrix.subtractProduct(
            y,
            workspace.copy(
              Float64Array,
              x.map((entry, k) => (fixed[k] ? 0 : entry)),
            ),
          );
          return y.map((entry, k) => (fixed[k] ? 0 : -entry));
        });
      const over = (solver) => (x) => workspace.scope(() => solver.solve(x).values);
      const radius = (a, b) => Math.max(...extremes(a, b, space.size, 40).map(Math.abs));
      return radius(times(A), over(new DirectSolver(N, fixed))) * radius(over(new DirectSolver(A, fixed)), times(N));
    });
  }
  const [fluid, bed, surface] = [overCells(mesh, cells.fluid), overCells(mesh, cells.bed), acrossFacets(mesh, pairs)];
  const tied = (operator, factor = 1) => plusTranspose(term(surface, value(lambda), operator, factor));
  const flux = along(grad(head), normal(2));
  const v = otherSide(value(u));
  return {
    projection: (last) => condition([head], [term(bed, value(head), value(head))], [tied(value(head))], [], last, []),
    flux: (last) => condition([head], [term(bed, grad(head), grad(head))], [tied(flux)], [], last),
    coupled: (mu: number, K: number, last) =>
      condition(
        [u, p, head],
        [
          term(fluid, grad(u), grad(u), mu),
          term(surface, along(v, TANGENT), along(v, TANGENT), Math.sqrt(mu / K)),
          term(bed, grad(head), grad(head), K),
        ],
        [plusTranspose(term(fluid, value(p), div(u))), tied(along(v, normal(2))), tied(flux, K)],
        [term(fluid, value(p), value(p), 1 / mu)],
        last,
      ),
  };
}

async function* primalChecks(n: number, k: number, isQuick: boolean): AsyncIterable<Check> {
  const [linear, constant] = [await benchmark(n, continuousTraces(2, 1)), await benchmark(n, edgePolynomials(0))];
  const name = `h = 1/${n}: condition number of`;
  yield published.within(`${name} the projection, with M/h`, linear.projection(linearNorm(n, 0).mul(n)), 4.63, 0.02);
  yield published.within(
    `${name} the projection, with M`,
    linear.projection(linearNorm(n, 0)),
    [8.72, 12.11, 16.91][k],
    0.02,
  );
  yield published.within(
    `${name} the projection, with H(−½)`,
    linear.projection(linearNorm(n, -0.5)),
    [24.08, 47.84, 95.15][k],
    0.02,
  );
  yield published.within(`${name} the flux constraint, with M/h`, constant.flux(Matrix.eye(n)), 3.49, 0.02);
  yield knownMiss(
    published.within(
      `${name} the flux constraint, with M/h and linear multipliers`,
      linear.flux(linearNorm(n, 0).mul(n)),
      4.88,
      0.02,
    ),
    [3.47, 3.51],
    'an independent program gives 3.49 with exact integrals, and 4.36 with nodal gradients',
  );
  const robust = (mu, K) => constant.coupled(mu, K, constantsNorm(n, -0.5).div(mu).add(Matrix.eye(n).mul(K)));
  const naive = constant.coupled(1, 1, constantsNorm(n, -0.5).add(constantsNorm(n, 0.5)));
  yield independent.near(`${name} the primal form`, robust(1, 1), [9.29, 9.5, 9.57][k], 0.02);
  yield independent.near(`${name} the primal form with K H(½)`, naive, [13.04, 17.79, 24.48][k], 0.02);
  const values = isQuick ? [1e-8] : [1, 1e-4, 1e-8];
  yield consistency.atMost(
    `${name} the primal form, worst μ and K`,
    Math.max(...values.flatMap((mu) => values.map((K) => robust(mu, K)))),
    14,
  );
}

export async function* normChecks(isQuick = false): AsyncIterable<Check> {
  for (const [k, n] of (isQuick ? [4] : [4, 8, 16]).entries()) yield* primalChecks(n, k, isQuick);

  const [mass, jumps] = [Matrix.eye(8).div(8), linearMatrix(7, 8, -8)];
  yield closedForm.near('H(0) − M', constantsNorm(8, 0).sub(mass).norm(), 0, 1e-10);
  yield closedForm.near('H(1) − A − M', constantsNorm(8, 1).sub(mass).sub(jumps).norm(), 0, 1e-10);

  const kinds = ['velocity', 'traction', 'traction', 'pressure', 'pressure', 'flux'];
  for (const [viscosity, mobility] of [[1, 1], [1, 1e-4], [1e-4, 1], [1e-6, 1e-6]] /* prettier-ignore */) {
    const problem = await paperProblem({ viscosity, mobility, kinds, stress: 'gradient' });
    for (const resolution of isQuick ? [4] : [4, 8, 12]) {
      const regions = regionsOf(problem, { solver: 'minres', degree: 1, resolution });
      const precondition = normInverse(regions);
      const squared = (x) => regions.product(precondition(regions.product(x)));
      const condition = Math.sqrt(spread(extremes(squared, precondition, regions.matrix.size, 100)));
      yield consistency.atMost(
        `mixed form, μ = ${viscosity}, K = ${mobility}, h = 1/${resolution}: condition number`,
        condition,
        14,
      );
    }
  }
}
