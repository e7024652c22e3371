// The experiments of Gatica, Oyarzúa and Sayas (2011), and a corner at which the flow is singular.
import { acrossFacets, overCells } from '../../src/fem/domains.js';
import { integrate } from '../../src/fem/assemble.js';
import { known } from '../../src/fem/known.js';
import { div, value } from '../../src/fem/operators.js';
import { readCase } from '../../src/input/case/read.js';
import { addMultiple, dot, total } from '../../src/linalg/vector.js';
import { solveAdaptively } from '../../src/macro/adapt.js';
import { solveAtLevel } from '../../src/macro/pressure-level.js';
import { Problem } from '../../src/macro/problem.js';
import { fullyMixed } from '../../src/macro/schemes/fully-mixed/scheme.js';
import { fullyMixedSetting } from '../../src/macro/schemes/fully-mixed/setting.js';
import { factoring } from '../../src/macro/solvers/direct.js';
import { solved } from '../hybrid/tools.js';
import { ManufacturedProblem } from '../manufactured/problem.js';
import { l2Error } from '../physics/uniform-mesh.js';
import { workspace } from '../solvers/tools.js';
import { checksOf, checksOfPaper, knownMiss, type Check } from '../verify/check.js';
import { cutGrid, flowOn } from './meshes.js';

const { published, consistency } = checksOfPaper('Gatica et al. (2011)');
const ESTIMATING = { resolution: 0, degree: 0, adapt: { tolerance: 1 } };

const defects = (q) => ({
  mass: q.normalVelocity - q.bedNormalVelocity,
  normal: q.bedPressure + q.normalStress,
  tangential: q.slip - q.shear,
});

/** In squares of side 2/n, over (−1, 1) × (`bottom`, 1) but for a notch. */
async function example({ isBed, isCrossed, bottom = -1, isNotch = undefined, ...form }, n: number) {
  const triangles = cutGrid(
    [n, (n * (1 - bottom)) / 2],
    (i, j) => [(2 * i) / n - 1, (2 * j) / n + bottom],
    (x) => (isNotch?.(x) ? 'notch' : isBed(x) ? 'bed' : 'fluid'),
    isCrossed,
  ).filter(({ region }) => region !== 'notch');
  const flowCase = await flowOn([triangles], { fluid: { viscosity: 1, stress: 'gradient' }, bed: { permeability: 1 } });
  const permeability = [0, 1].map((row) => [0, 0].with(row, 1));
  return new ManufacturedProblem(flowCase, undefined, { law: 'saffman' }, { ...form, permeability } as never, defects);
}

/** The paper's errors. Its pressure has no mean over the bed. H^½ is taken as the geometric mean of L² and H¹. */
function measured(problem) {
  return workspace.scope(() => {
    const { system, flowOf } = fullyMixed.discretise(workspace, problem, ESTIMATING);
    const [values, weights] = [solveAtLevel(problem, system, factoring), system.pressureWeights('bed')];
    addMultiple(values, -dot(weights, values) / dot(weights, system.unitPressure), system.unitPressure);
    const {
      mesh,
      cells,
      interface: pairs,
      rows,
      velocity,
      bed,
      boundaryVelocity,
      interfacePressure,
    } = fullyMixedSetting(problem, problem.coarseMesh);
    const { exact, loads } = problem;
    function error(domain, operator, wanted) {
      const ours = known(operator, values);
      const square = (point) => total(wanted(point.x, point.normal).map((part, k) => (part - ours[k](point)) ** 2));
      return Math.sqrt(total(integrate(workspace, { ...domain, ruleDegree: 6 }, square)));
    }
    const [fluid, porous, surface] = [
      overCells(mesh, cells.fluid),
      overCells(mesh, cells.bed),
      acrossFacets(mesh, pairs),
    ];
    function ofTrace(trace, wanted) {
      const at = ([x, y], [nx, ny], step) => wanted([x + step * ny, y - step * nx]);
      const slope = (x, n) => at(x, n, 1e-6).map((part, k) => (part - at(x, n, -1e-6)[k]) / 2e-6);
      const plain = error(surface, trace.value, wanted);
      return Math.sqrt(plain * Math.hypot(plain, error(surface, trace.slope, slope)));
    }
    const stressAt = (x) => {
      const [first, second] = [exact.traction(x, [1, 0]), exact.traction(x, [0, 1])];
      return [first[0], second[0], first[1], second[1], ...loads.fluid.force.map((part) => -part(x))];
    };
    const [velocityAt, headAt] = [(x) => exact.at(x, 'fluid').velocity, (x) => [exact.at(x, 'bed').pressure]];
    const errors = [
      error(fluid, [...rows.flatMap(value), ...rows.flatMap(div)], stressAt),
      error(fluid, value(velocity), velocityAt),
      error(porous, [...value(bed.velocity), ...div(bed.velocity)], (x) => [
        ...exact.at(x, 'bed').velocity,
        loads.bed.source(x),
      ]),
      error(porous, value(bed.pressure), headAt),
      ofTrace(boundaryVelocity, velocityAt),
      ofTrace(interfacePressure, headAt),
    ];
    const { residuals } = flowOf(values);
    // The paper counts a multiplier for the mean, and not the fluxes that are given.
    const unknowns = system.matrix.size + 2 - system.constraints.fixed.reduce((sum, flag) => sum + flag);
    return {
      errors,
      error: Math.hypot(...errors),
      unknowns,
      residuals,
      estimator: Math.sqrt(total(residuals.squares)),
    };
  });
}

const EXAMPLE_1 = {
  isBed: ([x, y]) => Math.max(Math.abs(x), Math.abs(y)) < 0.5,
  isCrossed: true,
  velocity: ['-2*sin(pi*x)^2*sin(pi*y)*cos(pi*y)', '2*sin(pi*x)*sin(pi*y)^2*cos(pi*x)'],
  pressure: 'x^3*exp(y)',
  bedPressure: 'x^3*sin(y)',
};
const UNKNOWNS = { 2: 321, 4: 1201, 8: 4641, 16: 18241 };
/** The errors of σ, u_S, u_D and p_D, the estimator, its effectivity, and the errors of φ and λ. */
const TABLE = {
  8: [10.07, 0.1615, 0.0531, 0.0023, 11.1965, 0.9129, 1.741, 0.0537],
  16: [5.0492, 0.0801, 0.0259, 0.0011, 5.5954, 0.914, 0.8088, 0.0259],
};

async function* uniformChecks(meshes: number[]): AsyncIterable<Check> {
  const rests = [];
  for (const n of meshes) {
    const { errors, error, unknowns, estimator } = measured(await example(EXAMPLE_1, 2 * n));
    const label = `example 1, h = 1/${n}`;
    yield published.near(`${label}: unknowns`, unknowns, UNKNOWNS[n]);
    rests.push(Math.sqrt(estimator ** 2 - errors[0] ** 2));
    if (n === 2) {
      const reason = 'the paper seems to under-integrate this mesh: an independent program gives 25.65';
      yield knownMiss(published.near(`${label}: error of σ`, errors[0], 35.4015, 0.015), [25.2, 26.1], reason);
    }
    if (!TABLE[n]) continue;
    for (const [k, name] of ['σ', "the fluid's velocity", "the bed's velocity"].entries())
      yield published.near(`${label}: error of ${name}`, errors[k], TABLE[n][k], 0.015);
    yield published.within(`${label}: error of the bed's pressure`, errors[3], TABLE[n][3], 2e-4);
    yield published.near(`${label}: estimator`, estimator, TABLE[n][4], 0.05);
    yield published.within(`${label}: effectivity`, error / estimator, TABLE[n][5], 0.05);
    for (const [k, name] of ['φ', 'λ'].entries()) {
      const printed = TABLE[n][6 + k];
      const check = published.near(`${label}: error of ${name} in H(½)`, errors[4 + k], printed, 0.015);
      const reason = 'the paper does not say how it takes this norm; ours is the geometric mean of L² and H¹';
      yield knownMiss(check, [0.25 * printed, 0.55 * printed], reason);
    }
  }
  yield consistency.atLeast(
    'example 1: order of the estimator beyond the error of σ',
    Math.log2(rests.at(-2) / rests.at(-1)),
    0.9,
  );
}

/** The paper prints x² in both pressures. `EXAMPLE_1` has x³, which its table fits. */
async function* printedPressureChecks(): AsyncIterable<Check> {
  const { errors } = measured(await example({ ...EXAMPLE_1, pressure: 'x^2*exp(y)', bedPressure: 'x^2*sin(y)' }, 16));
  const label = 'example 1 with the printed x², h = 1/8: error of the';
  const reason = 'the table fits x³; with x² an independent program gives 0.0503 and 0.0042';
  yield knownMiss(published.near(`${label} bed's velocity`, errors[2], TABLE[8][2], 0.015), [0.0495, 0.0511], reason);
  yield knownMiss(published.within(`${label} bed's pressure`, errors[3], TABLE[8][3], 2e-4), [0.004, 0.0044], reason);
}

/** In N^−½, by least squares. */
function rateOf(rows: { unknowns: number; error: number }[]): number {
  const centred = (list: number[]) => list.map((entry) => entry - total(list) / list.length);
  const [x, y] = ['unknowns', 'error'].map((key) => centred(rows.map((row) => Math.log(row[key]))));
  return (-2 * dot(x, y)) / dot(x, x);
}

function adaptedRows(problem, maxUnknowns: number, solve) {
  const rows = [];
  solveAdaptively(
    problem,
    { tolerance: 0, maxUnknowns },
    (one) => rows[rows.push(solve(Object.assign(one, { exact: problem.exact }))) - 1],
  );
  return rows;
}

const EXAMPLE_2 = {
  isBed: ([x, y]) => x < 0 && y < 0,
  isCrossed: false,
  velocity: ['0.4*y*(y^2 - 1)*sin(pi*x)^2', '-0.2*pi*(y^2 - 1)^2*sin(pi*x)*cos(pi*x)'],
  pressure: '1/(100*(x^2 + y^2) + 0.1)',
  bedPressure: '((x + 1)/10)^2*sin(2*pi*(y + 0.5))^3',
};

async function* peakChecks(isQuick: boolean): AsyncIterable<Check> {
  const rows = adaptedRows(await example(EXAMPLE_2, 8), isQuick ? 1500 : 30_000, measured);
  if (isQuick)
    return yield consistency.atMost(
      'example 2, adapted: error with a tenth of the unknowns of a uniform mesh',
      rows.at(-1).error,
      4.2866,
    );
  const uniform = measured(await example(EXAMPLE_2, 64));
  yield published.near('example 2, uniform: unknowns', uniform.unknowns, 36196);
  yield published.near('example 2, uniform: error', uniform.error, 4.2866, 0.05);
  yield consistency.atMost('example 2, adapted: error by 30,000 unknowns', rows.at(-2).error, 1.5);
  yield consistency.within('example 2, adapted: rate', rateOf(rows.filter(({ unknowns }) => unknowns > 5000)), 1, 0.2);
}

/** The velocity is the curl of g h, with g = r^(5/3) sin²a and a = (2θ − π)/3. */
function example3() {
  const a = '(pi/2 + 2/3*atan2(x - y, -x - y))';
  const g = `(x^2 + y^2)^(5/6)*sin(${a})^2`;
  const slopeOfG = (along: string, around: string) =>
    `(x^2 + y^2)^(-1/6)*(5/3*${along}*sin(${a})^2 + 2/3*${around}*sin(2*${a}))`;
  const h = '0.1*(x^2 - 1)^2*(y - 1)^2';
  return {
    isBed: ([, y]) => y < -1,
    isNotch: ([x, y]) => x > 0 && y > 0,
    bottom: -2,
    isCrossed: true,
    velocity: [
      `${slopeOfG('y', 'x')}*${h} + ${g}*0.2*(x^2 - 1)^2*(y - 1)`,
      `-${slopeOfG('x', '(-y)')}*${h} - ${g}*0.4*x*(x^2 - 1)*(y - 1)^2`,
    ],
    pressure: '0.1*x*sin(y)',
    bedPressure: '0.1*(y + 2)^2*sin(pi*x)^3',
  };
}

/** Its force grows as r^(−4/3), so σ has no finite error in H(div), and only the bed's column can be compared. */
async function* notchChecks(): AsyncIterable<Check> {
  const { unknowns, errors } = measured(await example(example3(), 8));
  yield published.near('example 3, h = 1/4: unknowns', unknowns, 1324);
  yield published.near("example 3, h = 1/4: error of the bed's velocity", errors[2], 0.3846, 0.015);
}

/** Stokes flow around a corner of 270°, where the pressure grows as r^(λ − 1) (Verfürth, 1996). */
const LAMBDA = 0.544483736782464;
function cornerFlow([x, y]) {
  const [r, turn] = [Math.hypot(x, y), Math.atan2(y, x)];
  const angle = turn < -1e-9 ? turn + 2 * Math.PI : turn;
  const wave = (k, n) =>
    k ** n *
    ((Math.cos(1.5 * Math.PI * LAMBDA) / k) * Math.sin(k * angle + (n * Math.PI) / 2) -
      Math.cos(k * angle + (n * Math.PI) / 2));
  const psi = (n) => wave(1 + LAMBDA, n) - wave(1 - LAMBDA, n);
  const [radial, around, cos, sin] = [psi(1), -(1 + LAMBDA) * psi(0), Math.cos(angle), Math.sin(angle)];
  return {
    velocity: [radial * cos - around * sin, radial * sin + around * cos].map((part) => r ** LAMBDA * part),
    pressure: (-(r ** (LAMBDA - 1)) * ((1 + LAMBDA) ** 2 * psi(1) + psi(3))) / (1 - LAMBDA),
  };
}

async function* cornerChecks(maxUnknowns: number): AsyncIterable<Check> {
  const closedForm = checksOf('closed form', 'Stokes flow at a corner');
  const { flowCase } = await readCase({
    domain: {
      boxes: [
        { x: [-1, 1], y: [0, 1] },
        { x: [-1, 0], y: [-1, 0] },
      ],
    },
    fluid: { viscosity: 1 },
    boundary: ['left', 'right', 'top', 'bottom'].map((side) => ({ side, velocity: [0, 0] })),
  });
  const velocity = [0, 1].map((axis) => (x) => cornerFlow(x).velocity[axis]);
  for (const piece of flowCase.boundary) piece.condition = { kind: 'velocity', velocity };
  function solve(problem, resolution = 8) {
    const { at, unknowns, residuals } = solved(problem, { scheme: 'fully-mixed', resolution, adapt: ESTIMATING.adapt });
    const error = l2Error(
      residuals.mesh,
      'fluid',
      (x) => [at(x).pressure],
      (x) => [cornerFlow(x).pressure],
    );
    return { unknowns, residuals, error };
  }
  const problem = new Problem(flowCase, undefined);
  const adapted = adaptedRows(problem, maxUnknowns, solve).filter(({ unknowns }) => unknowns > maxUnknowns / 4);
  // On uniform meshes the rate falls towards λ.
  yield closedForm.atMost('uniform: rate of the pressure', rateOf([16, 32].map((n) => solve(problem, n))), 0.8);
  yield closedForm.atLeast('adapted: rate of the pressure', rateOf(adapted), 0.9);
}

export async function* fullyMixedChecks(isQuick = false): AsyncIterable<Check> {
  yield* uniformChecks(isQuick ? [4, 8] : [2, 4, 8, 16]);
  yield* peakChecks(isQuick);
  if (!isQuick) {
    yield* printedPressureChecks();
    yield* notchChecks();
  }
  yield* cornerChecks(isQuick ? 2500 : 20_000);
}
