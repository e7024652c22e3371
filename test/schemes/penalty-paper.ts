// The experiments of Chidyagwai (2010) on broken elements and finite volumes.
import { memo } from '../../src/base/memo.js';
import { linearWithBubble, polynomials } from '../../src/fem/elements.js';
import { cross, distance, minus } from '../../src/geometry/plane/point.js';
import { readCase } from '../../src/input/case/read.js';
import { solveFlow } from '../../src/macro/solve-flow.js';
import { Problem } from '../../src/macro/problem.js';
import { discretiseWithPenalties } from '../../src/macro/schemes/penalty/schemes.js';
import { volumeZone } from '../../src/macro/schemes/penalty/volumes.js';
import { methodFor } from '../../src/macro/method.js';
import { factoring } from '../../src/macro/solvers/direct.js';
import { areaOf, meanOver, pointIn } from '../hybrid/conservation.js';
import { solved } from '../hybrid/tools.js';
import { smooth } from '../manufactured/derivative.js';
import { example19 } from '../physics/inertia-cases.js';
import { l2Error } from '../physics/uniform-mesh.js';
import { DIRICHLET, gap, paperProblem, workspace } from '../solvers/tools.js';
import { checksOfPaper, knownMiss, type Check } from '../verify/check.js';
import { cutGrid, flowOn } from './meshes.js';

const { published, closedForm, consistency } = checksOfPaper('Chidyagwai (2010)');
const STEP = 1e-6;

const HEAD = '-x^2*y + x*y + y^2';
const EXAMPLE_19 = { velocity: ['y^2 - 2*y + 2*x', 'x^2 - x - 2*y'], pressure: `${HEAD} - 4`, bedPressure: HEAD };
const EXAMPLE_20 = {
  velocity: ['1 - cos(pi*y/2)*sin(pi*x/2)', 'sin(pi*y/2)*cos(pi*x/2) - 1 + x'],
  pressure: '1 - x',
  bedPressure: '2/pi*cos(pi*x/2)*cos(pi*y/2) - y*(x - 1)',
};
const CLOSED_SIDES = DIRICHLET.with(3, 'flux').with(4, 'flux');

async function navierStokes(form, kinds = DIRICHLET) {
  const problem = await paperProblem({ form, kinds });
  const { flowCase } = problem;
  const v = form.velocity.map(smooth);
  flowCase.fluid = { ...flowCase.fluid, inertia: true, density: 1 };
  flowCase.loads.force = flowCase.loads.force.map(
    (part, i) => (x) => part(x) + v[0](x) * v[i].by(0)(x) + v[1](x) * v[i].by(1)(x),
  );
  return problem;
}

const strainOf = (flow) => (x) => {
  const here = flow.at(x, 'fluid').velocity;
  const [byX, byY] = [0, 1].map((axis) =>
    flow.at(x.with(axis, x[axis] + STEP), 'fluid').velocity.map((part, k) => (part - here[k]) / STEP),
  );
  return [byX[0], byY[1], (byX[1] + byY[0]) / Math.SQRT2];
};

const COLUMNS = ['the velocity', 'p in the fluid', 'the strain', 'p in the bed', '∇p in the bed'];
const TABLE = [
  ['Stokes', { form: 'non-symmetric', penalty: 1, degree: 1 }, [9.984e-4, 6.645e-3, 3.39e-2, 8.21e-4, 3.856e-2]],
  [
    'Navier–Stokes',
    { form: 'non-symmetric', penalty: 1, degree: 1 },
    [9.988e-4, 6.754e-3, 3.39e-2, 1.592e-3, 3.841e-2],
  ],
  [
    'Navier–Stokes',
    { form: 'non-symmetric', penalty: 0, degree: 2 },
    [9.994e-4, 6.685e-3, 3.39e-2, 4.953e-4, 9.275e-4],
  ],
  ['Navier–Stokes', { form: 'symmetric', penalty: 6, degree: 1 }, [1e-3, 6.682e-3, 3.39e-2, 4e-4, 3.979e-2]],
] as const;

function columnsOf(problem, flow): number[] {
  const mesh = problem.meshAt(16);
  const error = (region, field) => gap(mesh, flow, problem.exact, region, field);
  const { l2, h1 } = error('bed', 'pressure');
  const strain = l2Error(mesh, 'fluid', strainOf(flow), strainOf(problem.exact));
  return [error('fluid', 'velocity').l2, error('fluid', 'pressure').l2, strain, l2, h1];
}

/** The thesis keeps the MINI element at every degree of the bed. */
async function* tableChecks(rows): AsyncIterable<Check> {
  for (const [name, settings, expected] of rows) {
    const problem = await (name === 'Stokes'
      ? paperProblem({ form: EXAMPLE_19 })
      : navierStokes(EXAMPLE_19, CLOSED_SIDES));
    const method = methodFor(problem, { scheme: 'cg-dg', resolution: 16, ...settings });
    const elements = { velocity: linearWithBubble(), pressure: polynomials(2, 1) };
    const discretisation = discretiseWithPenalties(workspace, problem, elements, method);
    const flow = solveFlow({ problem, discretisation, method, linearSolver: factoring });
    const ours = columnsOf(problem, flow);
    const label = `${name}, ${settings.form}, σ = ${settings.penalty}, k = ${settings.degree}`;
    for (const [k, column] of COLUMNS.entries())
      yield published.near(`${label}: error of ${column}`, ours[k], expected[k], k === 1 ? 0.05 : 0.02);
  }
}

/** The rows for H = 1/4 and h = 1/16. */
const TWO_GRID = [
  ['6.2', 'Stokes', { form: 'non-symmetric', penalty: 1 }, [9.984e-4, 1.571e-2, 3.397e-2, 1.018e-3, 3.923e-2]],
  ['6.3', 'Stokes', { form: 'symmetric', penalty: 3 }, [1.002e-3, 1.489e-2, 3.397e-2, 1.471e-3, 4.137e-2]],
  ['6.8', 'Navier–Stokes', { form: 'non-symmetric', penalty: 1 }, [9.696e-4, 1.728e-2, 3.399e-2, 7.068e-3, 4.029e-2]],
  ['6.12', 'Navier–Stokes', { form: 'symmetric', penalty: 6 }, [9.747e-4, 1.278e-2, 3.397e-2, 5.714e-3, 4.153e-2]],
] as const;

/** Our errors in the columns that miss. */
const TWO_GRID_MISSES: Record<string, { reason: string; values: Record<number, number> }> = {
  '6.2': {
    reason: 'Table 6.8 prints our value for the same flow with inertia; the cause is not known',
    values: { 1: 1.737e-2 },
  },
  '6.3': {
    reason: 'σ = 3 is below the penalty that is sure to be stable, and draws a warning; σ = 6 meets Table 6.12',
    values: { 0: 9.715e-4, 1: 8.399e-3, 3: 7.992e-3, 4: 0.7234 },
  },
};

export async function* brokenTwoGridChecks(): AsyncIterable<Check> {
  const method = { scheme: 'cg-dg', degree: 1, solver: 'two-grid', resolution: 16, coarse: 4, corrections: false };
  for (const [table, name, settings, expected] of TWO_GRID) {
    const problem = await (name === 'Stokes'
      ? paperProblem({ form: EXAMPLE_19 })
      : navierStokes(EXAMPLE_19, CLOSED_SIDES));
    const ours = columnsOf(problem, solved(problem, { ...method, ...settings }));
    for (const [k, column] of COLUMNS.entries()) {
      const quantity = `Table ${table}, two-grid with cg-dg, ${name}, ${settings.form}: error of ${column}`;
      const check = published.near(quantity, ours[k], expected[k], k === 1 ? 0.05 : 0.03);
      const { reason, values } = TWO_GRID_MISSES[table] ?? {};
      yield values?.[k] ? knownMiss(check, [0.98 * values[k], 1.02 * values[k]], reason) : check;
    }
  }
}

async function* balanceChecks(n: number): AsyncIterable<Check> {
  const { case: description, exact } = example19('total');
  const { flowCase } = await readCase(description);
  function orderUnder(balance, field: string, formulas: string[]): number {
    const [problem, wanted] = [new Problem(flowCase, undefined, { law: 'saffman', balance }), formulas.map(smooth)];
    const [coarse, fine] = [n / 2, n].map((resolution) => {
      const { at } = solved(problem, { scheme: 'cg-dg', degree: 1, resolution });
      return l2Error(
        problem.meshAt(resolution),
        'fluid',
        (x) => [at(x, 'fluid')[field]].flat(),
        (x) => wanted.map((part) => part(x)),
      );
    });
    return Math.log2(coarse / fine);
  }
  const [velocity, pressure] = [exact.fluid.slice(0, 2), exact.fluid.slice(2)];
  yield closedForm.within(
    'total pressure in the balance: order of the velocity',
    orderUnder('total', 'velocity', velocity),
    2,
    0.2,
  );
  yield closedForm.atLeast(
    'total pressure in the balance: order of the pressure',
    orderUnder('total', 'pressure', pressure),
    1,
  );
  // Here ρ|v|²/2 varies by only 1% along the interface, so it is the pressure that shows the wrong balance.
  yield consistency.atMost(
    'static pressure on the same data: order of the pressure',
    orderUnder('static', 'pressure', pressure),
    0.5,
  );
}

async function* brokenFluidChecks(n: number, methods): AsyncIterable<Check> {
  const problem = await navierStokes(EXAMPLE_20);
  for (const { form, degree } of methods) {
    const [coarse, fine] = [n / 2, n].map((resolution) => {
      const [flow, mesh] = [solved(problem, { scheme: 'dg-dg', form, degree, resolution }), problem.meshAt(resolution)];
      return Math.hypot(
        gap(mesh, flow, problem.exact, 'fluid', 'velocity').h1,
        gap(mesh, flow, problem.exact, 'bed', 'pressure').h1,
      );
    });
    yield closedForm.within(
      `dg-dg with inertia, ${form}, k = ${degree}: order in energy`,
      Math.log2(coarse / fine),
      degree,
      0.2,
    );
  }
}

function circumcentre([a, b, c]) {
  const [u, v] = [minus(b, a), minus(c, a)];
  const [uu, vv] = [u, v].map(([x, y]) => (x * x + y * y) / (2 * cross(u, v)));
  return [a[0] + uu * v[1] - vv * u[1], a[1] + vv * u[0] - uu * v[0]];
}

/** Example 41 on an uneven mesh of acute triangles, with the finite volumes in the middle. */
async function example41(n: number) {
  const place = (i, j) => {
    const jitter = (seed) => (i % n && j % n ? 0.05 * Math.sin(seed * i * i + 3 * j) : 0);
    return [(i + (i % n ? ((j % 2) - 0.5) / 2 : 0) + jitter(5)) / n, (j + jitter(7)) / n];
  };
  const bed = { permeability: 1, source: '-2*(x^2 - x + y^2 - y)' };
  const description = { fluid: { viscosity: 1 }, bed, boundary: [{ tag: 'rim', pressure: 0 }] };
  const problem = new Problem(await flowOn([cutGrid([n, n], place, () => 'bed')], description, () => 'rim'), undefined);
  const flow = solved(problem, { scheme: 'dg-fv', layers: n / 4 });
  const { mesh, cells } = problem.coarseMesh;
  const volumes = volumeZone(problem, problem.coarseMesh, n / 4);
  const exact = { at: ([x, y]) => ({ pressure: (x * x - x) * (y * y - y) }) };
  const errorOn = (bed) => gap({ mesh, cells: { bed } } as never, flow, exact, 'bed', 'pressure');
  const triangles = cells.bed.filter((cell) => !volumes.has(cell));

  // The balance of each Voronoi cell, by two-point fluxes.
  const defects = new Map<number, { sum: number }>();
  for (const { vertices, corners } of [...volumes].map((cell) => mesh.cells[cell])) {
    const hub = circumcentre(corners as never);
    const heads = [0, 1, 2].map(
      (k) => flow.at(pointIn(corners, [1e-13, 1e-13, 1e-13].with(k, 1 - 2e-13)), 'bed').pressure,
    );
    for (const own of [0, 1, 2]) {
      for (const other of [0, 1, 2].toSpliced(own, 1)) {
        const part = [corners[own], pointIn([corners[own], corners[other]], [0.5, 0.5]), hub];
        const flux = ((heads[own] - heads[other]) * distance(part[1], hub)) / distance(corners[own], corners[other]);
        memo(defects, vertices[own], () => ({ sum: 0 })).sum +=
          flux - Math.abs(areaOf(part)) * meanOver(part, problem.bed.loads.source);
      }
    }
  }
  for (const cell of triangles) for (const vertex of mesh.cells[cell].vertices) defects.delete(vertex);
  const [inVolumes, inTriangles] = [errorOn([...volumes]), errorOn(triangles)];
  return {
    errors: [inVolumes.l2, inTriangles.l2, Math.hypot(inVolumes.h1, inTriangles.h1)],
    defects: [...defects.values()],
  };
}

async function* volumeChecks(n: number): AsyncIterable<Check> {
  const [coarse, { errors, defects }] = [await example41(n / 2), await example41(n)];
  for (const [k, name] of ['in the volumes', 'in the triangles', 'in energy'].entries())
    yield closedForm.within(`dg-fv: order ${name}`, Math.log2(coarse.errors[k] / errors[k]), k < 2 ? 2 : 1, 0.2);
  yield consistency.atLeast('dg-fv: whole Voronoi cells', defects.length, (n / 2 - 1) ** 2);
  yield consistency.atMost(
    'dg-fv: their largest defect of mass',
    Math.max(...defects.map(({ sum }) => Math.abs(sum))),
    1e-10,
  );
}

export async function* penaltyChecks(isQuick = false): AsyncIterable<Check> {
  const forms = ['symmetric', 'incomplete', 'non-symmetric'];
  const methods = forms.flatMap((form) => [1, 2, 3].map((degree) => ({ form, degree })));
  yield* tableChecks(isQuick ? [TABLE[0], TABLE[3]] : TABLE);
  yield* balanceChecks(isQuick ? 8 : 16);
  yield* brokenFluidChecks(isQuick ? 6 : 12, isQuick ? [methods[3], methods[7]] : methods);
  yield* volumeChecks(isQuick ? 16 : 32);
}
