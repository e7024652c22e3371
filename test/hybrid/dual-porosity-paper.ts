// The experiments of the paper behind hdg. Its closed form has two slips, which are mended here: a factor of 4 in the
// fluid's velocity along x, and the sign of the matrix's Darcy law.
import { solveCase } from '../../src/index.js';
import { Problem } from '../../src/macro/problem.js';
import { ERROR_NAMES, errorsOf, ordersOf } from '../manufactured/problem.js';
import { checksOfPaper, type Check } from '../verify/check.js';
import { fluxThrough, largestDivergence } from './conservation.js';
import { conservation, exponentialFlow, normsOf } from './hybrid-papers.js';
import { quadrangles, writePolygons } from './polygon-meshes.js';
import { readOnMesh, solved } from './tools.js';

const { PI, sin, cos, SQRT1_2 } = Math;
const NAMES = [...ERROR_NAMES, 'matrix velocity', 'matrix pressure'];
const { published, closedForm, independent, consistency } = checksOfPaper(
  'Cesmelioglu, Lee, Rhebergen and Tabaku (2023)',
);

const matrixAt = ([x, y]) => ({
  velocity: [sin(PI * x) * cos(2 * PI * y), 2 * cos(PI * x) * sin(2 * PI * y)],
  pressure: (cos(PI * x) * cos(2 * PI * y)) / PI,
});

async function solvedOn(n: number, degree: number) {
  const problem = await exponentialFlow(n, 1, 1, {
    model: 'dual-porosity',
    matrix: { permeability: 1, shapeFactor: 0.5 },
  });
  const { loads, bed } = problem;
  const divergence = loads.bed.source;
  const exchange = (x) => 0.5 * (matrixAt(x).pressure - problem.exact.at(x, 'bed').pressure);
  loads.bed.source = (x) => divergence(x) - exchange(x);
  bed.matrix.source = (x) => 5 * PI ** 2 * matrixAt(x).pressure + exchange(x);
  return solved(problem, { scheme: 'hdg', degree });
}

function allNormsOf(solution): number[] {
  const ofMatrix = { ...solution, at: (x, region) => solution.at(x, region).matrix };
  const [, , ...errors] = errorsOf(ofMatrix, { at: matrixAt }, 2 * solution.method.degree + 2);
  return [...normsOf(solution), ...errors.map((error) => error * SQRT1_2)];
}

/** On 128 cells. The independent program cuts squares by parallel diagonals. */
const ERRORS = [
  {
    degree: 2,
    paper: [6.8e-5, 6.4e-3, 2.7e-4, 1.6e-3, 2.1e-3, 2.7e-3],
    recomputed: [7.22e-5, 4.96e-3, 2.92e-4, 1.645e-3, 2.53e-3, 2.666e-3],
  },
  {
    degree: 3,
    paper: [1.6e-6, 1.7e-4, 5.8e-6, 5.4e-5, 1.2e-4, 2.2e-4],
    recomputed: [1.76e-6, 2.22e-4, 6.78e-6, 5.38e-5, 1.53e-4, 2.22e-4],
  },
];

async function* closedFormChecks(isQuick: boolean): AsyncIterable<Check> {
  for (const { degree, paper, recomputed } of ERRORS.slice(0, isQuick ? 1 : 2)) {
    const coarse = await solvedOn(4, degree);
    const errors = allNormsOf(await solvedOn(8, degree));
    const orders = isQuick
      ? ordersOf(allNormsOf(coarse), errors)
      : ordersOf(errors, allNormsOf(await solvedOn(16, degree)));
    for (const [k, quantity] of NAMES.entries()) {
      const name = `hdg, degree ${degree}, ${quantity}`;
      yield independent.near(`${name}: error on 128 cells `, errors[k], recomputed[k], 0.02);
      if (quantity === 'fluid pressure') {
        yield published.withinFactor(`${name}: error on 128 cells`, errors[k], paper[k], 2);
        yield closedForm.atLeast(`${name}: order`, orders[k], degree - 0.1);
      } else {
        const [tolerance, order, margin] = k % 2 ? [0.05, degree, 0.1] : [0.35, degree + 1, 0.15];
        yield published.near(`${name}: error on 128 cells`, errors[k], paper[k], tolerance);
        yield closedForm.within(`${name}: order`, orders[k], order, margin);
      }
    }
    yield* conservation(consistency, coarse, 1e-10);
    const leaks = [0.1, 0.4, 0.83].map((x) => Math.abs(coarse.at([x, 0.5], 'bed').matrix.velocity[1]));
    yield consistency.atMost(`hdg, degree ${degree}: the matrix's v·n on the interface`, Math.max(...leaks), 1e-10);
  }
}

const isBetween = (x: number, low: number, high: number) => x > low && x < high;
const WELLS = {
  vertical: (x: number, y: number) => isBetween(x, 0.5, 1) && y > 0.5,
  horizontal: (x: number, y: number) => isBetween(x, y < 0.5 ? 0.25 : 1, 1.25) && y > 0.25,
};

/** A conduit in a square of side 3/2, on squares of side 1/(2n). The paper's κ is K/μ. */
async function solvedWell(well: keyof typeof WELLS, n: number, shapeFactor: number) {
  const regionOf = (i: number, j: number) => (WELLS[well]((i + 0.5) / (2 * n), (j + 0.5) / (2 * n)) ? 'fluid' : 'bed');
  const squares = quadrangles(3 * n, 3 * n, (i, j) => [i / (2 * n), j / (2 * n)], regionOf);
  const { flowCase } = await readOnMesh((path) => writePolygons(path, squares), {
    fluid: { viscosity: 1e-3 },
    bed: { model: 'dual-porosity', permeability: 1e-4, matrix: { permeability: 1e-8, shapeFactor } },
    boundary: [
      { tag: 'fluid-rim', traction: [0, 0] },
      { tag: 'bed-rim', pressure: 1e4, matrixPressure: 5e4 },
    ],
  });
  return solved(new Problem(flowCase, undefined, { law: 'saffman' }), { scheme: 'hdg' });
}

async function* wellChecks(well: keyof typeof WELLS, n: number): AsyncIterable<Check> {
  let lastExchange = 0;
  for (const shapeFactor of [0.1, 0.5, 0.9]) {
    const solution = await solvedWell(well, n, shapeFactor);
    const { mesh, pieces } = solution.problem.coarseMesh;
    const {
      exchange,
      pieces: [outflow],
    } = solution.balance;
    const inflow = (part) => -fluxThrough(mesh, pieces[1].bed, (x) => part(solution.at(x, 'bed')).velocity);
    const name = `hdg, ${well} well with σ = ${shapeFactor}`;
    yield consistency.near(
      `${name}: fractures' inflow and exchange, over the outflow`,
      (inflow((bed) => bed) + exchange) / outflow,
      1,
      1e-8,
    );
    yield consistency.near(
      `${name}: matrix's inflow over the exchange`,
      inflow((bed) => bed.matrix) / exchange,
      1,
      1e-8,
    );
    yield consistency.atMost(
      `${name}: imbalance within cells, over the outflow`,
      largestDivergence(solution) / outflow,
      1e-10,
    );
    if (lastExchange)
      yield consistency.atLeast(`${name}: exchange over that at the σ before`, exchange / lastExchange, 1);
    lastExchange = exchange;
  }
}

/**
 * Section 6.2.2 prints only mass defects, which are rounding. The outflow is singular where the rock's given pressure
 * meets the open end of the well, so the two schemes are compared inside.
 */
export async function* horizontalWellChecks(): AsyncIterable<Check> {
  yield* wellChecks('horizontal', 2);
  const hybrid = await solvedWell('horizontal', 8, 0.9);
  const [inWell, inRock] = (await solveCase('examples/horizontal-well.yaml')).probes;
  const [well, rock] = [inWell, inRock].map(({ at }) => hybrid.at(at));
  const name = 'horizontal well, hdg against the example on taylor-hood';
  yield consistency.near(`${name}: velocity in the leg`, well.velocity[0], inWell.velocity[0], 0.02);
  yield consistency.near(`${name}: pressure in the fractures`, rock.pressure, inRock.pressure, 0.02);
  yield consistency.near(`${name}: pressure in the matrix`, rock.matrix.pressure, inRock.matrix.pressure, 0.02);
}

export async function* hdgChecks(isQuick = false): AsyncIterable<Check> {
  yield* closedFormChecks(isQuick);
  yield* wellChecks('vertical', isQuick ? 1 : 4);
  if (!isQuick) yield* horizontalWellChecks();
}
