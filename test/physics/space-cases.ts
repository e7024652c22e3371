import { modelOf } from '../../src/api/model.js';
import { readCase } from '../../src/input/case/read.js';
import { Workspace } from '../../src/kernels/dense.js';
import { methodFor } from '../../src/macro/method.js';
import { solveWith } from '../../src/macro/solve.js';
import { l2Error, uniformMesh } from './uniform-mesh.js';

const SIDES = ['left', 'right', 'front', 'back', 'bottom', 'top'];

/** The fields of Hu and Douglas, as sums of amplitude(t) × sine or cosine of a wave vector times x. */
const [w, a, c] = [
  [1, 1, 1],
  [3, -1, 1],
  [-1, 3, 1],
];
type Wave = [ofSine: number, ofCosine: number, phase: number, vector: number[]];
const [SIN, COS, PI] = [0, Math.PI / 2, Math.PI];
const FIELDS: Record<string, Wave[]> = {
  matrix: [[0, 0.2, SIN, w]],
  fractures: [[-2 * PI, 0.8, SIN, w]],
  u: [
    [2 * PI, 0, COS, a],
    [0, -0.8, COS, c],
  ],
  v: [
    [2 * PI, 0, COS, c],
    [0, -0.8, COS, a],
  ],
  w: [[2 * PI, -0.8, COS, w]],
  p: [
    [-8 * PI, -3.2, SIN, a],
    [-8 * PI, -3.2, SIN, c],
    [-2 * PI, 0.8, SIN, w],
  ],
};
const VELOCITY = ['u', 'v', 'w'];
const TIME = 3;

/** A field at x and t, differentiated along some axes. */
function valueOf(name: string, x: ArrayLike<number>, t: number, ...by: number[]): number {
  let sum = 0;
  for (const [ofSine, ofCosine, phase, k] of FIELDS[name]) {
    let [factor, inTime, inSpace] = [1, PI * t, phase + k[0] * x[0] + k[1] * x[1] + k[2] * x[2]];
    for (const axis of by) {
      factor *= axis === TIME ? PI : k[axis];
      if (axis === TIME) inTime += COS;
      else inSpace += COS;
    }
    sum += factor * (ofSine * Math.sin(inTime) + ofCosine * Math.cos(inTime)) * Math.sin(inSpace);
  }
  return sum;
}

/** The L² errors of p_m, p_f, v and p at t = 1, on the cube that is porous where x ≤ y. */
export async function cubeErrors(n: number, steps: number): Promise<number[]> {
  const given = await readCase({
    domain: { x: [0, 1], y: [0, 1], z: [0, 1] },
    fluid: { viscosity: 1, density: 1 },
    bed: {
      model: 'dual-porosity',
      top: 0.5,
      permeability: 1,
      storage: 1,
      matrix: { permeability: 0.1, shapeFactor: 1, storage: 1 },
    },
    boundary: SIDES.map((side) => ({ side, pressure: 0 })),
    time: { end: 1, step: 1 / steps, scheme: 'backward-euler', saves: 1 },
  });
  const { flowCase } = given;
  const now =
    (name: string, ...by: number[]) =>
    (x, t = 0) =>
      valueOf(name, x, t, ...by);
  const summed = (term: (axis: number) => (x) => number) => {
    const parts = [0, 1, 2].map(term);
    return (x, t) => parts[0](x, t) + parts[1](x, t) + parts[2](x, t);
  };
  const force = VELOCITY.map((name, i) => {
    const [rate, slope] = [now(name, TIME), now('p', i)];
    const [diffusion, dilation] = [summed((j) => now(name, j, j)), summed((j) => now(VELOCITY[j], i, j))];
    return (x, t) => rate(x, t) + slope(x, t) - diffusion(x, t) - dilation(x, t);
  });
  const [matrix, fractures, filling] = [now('matrix'), now('fractures'), now('fractures', TIME)];
  flowCase.loads = { force, source: summed((j) => now(VELOCITY[j], j)) };
  flowCase.beds[0].loads = {
    source: (x, t) => filling(x, t) + 3 * fractures(x, t) - 0.1 * (matrix(x, t) - fractures(x, t)),
  };
  const velocity = VELOCITY.map((name) => now(name));
  flowCase.time.initial = { velocity, pressure: fractures, matrixPressure: matrix };

  // The interface is slanted, so the boundary becomes two pieces: the bed's and the fluid's.
  const problem = (await modelOf(given)).problem();
  const coupled = uniformMesh(problem, n, ([x, y]) => (x < y ? 'bed' : 'fluid'));
  const [{ name, place }] = flowCase.boundary;
  problem.flowCase.boundary = [
    { name, place, condition: { kind: 'pressure', pressure: fractures }, matrixPressure: matrix },
    { name, place, condition: { kind: 'velocity', velocity } },
  ];
  const facetsOf = (region) => coupled.pieces.flatMap((piece) => piece[region]);
  coupled.pieces = [
    { bed: facetsOf('bed'), fluid: [] },
    { fluid: facetsOf('fluid'), bed: [] },
  ];
  const slanted = problem.onMesh(coupled);

  const { at } = solveWith(slanted, methodFor(slanted, { resolution: n }), new Workspace());
  const errorOf = (region, ours, names: string[]) =>
    l2Error(
      coupled,
      region,
      (x) => [ours(at(x, region))].flat(),
      (x) => names.map((one) => valueOf(one, x, 1)),
    );
  return [
    errorOf('bed', (values) => values.matrix.pressure, ['matrix']),
    errorOf('bed', (values) => values.pressure, ['fractures']),
    errorOf('fluid', (values) => values.velocity, VELOCITY),
    errorOf('fluid', (values) => values.pressure, ['p']),
  ];
}
