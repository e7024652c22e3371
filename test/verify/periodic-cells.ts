// The further coefficients of 2D cells, and what other solvers make of them.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { timed } from '../../bench/process.js';
import { computeCell, exportCell, solveCase } from '../../dist/index.js';
import { dot, total } from '../../src/linalg/vector.js';
import { Workspace } from '../../src/kernels/dense.js';
import { InertialFlows } from '../../src/offline/plane/periodic/inertia.js';
import { Refinement } from '../../src/offline/plane/periodic/refinement.js';
import { PeriodicCellSolver } from '../../src/offline/plane/periodic/solve.js';
import { isStable } from '../../src/offline/plane/periodic/stability.js';
import { hardCell } from '../hard-cells.js';
import { checksOf, skipped, type Check, type Row } from './check.js';
import { BLOCK, runBlock } from './openfoam.js';
import { hasProgram, scratchFolder } from './programs.js';

const circle = (radius: number, center = [0.5, 0.5]) => ({ shape: 'circle', center, radius });
const CIRCLE = { solids: [circle(0.25)] };
/** By FreeFEM, extrapolated, and good to 2e-4. */
const APPARENT_K = { 10: 0.019376, 50: 0.017019 };

function hexagonal(fraction: number) {
  const radius = Math.sqrt((fraction * Math.sqrt(3)) / (2 * Math.PI));
  return { size: [1, Math.sqrt(3)], solids: [circle(radius, [0, 0]), circle(radius, [0.5, Math.sqrt(3) / 2])] };
}

function* seriesChecks(): Iterable<Check> {
  const { near } = checksOf('independent', 'Multipoles and fundamental solutions');
  const solverOf = (cell) => new PeriodicCellSolver({ size: [1, 1], ...cell }, {});
  for (const [name, cell, values] of [
    [
      'square, 0.78',
      { solids: [circle(Math.sqrt(0.78 / Math.PI))] },
      [0.02782883, 5.8037344, 16.31027578, 35.93395658],
    ],
    ['hexagonal, 0.5', hexagonal(0.5), [0.33280901, 2.38646674, 2.85293692, 3.00472633]],
    ['hexagonal, 0.9', hexagonal(0.9), [0.01778442, 7.45390187, 23.39664063, 56.2289808]],
  ]) {
    for (const [k, sigma] of [0, 10, 50, 1e12].entries()) {
      const { value } = solverOf(cell).conductivity(1, Array(cell.solids.length).fill(sigma));
      yield near(`${name}: σ* with solids of ${sigma}`, value[0][0], values[k], 1e-6);
    }
  }
  const dense = solverOf({ solids: [circle(Math.sqrt(0.6 / Math.PI))] });
  yield near('circle, porosity 0.4: D11', dense.diffusivity().value[0][0], 0.2303179457, 1e-6);
  yield near('circle, porosity 0.4: axial K', dense.axialPermeability().value, 0.003897406393, 1e-6);
  for (const [permeability, K] of [
    [1e-1, 0.5426927],
    [1e-2, 0.08210515],
    [1e-3, 0.03075009],
    [1e-4, 0.02247414],
    [1e-6, 0.02012117],
  ]) {
    const { value } = solverOf({ solids: [{ ...circle(0.25), permeability }] }).permeability().permeability;
    yield near(`porous cylinders, k = ${permeability}: K`, value[0][0], K, 1e-5);
  }
}

/** Hard cells at a loose tolerance and a tight one. Each row is the largest ratio of a difference to the errors. */
function* coverageChecks(): Iterable<Check> {
  const { atMost } = checksOf('consistency', 'The same cells at a tighter tolerance');
  const problems = {
    diffusivity: (solver) => solver.diffusivity(),
    conductivity: (solver, { solids }) =>
      solver.conductivity(
        1,
        solids.map((_, k) => [30, 0, 1e4, 1e-3][k]),
      ),
    'axial K': (solver) => solver.axialPermeability(),
  };
  const cells = Array.from({ length: 12 }, (_, seed) => hardCell(seed));
  for (const [name, solve] of Object.entries(problems)) {
    const ratios = cells.flatMap((cell) => {
      const [loose, tight] = [1e-3, 1e-7].map((tolerance) => {
        const { value, error } = solve(new PeriodicCellSolver(cell, { tolerance }), cell);
        return { values: [value].flat(2), errors: [error].flat(2) };
      });
      return loose.values.map(
        (value, k) => Math.abs(value - tight.values[k]) / (loose.errors[k] + tight.errors[k] || 1),
      );
    });
    yield atMost(`${name} of ${cells.length} hard cells: difference over error`, Math.max(...ratios), 1);
  }
}

/** Plane Poiseuille flow loses its stability at Re = 5772 and the wavenumber 1.02, on its half-width and top speed. */
function* stabilityChecks(): Iterable<Check> {
  const { near } = checksOf('published', 'Orszag (1971)');
  const size = [(2 * Math.PI) / 1.02, 2.5] as const;
  const cell = { size, solids: [{ shape: 'rectangle', center: [0, 0], size: [size[0], 0.5] }] } as const;
  const materials = { pore: 0, shapes: [{ shape: 0, material: null }] };
  const refinement = new Refinement(cell, materials, { workspace: new Workspace(), tolerance: 1e-7 });
  while (refinement.mesh.cells.length < 150) refinement.refineEverywhere();
  const flows = new InertialFlows(0);
  refinement.solve(flows.problem('creeping flow', 0));
  const topSpeed = (1.5 * size[1]) / 2;
  for (const reynolds of [4000, 9000]) {
    const stable = isStable(flows.last, { density: reynolds / topSpeed, shift: topSpeed / 3 });
    yield near(`plane Poiseuille flow is stable at Re ${reynolds}`, Number(stable), Number(reynolds < 5772));
  }
}

const ROW = { grains: 30, peclet: 10, pulse: 0.4, end: 5, steps: 500 };

/** A row of circles between two lines of symmetry, with D₀ = 1. It prints the mean concentration of what leaves. */
const RESOLVED_ROW = `
int n = ${ROW.grains}; real dt = ${ROW.end / ROW.steps};
border bottom(t = 0, n) { x = t; y = 0; label = 1; }
border outlet(t = 0, 1) { x = n; y = t; label = 2; }
border top(t = n, 0) { x = t; y = 1; label = 1; }
border inlet(t = 1, 0) { x = 0; y = t; label = 3; }
border grain(t = 2 * pi, 0; k) { x = k + 0.5 + 0.25 * cos(t); y = 0.5 + 0.25 * sin(t); label = 4; }
int[int] edges(n); edges = 40;
mesh Th = buildmesh(bottom(8 * n) + outlet(8) + top(8 * n) + inlet(8) + grain(edges));
fespace Vh(Th, P2); fespace Qh(Th, P1);
Vh u, v, a, b, c = 0, w; Qh p, q;
solve flow([u, v, p], [a, b, q]) = int2d(Th)(dx(u) * dx(a) + dy(u) * dy(a) + dx(v) * dx(b) + dy(v) * dy(b)
  - p * (dx(a) + dy(b)) - q * (dx(u) + dy(v))) - int2d(Th)(a) + on(4, u = 0, v = 0) + on(1, 2, 3, v = 0);
real factor = ${ROW.peclet} / int1d(Th, 2)(u); u[] *= factor; v[] *= factor;
varf half(c, w) = int2d(Th)(2 * c * w / dt + dx(c) * dx(w) + dy(c) * dy(w) + (u * dx(c) + v * dy(c)) * w) + int1d(Th, 3)(u * c * w);
varf mass(c, w) = int2d(Th)(2 * c * w / dt);
varf entering(c, w) = int1d(Th, 3)(u * w);
varf leaving(c, w) = int1d(Th, 2)(u * w / ${ROW.peclet});
matrix A = half(Vh, Vh, solver = sparsesolver), M = mass(Vh, Vh);
real[int] inflow = entering(0, Vh), outflow = leaving(0, Vh);
cout << 0 << endl;
for (int step = 0; step < ${ROW.steps}; step++) {
  real time = (step + 0.5) * dt;
  real[int] side = M * c[];
  side += (time < ${ROW.pulse}) * sin(pi * time / ${ROW.pulse})^2 * inflow;
  w[] = A^-1 * side;
  c[] *= -1; c[] += 2 * w[];
  cout << outflow' * c[] << endl;
}`;

/** The mean time of arrival, the variance that the row adds to that of the pulse, and the peak. */
function breakthrough(curve: number[]): Record<string, number> {
  const times = curve.map((_, k) => (k * ROW.end) / (curve.length - 1));
  const mean = dot(times, curve) / total(curve);
  const variance =
    dot(
      curve,
      times.map((time) => (time - mean) ** 2),
    ) / total(curve);
  const ofPulse = ROW.pulse ** 2 * (1 / 12 - 1 / (2 * Math.PI ** 2));
  return { 'time of arrival': mean, 'added variance': variance - ofPulse, peak: Math.max(...curve) };
}

async function* tracerChecks(folder: string): AsyncIterable<Check> {
  writeFileSync(join(folder, 'row.edp'), RESOLVED_ROW);
  const resolved = timed('FreeFem++-nw', ['-v', '0', join(folder, 'row.edp')])
    .stdout.trim()
    .split(/\s+/)
    .map(Number);
  const { transport } = await solveCase({
    domain: { x: [0, ROW.grains], y: [0, 1] },
    fluid: { viscosity: 1 },
    bed: { cell: CIRCLE, scale: 1, top: 1.25 },
    boundary: [
      { name: 'inlet', side: 'left', flux: -ROW.peclet },
      { name: 'outlet', side: 'right', pressure: 0 },
    ],
    method: { resolution: 90, estimate: false },
    transport: {
      fluid: { diffusivity: 1 },
      boundary: [{ name: 'inlet', inflow: `(t < ${ROW.pulse}) * sin(pi * t / ${ROW.pulse})^2` }],
      time: { end: ROW.end, step: ROW.end / ROW.steps },
    },
  });
  const [ours, expected] = [transport.boundary[1].concentration.value, resolved].map(breakthrough);
  const { near } = checksOf('independent', 'FreeFEM, on the resolved pores');
  for (const name of Object.keys(ours))
    yield near(`a tracer through ${ROW.grains} grains at Pe ${ROW.peclet}: ${name}`, ours[name], expected[name], 0.05);
}

async function* flowChecks(folder: string): AsyncIterable<Row> {
  const length = 5e-4;
  const result = await computeCell({ ...CIRCLE, length }, { peclet: [1, 10, 100], reynolds: true });
  const { near } = checksOf('independent', 'FreeFEM');
  const dispersion = [0.69074, 0.67281, 1.8475, 0.73457, 74.36, 0.9574];
  for (const [k, expected] of dispersion.entries()) {
    const [{ peclet, value }, axis] = [result.dispersion[k >> 1], k % 2];
    yield near(`circle at Pe ${peclet}: D*${axis + 1}${axis + 1}`, value[axis][axis], expected, 1e-3);
  }
  for (const { reynolds, permeability } of result.inertia.points.filter(({ reynolds }) => reynolds in APPARENT_K))
    yield near(`circle at Re ${reynolds}: apparent K`, permeability.value, APPARENT_K[reynolds], 1e-3);

  if (!hasProgram('simpleFoam')) return yield skipped("Forchheimer's law in OpenFOAM", 'simpleFoam');
  const speed = (50 * BLOCK.viscosity) / length;
  const { gradient } = runBlock(folder, (await exportCell(result, { to: 'openfoam' })).text, speed);
  const resolved = (-BLOCK.viscosity * speed) / (APPARENT_K[50] * length ** 2);
  const misfit = Number(result.inertia.forchheimer.misfit.toPrecision(2));
  yield near('OpenFOAM with the export at Re 50: pressure gradient, within the misfit', gradient, resolved, misfit);
}

export async function* periodicCells(): AsyncIterable<Row> {
  using scratch = scratchFolder();
  yield* seriesChecks();
  yield* flowChecks(scratch.path);
  if (hasProgram('FreeFem++-nw')) yield* tracerChecks(scratch.path);
  else yield skipped('The tracer through a resolved row', 'FreeFem++-nw');
  yield* stabilityChecks();
  yield* coverageChecks();
}
