// 3D cases on meshes of tetrahedra: closed forms, and the same case in 2D or turned.
import { expect, test } from 'vitest';
import { solveCase } from '../../src/index.js';
import { applied, squareMatrix, transpose } from '../../src/linalg/small-matrix.js';
import { difference } from '../../src/linalg/vector.js';
import { checkProblem } from '../../src/macro/checks.js';
import { solveProblem } from '../../src/macro/solve.js';
import { scratchFiles } from '../images/volume.js';
import { cell, MIRRORED, problemOf } from './stand-in-cells.js';
import { writeMesh } from './write-mesh.js';
import { SLANT, slanted, writeTetrahedra, type MappedBlock } from './write-tetrahedra.js';

const { PI, sin, cos, hypot, abs } = Math;
const save = scratchFiles();
let meshes = 0;
const meshOf = (block: MappedBlock) => ({ mesh: writeTetrahedra(save(`${meshes++}.msh`), block) });
const fluid = { viscosity: 1 };
const distance = (a: number[], b: number[]) => hypot(...difference(a, b));

/** An eighth of a pipe of radius 1 and length 1 along the slanted x axis, between two planes of symmetry. It has no core. */
const [CORE, OUTSIDE, ANGLE] = [0.4, 1.6, PI / 4];
const sector = (order: 1 | 2, steps = [1, 2, 2]) =>
  meshOf({
    steps,
    order,
    map(r, s, t) {
      const radius = OUTSIDE + (CORE - OUTSIDE) * t;
      return slanted([r, radius * cos(ANGLE * s), radius * sin(ANGLE * s)]);
    },
  });
const symmetry = ['s0', 's1'].map((tag) => ({ tag, slip: true }));
const driven = [{ tag: 'r1', pressure: 0 }, { tag: 'r0', pressure: 1 }, ...symmetry];
/** The core moves as the fluid of a whole pipe does there. */
const coreAt = (speed: number) => ({ tag: 't1', velocity: slanted([speed, 0, 0]) });
const pipeFlux = (slip: number, K: number) =>
  (ANGLE / 2) * ((1 - CORE ** 2) ** 2 / 8 + slip * (1 - CORE ** 2) + (OUTSIDE ** 2 - 1) * K);

test.each([
  [2, 1e-3],
  [1, 0.1],
] as const)(
  'the lined pipe along a slanted axis has its flux at order %d, within its error',
  async (order, tolerance) => {
    const [K, slip] = [0.01, 0.1 / 2];
    const { fluxes, warnings, dimension } = await solveCase({
      domain: sector(order, [1, 3, 2]),
      fluid,
      bed: { permeability: K },
      interface: { law: 'saffman' },
      boundary: [...driven, coreAt((1 - CORE ** 2) / 4 + slip)],
    });
    const [{ value, error }, exact] = [fluxes.boundary[0], pipeFlux(slip, K)];
    expect(abs(value - exact)).toBeLessThan(Math.min(error, tolerance * exact));
    expect(warnings).toEqual(order === 1 ? [expect.stringContaining('second order')] : []);
    expect(fluxes.infiltration.value).toBeLessThan(fluxes.infiltration.error);
    expect(dimension).toBe(3);
  },
);

test.each([
  [2, true],
  [1, false],
] as const)('a tolerance raises the degree as far as the shape of order %d allows', async (order, isReached) => {
  const boundary = [
    { tag: 't0', pressure: 0 },
    { tag: 't1', pressure: 1 },
  ];
  const bed = { tag: ['bed', 'fluid'], permeability: 1 };
  const { fluxes, converged, method } = await solveCase({
    domain: sector(order),
    fluid,
    bed,
    boundary,
    method: { tol: 5e-4 },
  });
  const { value, error } = fluxes.boundary[0];
  expect(abs(value - ANGLE / Math.log(OUTSIDE / CORE))).toBeLessThan(error);
  expect(converged).toBe(isReached);
  expect(method.degree).toBeLessThan(isReached ? 9 : 5);
});

test('a step in pressure at the border of the interface is told in 3D', async () => {
  const { warnings } = await solveCase({
    domain: meshOf({ steps: [2, 1, 2], map: (...place) => slanted(place) }),
    fluid,
    bed: { permeability: 1e-8 },
    boundary: [{ tag: 't1', pressure: 1 }, { tag: 'r1-bed', pressure: 0 }, ...symmetry],
  });
  expect(warnings.join()).toContain('graded towards that edge');
});

test('a cell that is wrapped around a pipe follows its first axis', async () => {
  const wrapped = {
    K: squareMatrix([0.02, 0, 0, 0, 0.01, 0, 0, 0, 0.002]),
    sides: [
      {
        ...MIRRORED.sides[0],
        Ns: [0, 0],
        M: [
          [-0.01, 0, 0],
          [0, -0.02, 0],
        ],
      },
    ],
  };
  const withAxis = (firstAxis) => ({ domain: sector(2), bed: { cell, scale: 1, firstAxis } });
  const slip = 0.1 / 2 + 0.01;
  const boundary = [...driven, coreAt((1 - CORE ** 2) / 4 + slip)];
  const problem = await problemOf({ ...withAxis(slanted([2, 0, 0])), boundary }, wrapped);
  expect(solveProblem(problem).balance.pieces[0] / pipeFlux(slip, 0.02)).toBeCloseTo(1, 3);
  const outwards = slanted([0, cos(0.5), sin(0.5)]);
  const K = squareMatrix(problem.beds[0].permeability(outwards.map((entry) => 1.4 * entry)));
  expect(
    distance(
      applied(K, outwards),
      outwards.map((entry) => 0.002 * entry),
    ),
  ).toBeLessThan(1e-4);

  const warningsOf = async (firstAxis) => checkProblem(await problemOf(withAxis(firstAxis), wrapped)).join();
  expect(await warningsOf(undefined)).toContain('give bed.firstAxis');
  await expect(warningsOf(outwards)).rejects.toThrow("bed.firstAxis: it lies within 10° of the interface's normal");
});

test('the level of the pressure drives no flow along a curved slip wall', async () => {
  const map = (r, s, t) => slanted([r, s, t * (1 + 0.2 * sin(2 * r + 3 * s))]);
  const flowAt = async (level) => {
    const boundary = [{ tag: 'r0', rate: 1 }, { tag: 'r1', pressure: level }, { tag: 't1', slip: true }, ...symmetry];
    return solveProblem(await problemOf({ domain: meshOf({ steps: [2, 2, 1], order: 2, map }), boundary }));
  };
  const [low, high] = [await flowAt(0), await flowAt(1e5)];
  const point = map(0.4, 0.3, 0.9);
  expect(distance(high.at(point).velocity, low.at(point).velocity)).toBeLessThan(1e-8);
  expect(high.balance.pieces.slice(0, 3)).toEqual([expect.closeTo(-1, 10), expect.closeTo(1, 8), 0]);
});

test.each([
  ['generalized', 0.3],
  ['jaeger-mikelic', 0],
])('a turned case gives the turned flow under %s', async (law, bend) => {
  async function flowIn(turn: (point: number[]) => number[]) {
    const map = (r, s, t) => turn([r + 0.1 * t, 0.8 * s, t + 4 * bend * r * (1 - r) * t * (1 - t) * (1 + s)]);
    const description = {
      domain: meshOf({ steps: [2, 1, 2], order: 2, map }),
      bed: { cell, scale: 0.5, firstAxis: turn([1, 0.6, 0.3]) },
      interface: { law },
      boundary: [
        { tag: 't1', velocity: turn([1, 0.3, -0.5]) },
        { tag: 'r1-fluid', pressure: 0 },
        { tag: 's0', slip: true },
        { tag: 't0', flux: 0.01 },
      ],
    };
    const { at } = solveProblem(await problemOf(description));
    return [0.6, 0.3].map((t) => at(map(0.6, 0.4, t)));
  }
  const [upright, turned] = [await flowIn((point) => point), await flowIn(slanted)];
  upright.forEach(({ velocity, pressure }, k) => {
    expect(distance(applied(transpose(SLANT), turned[k].velocity), velocity)).toBeLessThan(1e-5 * hypot(...velocity));
    expect(turned[k].pressure / pressure).toBeCloseTo(1, 5);
  });
});

const lifted = ([x, z]: number[], y = 0) => [x, y, z];

// A lid shears the fluid, and a force drives the bed. Both meshes hold that flow exactly.
test.each([
  ['generalized', -0.01],
  ['stress-jump', -0.01],
  ['jaeger-mikelic', 0],
  ['forced-infiltration', -0.01],
])('an extruded layer gives the flow of the plane under %s', async (law, sinking) => {
  async function flowOf(mesh, [top, bottom], place, more = []) {
    const boundary = [{ tag: top, velocity: place([1, sinking]) }, { tag: bottom, flux: -sinking }, ...more];
    const bed = { cell, scale: 0.5, force: place([3, 0]) };
    // The normal part of the stress jump reads K across the plane too.
    const K = law === 'stress-jump' ? MIRRORED.K.with(1, [0, MIRRORED.K[0][0], 0]) : MIRRORED.K;
    const problem = await problemOf(
      { domain: { ...mesh, periodic: 'x' }, bed, interface: { law }, boundary },
      { ...MIRRORED, K },
    );
    return solveProblem(problem).at;
  }
  const plane = { mesh: writeMesh(save('flat.msh'), { steps: [3, 2], map: (...place) => place }) };
  const flat = await flowOf(plane, ['top', 'bottom'], (vector) => vector);
  const solid = await flowOf(meshOf({ steps: [3, 1, 2], map: (...place) => place }), ['t1', 't0'], lifted, symmetry);
  for (const point of [
    [0.4, 0.55],
    [0.4, 0.3],
  ]) {
    const [here, there] = [flat(point), solid(lifted(point, 0.1))];
    expect(distance(there.velocity, lifted(here.velocity))).toBeLessThan(1e-6);
    expect(there.pressure).toBeCloseTo(here.pressure, 5);
  }
});

test.each([1.3, PI])('with no first axis, a cell leans by %d as it does in the plane', async (angle) => {
  const map = (a: number, b: number) => [a * cos(angle) - b * sin(angle), a * sin(angle) + b * cos(angle)];
  const domains = [
    { mesh: writeMesh(save('flat.msh'), { steps: [1, 2], map }) },
    meshOf({ steps: [1, 1, 2], map: (r, s, t) => lifted(map(r, t), s) }),
  ];
  const [flat, solid] = await Promise.all(
    domains.map((domain) => problemOf({ domain, bed: { cell, scale: 1 } }, MIRRORED)),
  );
  const inPlane = [0, 2, 6, 8].map((entry) => solid.bed.permeability.constant[entry]);
  expect(distance(inPlane, [...flat.bed.permeability.constant])).toBeLessThan(1e-12);
  expect(checkProblem(solid).join()).toContain('its first axis is taken along');
});
