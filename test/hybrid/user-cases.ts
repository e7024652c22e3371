import { rotate } from '../../src/geometry/plane/point.js';
import { Problem } from '../../src/macro/problem.js';
import { writeMesh } from '../macro/write-mesh.js';
import { readOnMesh } from './tools.js';

async function problemOn(mesh, description, choice = {}) {
  return new Problem((await readOnMesh((path) => writeMesh(path, mesh), description)).flowCase, undefined, choice);
}

/** Every kind of boundary, on a square that is turned by an angle. */
export function turnedSquare(angle: number) {
  const [cos, sin] = rotate([1, 0], angle);
  const lid = `sin(pi * (${cos}*x + ${sin}*y))`;
  const boundary = [
    { tag: 'top', velocity: rotate([1, -0.2], angle).map((part) => `${part} * ${lid}`) },
    { tag: 'left-fluid', slip: true },
    { tag: 'right-fluid', pressure: 0.5 },
    { tag: 'left-bed', flux: -0.01 },
    { tag: 'bottom', pressure: 1 },
  ];
  return problemOn(
    { steps: [4, 4], map: (s, t) => rotate([s, t - 0.5], angle) },
    { fluid: { viscosity: 1, density: 1 }, gravity: rotate([0.3, -1], angle), bed: { permeability: 0.05 }, boundary },
  );
}

/** A well that turns. The fluid fills 1 < r < 2 and the bed 2 < r < 3. */
export function annulus(steps) {
  const boundary = [
    { tag: 'top', velocity: ['x - y', 'x + y'] },
    { tag: 'bottom', pressure: 0 },
  ];
  return problemOn(
    { steps, map: (s, t) => rotate([3 - 2 * t, 0], 360 * s), isCurved: true, isClosed: true },
    { fluid: { viscosity: 1 }, bed: { permeability: 0.04 }, boundary },
    { law: 'saffman' },
  );
}

/** v_r = 1/r, and v_θ = A r + B/r with v_θ(1) = 1 and the slip length 0.2 at r = 2. */
export const swirlAt = (r: number) => -0.25 * r + 1.25 / r;
