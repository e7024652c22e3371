// The experiments of Zhao and Park (2019). They print no errors: those here are from an independent program.
import { simplexRule } from '../../src/fem/quadrature.js';
import { cross, minus } from '../../src/geometry/plane/point.js';
import { total } from '../../src/linalg/vector.js';
import { fanMesh } from '../../src/macro/meshes/fan-mesh.js';
import { ManufacturedProblem, setLoads, ordersOf, type Defects } from '../manufactured/problem.js';
import { checksOfPaper, knownMiss, type Check } from '../verify/check.js';
import { areaOf, pointIn } from './conservation.js';
import {
  bricks,
  honeycomb,
  meshedApart,
  perturbed,
  quadrangles,
  trapezoids,
  twoSquares,
  writePolygons,
} from './polygon-meshes.js';
import { NO_DEFECTS, readOnMesh, solved } from './tools.js';

const NAMES = ['fluid velocity', 'stress', 'fluid pressure', 'bed pressure', 'bed velocity'];
const RULE = simplexRule(2, 4);
const IDENTITY = [
  [1, 0],
  [0, 1],
];
const { closedForm, independent, consistency } = checksOfPaper('Zhao and Park (2019)');

/** The viscosity, the permeability and the friction are 1. `loads` replace those that follow from the closed form. */
async function solvedOn(polygons, form, defects: Defects = NO_DEFECTS, loads?) {
  const { flowCase } = await readOnMesh((path) => writePolygons(path, polygons, 1), {
    fluid: { viscosity: 1, stress: 'gradient' },
    bed: { permeability: 1 },
    boundary: [
      { tag: 'fluid-rim', velocity: [0, 0] },
      { tag: 'bed-rim', pressure: 0 },
    ],
  });
  const problem = new ManufacturedProblem(
    flowCase,
    undefined,
    { law: 'saffman' },
    { ...form, permeability: IDENTITY },
    defects,
  );
  if (loads) setLoads(problem, loads);
  return solved(problem, { scheme: 'staggered-dg' });
}

/** The paper's constants on a triangle of a fan: the values at the middle of its side, and the velocity's gradient. */
function constantsOn({ at }, { corners, region }) {
  const middle = pointIn(corners, [0.5 - 5e-13, 0.5 - 5e-13, 1e-12]);
  const centre = pointIn(corners, [1 / 3, 1 / 3, 1 / 3]);
  const step = 1e-2 * Math.sqrt(Math.abs(areaOf(corners)));
  const { velocity } = at(centre, region);
  const ahead = (axis: number) => at(centre.with(axis, centre[axis] + step), region).velocity;
  const gradient = [0, 1].flatMap((axis) => ahead(axis).map((part, k) => (part - velocity[k]) / step));
  return { ...at(middle, region), middle, gradient };
}

/** The L² errors of `NAMES`. With `atSides`, the exact values too are taken at the sides' middles. */
function normsOf(solution, atSides = false): number[] {
  const { exact, coarseMesh } = solution.problem;
  const squares = NAMES.map(() => 0);
  for (const cell of fanMesh(coarseMesh).mesh.cells) {
    const ours = constantsOn(solution, cell);
    RULE.points.forEach((lambda, q) => {
      const x = atSides ? ours.middle : pointIn(cell.corners, lambda);
      const add = (k: number, a: number[], b: number[]) =>
        (squares[k] +=
          2 * Math.abs(areaOf(cell.corners)) * RULE.weights[q] * total(a.map((part, i) => (part - b[i]) ** 2)));
      const { velocity, pressure } = exact.at(x, cell.region);
      add(cell.region === 'fluid' ? 0 : 4, ours.velocity, velocity);
      add(cell.region === 'fluid' ? 2 : 3, [ours.pressure], [pressure]);
      const slopesAlong = (n: number[]) => exact.traction(x, n).map((part, k) => part + pressure * n[k]);
      if (cell.region === 'fluid') add(1, ours.gradient, IDENTITY.flatMap(slopesAlong));
    });
  }
  return squares.map(Math.sqrt);
}

const SMOOTH = {
  velocity: ['-cos(pi*y/2)^2 * sin(pi*x/2)', 'cos(pi*x/2) * (sin(pi*y) + pi*y) / 4'],
  pressure: '-pi/4 * cos(pi*x/2) * (y - 2*cos(pi*y/2)^2)',
  bedPressure: '-pi/4 * y * cos(pi*x/2)',
};
const ON_SQUARES = new Map([
  [8, [4.337e-2, 1.318e-1, 3.533e-2, 1.914e-2, 5.091e-2]],
  [32, [1.085e-2, 3.308e-2, 8.703e-3, 4.783e-3, 1.273e-2]],
]);
const ON_TRAPEZOIDS = [1.124e-2, 3.413e-2, 9.878e-3, 4.903e-3, 1.353e-2];
const LARGEST_GROWTH = { 'fluid pressure': 1.5, 'bed velocity': 1.23 };

async function* smoothChecks(isQuick: boolean): AsyncIterable<Check> {
  const errorsOn = async (polygons) => normsOf(await solvedOn(polygons, SMOOTH));
  let onSquares: number[];
  for (const n of isQuick ? [8] : [8, 32]) {
    onSquares = await errorsOn(twoSquares(n));
    for (const [k, name] of NAMES.entries())
      yield independent.near(`staggered-dg, ${name}: error on ${n}² squares`, onSquares[k], ON_SQUARES.get(n)[k], 0.02);
  }
  const n = isQuick ? 8 : 32;
  const [coarse, fine] = [await errorsOn(trapezoids(n / 2, 0.4)), await errorsOn(trapezoids(n, 0.4))];
  const mild = await errorsOn(trapezoids(n, 0.2));
  for (const [k, quantity] of NAMES.entries()) {
    const [paper, milder] = ['0.6h and 1.4h', '0.8h and 1.2h'].map(
      (sides) => `staggered-dg, ${quantity} on trapezoids of ${sides}`,
    );
    yield closedForm.within(`${paper}: order`, ordersOf(coarse, fine)[k], 1, 0.05);
    yield consistency.atMost(`${milder}: error over that on squares`, mild[k] / onSquares[k], 1.2);
    if (isQuick) continue;
    yield independent.near(`${milder}: error`, mild[k], ON_TRAPEZOIDS[k], 0.02);
    const growth = consistency.atMost(`${paper}: error over that on squares`, fine[k] / onSquares[k], 1.2);
    const reason = 'the bound comes from the independent errors, which are those of sides 0.8h and 1.2h';
    yield quantity in LARGEST_GROWTH ? knownMiss(growth, [1.2, LARGEST_GROWTH[quantity]], reason) : growth;
  }
}

/** The largest net flux out of a polygon of the fluid. */
function largestOutflow(solution): number {
  const outflows = new Map<number, number>();
  for (const cell of fanMesh(solution.problem.coarseMesh).mesh.cells.filter(({ region }) => region === 'fluid')) {
    const [from, to] = cell.corners;
    const flux = Math.sign(areaOf(cell.corners)) * cross(constantsOn(solution, cell).velocity, minus(to, from));
    outflows.set(cell.vertices[2], (outflows.get(cell.vertices[2]) ?? 0) + flux);
  }
  return Math.max(...[...outflows.values()].map(Math.abs));
}

async function* patchChecks(): AsyncIterable<Check> {
  const meshes = {
    'perturbed squares': perturbed(4),
    'dented quadrangles': twoSquares(4, (i, j) => (i % 2 && j % 2 ? [0.8, 0.8] : [0, 0])),
    hexagons: honeycomb(),
    'squares with hanging nodes': bricks([3, 3, 3, 4, 4, 4]),
    'squares that do not match on the interface': meshedApart(3, 4),
  };
  for (const [name, polygons] of Object.entries(meshes)) {
    const patch = await solvedOn(polygons, { velocity: ['y', -1], pressure: 1, bedPressure: 'y' });
    yield closedForm.atMost(`staggered-dg, patch test with slip on ${name}`, Math.max(...normsOf(patch, true)), 1e-10);
    const outflow = largestOutflow(await solvedOn(polygons, SMOOTH));
    yield consistency.atMost(`staggered-dg, net flux out of ${name}`, outflow, 1e-10);
  }
}

const LAMBDA = 0.54448373678246;

/** Stokes flow round a re-entrant corner. The bed has the same pressure. */
function cornerForm() {
  const angle = '(3*pi/4 + atan2(-x - y, y - x))';
  const power = (exponent: number) => `(x^2 + y^2)^(${exponent / 2})`;
  const wave = (k: number, order: number) => {
    const phase = `${k}*${angle} + ${order}*pi/2`;
    return `${k ** order} * (${Math.cos(1.5 * Math.PI * LAMBDA) / k} * sin(${phase}) - cos(${phase}))`;
  };
  const psi = (order: number) => `(${wave(1 + LAMBDA, order)} - ${wave(1 - LAMBDA, order)})`;
  const pressure = `-${power(LAMBDA - 1)} * (${(1 + LAMBDA) ** 2} * ${psi(1)} + ${psi(3)}) / ${1 - LAMBDA}`;
  const velocity = [`${1 + LAMBDA} * y * ${psi(0)} + x * ${psi(1)}`, `-${1 + LAMBDA} * x * ${psi(0)} + y * ${psi(1)}`];
  return { velocity: velocity.map((part) => `${power(LAMBDA - 1)} * (${part})`), pressure, bedPressure: pressure };
}

async function* cornerChecks(isQuick: boolean): AsyncIterable<Check> {
  const defects: Defects = (q) => ({
    mass: q.normalVelocity - q.bedNormalVelocity,
    normal: q.bedPressure + q.normalStress,
    tangential: q.slip - q.shear,
  });
  const errors = [];
  for (const n of isQuick ? [6, 12] : [16, 32]) {
    const regionOf = (i: number, j: number) => (j >= n ? 'bed' : (2 * i < n || 2 * j >= n) && 'fluid');
    const polygons = quadrangles(n, 2 * n, (i, j) => [i / n - 0.5, j / n - 0.5], regionOf);
    errors.push(normsOf(await solvedOn(polygons, cornerForm(), defects, { fluid: {}, bed: {} })));
  }
  const [velocity, stress, pressure, bedPressure] = ordersOf(errors[0], errors[1]);
  const name = 'staggered-dg, singular corner: order of the';
  yield closedForm.within(`${name} stress`, stress, 0.55, 0.1);
  yield closedForm.atLeast(`${name} fluid pressure`, pressure, 0.45);
  yield closedForm.atLeast(`${name} fluid velocity`, velocity, 0.85);
  yield closedForm.atLeast(`${name} bed pressure`, bedPressure, 0.85);
}

export async function* staggeredDgChecks(isQuick = false): AsyncIterable<Check> {
  yield* smoothChecks(isQuick);
  yield* patchChecks();
  const n = isQuick ? 2 : 4;
  const [coarse, fine] = [
    await solvedOn(meshedApart(2 * n, 2 * n + 1), SMOOTH),
    await solvedOn(meshedApart(4 * n, 4 * n + 2), SMOOTH),
  ];
  for (const [k, order] of ordersOf(normsOf(coarse), normsOf(fine)).entries())
    yield closedForm.atLeast(`staggered-dg, ${NAMES[k]} on squares that do not match: order`, order, 0.95);
  yield* cornerChecks(isQuick);
}
