// 3D cases on meshes that Gmsh makes, against closed forms. Each stated error must cover the true one.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { solveCase } from '../../src/index.js';
import { solveProblem } from '../../src/macro/solve.js';
import { cell, MIRRORED, problemOf } from '../macro/stand-in-cells.js';
import { writeMesh } from '../macro/write-mesh.js';
import { writeTetrahedra } from '../macro/write-tetrahedra.js';
import { checksOf, skipped, type Row } from './check.js';
import { hasProgram, scratchFolder } from './programs.js';

const { PI, hypot, abs, log, sqrt } = Math;
const AXIS = [1 / 3, 2 / 3, 2 / 3];
/** A unit vector across that axis. */
const ACROSS = [2 / 3, 1 / 3, -2 / 3];

/** A pipe of radius 1 and length 2 along the axis, in a lining out to 1.5. */
const PIPE = `
Cylinder(1) = {0, 0, 0, 2/3, 4/3, 4/3, 1}; Cylinder(2) = {0, 0, 0, 2/3, 4/3, 4/3, 1.5};
BooleanFragments{Volume{1, 2}; Delete;}{}
Physical Volume("fluid") = {1}; Physical Volume("bed") = {2};
all() = Surface{:};
For i In {0 : #all() - 1}
  c() = CenterOfMass Surface{all(i)};
  t = (c(0) + 2 * c(1) + 2 * c(2)) / 3;
  If (t < 0.01) inlet() += all(i); EndIf
  If (t > 1.99) outlet() += all(i); EndIf
EndFor
Physical Surface("inlet") = {inlet()}; Physical Surface("outlet") = {outlet()};`;

/** The space between spheres of the radii 1 and 2. */
const SHELL = `
Sphere(1) = {0, 0, 0, 2}; Sphere(2) = {0, 0, 0, 1};
BooleanDifference(3) = {Volume{1}; Delete;}{Volume{2}; Delete;};
inner() = Surface In BoundingBox{-1.1, -1.1, -1.1, 1.1, 1.1, 1.1};
outer() = Surface{:}; outer() -= {inner()};
Physical Volume("bed") = {3}; Physical Surface("inner") = {inner()}; Physical Surface("outer") = {outer()};`;

interface Known {
  name: string;
  source: string;
  geometry: string;
  description: object;
  /** Out through the second boundary piece. */
  flux?: number;
  at(point: number[]): { velocity: number[]; pressure: number };
  probes: number[][];
  /** The size of the elements, their order, and the method. */
  meshes: [number, number, object?][];
}

const [K, ALPHA] = [0.01, 0.7];
const PIPE_FLUX = PI * (1 / 8 + sqrt(K) / (2 * ALPHA) + (1.5 ** 2 - 1) * K);
const inPipe = (along: number, radius: number) => AXIS.map((entry, k) => along * entry + radius * ACROSS[k]);
const pipe = {
  source: "A lined pipe under Saffman's law",
  geometry: PIPE,
  at(point: number[]) {
    const along = point.reduce((sum, x, k) => sum + x * AXIS[k], 0);
    const square = hypot(...point) ** 2 - along ** 2;
    const speed = square < 1 ? (1 - square) / 4 + sqrt(K) / (2 * ALPHA) : K;
    return { velocity: AXIS.map((entry) => speed * entry), pressure: 2 - along };
  },
  probes: [inPipe(0.9, 0), inPipe(0.4, 0.7), inPipe(1.3, 1.2)],
};
const lining = { bed: { permeability: K }, interface: { law: 'saffman', alpha: ALPHA } };
const outlet = { tag: 'outlet', pressure: 0 };

const shell = {
  geometry: SHELL,
  probes: [
    [0.4, 0.9, 0.8],
    [-1.1, 0.3, -1.2],
  ],
};
const radial = (point: number[]) => point.map((x) => x / hypot(...point) ** 3);

/** Hadamard and Rybczynski (1911): a unit stream along z past a sphere that is free of shear. */
const bubble = (stress: string): Known => ({
  ...shell,
  name: `a slip sphere, ${stress} stress`,
  source: 'The flow past a bubble',
  description: {
    fluid: { viscosity: 1, stress },
    boundary: [
      { tag: 'inner', slip: true },
      { tag: 'outer', velocity: ['-x*z/16', '-y*z/16', '3/4 - z*z/16'] },
    ],
  },
  at(point) {
    const r = hypot(...point);
    const velocity = point.map((x, k) => (k === 2 ? 1 - 1 / (2 * r) : 0) - (x * point[2]) / (2 * r ** 3));
    return { velocity, pressure: -point[2] / r ** 3 };
  },
  meshes:
    stress === 'gradient'
      ? [
          [0.6, 2],
          [0.6, 1],
        ]
      : [[0.6, 2]],
});

/** The flow from a point source has a uniform pressure, and the normal stress −p − 4μ/r³. */
const source = (name: string, outer: object): Known => ({
  ...shell,
  name: `a rate and a ${name} on spheres`,
  source: 'The flow from a point source',
  description: {
    fluid: { viscosity: 1, stress: 'symmetric' },
    boundary: [
      { tag: 'inner', rate: 4 * PI },
      { tag: 'outer', ...outer },
    ],
  },
  at: (point) => ({ velocity: radial(point), pressure: 2.5 }),
  meshes: [[0.7, 2]],
});

const CASES: Known[] = [
  {
    ...pipe,
    name: 'the slanted pipe',
    description: { ...lining, boundary: [{ tag: 'inlet', pressure: 2 }, outlet] },
    flux: PIPE_FLUX,
    meshes: [
      [0.8, 1],
      [0.5, 1],
      [0.8, 2],
      [0.5, 2],
      [0.8, 2, { degree: 4 }],
    ],
  },
  {
    ...pipe,
    name: 'that pipe to a tolerance',
    description: { ...lining, boundary: [{ tag: 'inlet', pressure: 2 }, outlet] },
    flux: PIPE_FLUX,
    meshes: [[0.5, 2, { tol: 1e-3 }]],
  },
  {
    ...pipe,
    name: 'that pipe with a rate',
    description: { ...lining, boundary: [{ tag: 'inlet', rate: PIPE_FLUX }, outlet] },
    meshes: [[0.6, 2]],
  },
  {
    ...shell,
    name: 'a porous shell',
    source: "Darcy's law between two spheres",
    description: {
      bed: { permeability: 1 },
      boundary: [
        { tag: 'inner', pressure: 1 },
        { tag: 'outer', pressure: 0.5 },
      ],
    },
    flux: 4 * PI,
    at: (point) => ({ velocity: radial(point), pressure: 1 / hypot(...point) }),
    meshes: [
      [0.7, 1],
      [0.35, 1],
      [0.7, 2],
      [0.7, 2, { degree: 5 }],
    ],
  },
  bubble('gradient'),
  bubble('symmetric'),
  source('pressure', { pressure: 3 }),
  source('traction', { traction: ['-1.5*x', '-1.5*y', '-1.5*z'] }),
];

function meshOf(folder: string, geometry: string, size: number, order: number): string {
  const [script, mesh] = ['part.geo', 'part.msh'].map((name) => join(folder, name));
  writeFileSync(script, `SetFactory("OpenCASCADE");\ninlet() = {}; outlet() = {};${geometry}\n`);
  execFileSync('gmsh', [
    '-3',
    script,
    '-o',
    mesh,
    '-bin',
    '-v',
    '1',
    '-order',
    `${order}`,
    '-clmin',
    `${size}`,
    '-clmax',
    `${size}`,
  ]);
  return mesh;
}

async function* checksOn(
  known: Known,
  mesh: string,
  label: string,
  method: object,
  isFine: boolean,
): AsyncIterable<Row> {
  const { near, atMost } = checksOf('closed form', known.source);
  const description = { domain: { mesh }, fluid: { viscosity: 1 }, ...known.description, probes: known.probes, method };
  const { fluxes, probes, converged } = await solveCase(description, { threads: 1 });
  const ratios = probes.flatMap(({ at, velocity, pressure, error }) => {
    const exact = known.at(at);
    const misses = velocity.map((part, k) => abs(part - exact.velocity[k]));
    return [Math.max(...misses) / error.velocity, abs(pressure - exact.pressure) / error.pressure];
  });
  yield atMost(`${label}: the probes' true error over the stated one`, converged ? Math.max(...ratios) : NaN, 1);
  const { infiltration } = fluxes;
  if (infiltration)
    yield atMost(`${label}: the infiltration, which is 0, over its error`, infiltration.value / infiltration.error, 1);
  if (!known.flux) return;
  const { value, error } = fluxes.boundary[1];
  yield atMost(`${label}: the same for the flux`, abs(value - known.flux) / error, 1);
  if (isFine) yield near(`${label}: the flux`, value, known.flux, 1e-3);
}

async function* cartridgeChecks(): AsyncIterable<Row> {
  const { within } = checksOf('closed form', 'Radial flow through a sleeve');
  const [housing, core] = (await solveCase('examples/cartridge.yaml', { threads: 1 })).probes;
  const drop = ((1e-3 / 60) * 0.06 * log(26 / 14)) / (2 * PI * 0.06 * 1e-10);
  yield within(
    'The cartridge: its pressure drop, within the stated error',
    housing.pressure - core.pressure,
    drop,
    housing.error.pressure,
  );
}

/** A periodic lid over a wavy bed of an anisotropic cell, under the generalized law. */
async function* extrusionChecks(folder: string): AsyncIterable<Row> {
  const { atMost } = checksOf('consistency', 'The same case in 2D');
  const map = (r: number, t: number) => [r, 0.6 * t + 0.15 * t * (1 - t) * Math.sin(2 * PI * r)];
  const lifted = ([x, z]: (number | string)[], y = 0) => [x, y, z] as number[];
  async function flowOf(mesh: string, boundary: object[]) {
    const problem = await problemOf({ domain: { mesh, periodic: 'x' }, bed: { cell, scale: 0.5 }, boundary }, MIRRORED);
    return solveProblem(problem, { degree: 4 }).at;
  }
  const lid = ['1 + sin(2*pi*x)', 0];
  const plane = writeMesh(join(folder, 'plane.msh'), { steps: [24, 12], map, isCurved: true });
  const block = writeTetrahedra(join(folder, 'block.msh'), {
    steps: [12, 1, 6],
    order: 2,
    map: (r, s, t) => lifted(map(r, t), s / 12),
  });
  const flat = await flowOf(plane, [{ tag: 'top', velocity: lid }]);
  const solid = await flowOf(block, [
    { tag: 't1', velocity: lifted(lid) },
    { tag: 's0', slip: true },
    { tag: 's1', slip: true },
  ]);
  for (const [region, point] of [
    ['fluid', map(0.3, 0.55)],
    ['bed', map(0.62, 0.3)],
  ] as const) {
    const [here, there] = [lifted(flat(point).velocity), solid(lifted(point, 0.03)).velocity];
    const miss = hypot(...there.map((part, k) => part - here[k])) / hypot(...here);
    yield atMost(`An extruded wavy bed: the relative difference of the velocity in the ${region}`, miss, 1e-3);
  }
}

export async function* tetrahedralMeshes(): AsyncIterable<Row> {
  using folder = scratchFolder();
  yield* extrusionChecks(folder.path);
  yield* cartridgeChecks();
  if (!hasProgram('gmsh')) return yield skipped('The pipe and the spheres', 'Gmsh');
  for (const known of CASES) {
    for (const [size, order, method = {}] of known.meshes) {
      const settings = Object.entries({ size, order, ...method }).map((entry) => entry.join(' '));
      const mesh = meshOf(folder.path, known.geometry, size, order);
      yield* checksOn(
        known,
        mesh,
        `${known.name}, ${settings.join(', ')}`,
        method,
        known.geometry === PIPE && order === 2 && size <= 0.5,
      );
    }
  }
}
