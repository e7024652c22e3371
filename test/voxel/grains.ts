// 2D cells as pictures and as prisms, with the constants of their exact shapes from the finite-element solver.
import { readFileSync } from 'node:fs';
import type { PlaneShape } from '../../src/geometry/plane/cell.js';
import { solidCell } from '../../src/geometry/solids/cell.js';
import type { SolidShape } from '../../src/geometry/solids/shapes.js';
import { solveImage } from '../../src/offline/voxel/image/solve.js';
import { solveSolidCell } from '../../src/offline/voxel/solid/solve.js';
import { solvePlaneCell } from '../../src/offline/plane/solve.js';
import { listed } from '../plane-references.js';
import { randomStream } from '../random.js';
import { draw } from './shapes.js';

/** A shape that lies within the height of the unit cell. */
export type Grain = Exclude<PlaneShape, { shape: 'polygon' }>;

function halfWidths(grain: Grain): number[] {
  if (grain.shape === 'circle') return [grain.radius, grain.radius];
  return grain.shape === 'ellipse' ? [...grain.semiAxes] : grain.size.map((side) => side / 2);
}

const angleOf = (grain: Grain) => (grain.shape === 'circle' ? 0 : (grain.angle ?? 0));

function holds(grain: Grain, x: number, y: number): boolean {
  const [dx, dy] = [x - grain.center[0] - Math.round(x - grain.center[0]), y - grain.center[1]];
  const turn = (angleOf(grain) * Math.PI) / 180;
  const [a, b] = halfWidths(grain);
  const [u, v] = [(dx * Math.cos(turn) + dy * Math.sin(turn)) / a, (dy * Math.cos(turn) - dx * Math.sin(turn)) / b];
  return grain.shape === 'rectangle' ? Math.max(Math.abs(u), Math.abs(v)) < 1 : u * u + v * v < 1;
}

export function picture(grains: Grain[], pixels: number) {
  return draw([pixels, pixels], (x, y) => !grains.some((grain) => holds(grain, x / pixels, y / pixels)));
}

/** The grains in the x–z plane, drawn out along y. Where they are ellipses, so are very long ellipsoids. */
export function prisms(grains: Grain[]) {
  const shapes = grains.map((grain): SolidShape => {
    const center: [number, number, number] = [grain.center[0], 0.5, grain.center[1]];
    const [a, b] = halfWidths(grain);
    const turn = { angle: angleOf(grain), about: [0, -1, 0] as [number, number, number] };
    if (grain.shape === 'circle') return { shape: 'cylinder', center, radius: a, axis: [0, 1, 0] };
    if (grain.shape === 'rectangle') return { shape: 'box', center, size: [2 * a, 1, 2 * b], ...turn };
    return { shape: 'ellipsoid', center, semiAxes: [a, 30, b], ...turn };
  });
  return solidCell([1, 1, 1], shapes);
}

/** In turn: a disc, an ellipse, a tilted rectangle, an upright one, and two discs. */
export function randomGrains(seed: number): Grain[] {
  const random = randomStream(seed + 1);
  const between = (low: number, high: number) => low + (high - low) * random();
  const center = (): [number, number] => [random(), between(0.47, 0.53)];
  const kinds: (() => Grain[])[] = [
    () => [{ shape: 'circle', center: center(), radius: between(0.1, 0.45) }],
    () => [
      {
        shape: 'ellipse',
        center: center(),
        semiAxes: [between(0.25, 0.45), between(0.08, 0.3)],
        angle: between(0, 180),
      },
    ],
    () => [
      { shape: 'rectangle', center: center(), size: [between(0.3, 0.7), between(0.1, 0.5)], angle: between(0, 180) },
    ],
    () => [{ shape: 'rectangle', center: center(), size: [between(0.2, 0.8), between(0.2, 0.8)] }],
    () => [0.25, 0.75].map((y) => ({ shape: 'circle', center: [random(), y], radius: between(0.08, 0.21) })),
  ];
  return kinds[seed % kinds.length]();
}

export function exactConstants(solids: Grain[], offset = 0, tolerance = 1e-5) {
  return solvePlaneCell({ size: [1, 1], solids }, { tolerance, offset });
}

export function grainsOf(cell: string): Grain[] {
  return JSON.parse(readFileSync(`cells/${cell}.json`, 'utf8')).solids;
}

/** K₁₁, K₁₂, K₂₂, N, Ns, M₁ and M₂ from a picture, in cell units, with the interface at the cell's top edge. */
export async function pictureConstants(grains: Grain[], pixels: number) {
  const image = picture(grains, pixels);
  const offset = pixels - 1 - Math.floor(image.pore.lastIndexOf(0) / pixels);
  const result = await solveImage(image, { boundary: 'periodic', interface: true, offset });
  const powers = [2, 2, 2, 1, 0, 2, 2];
  const inCells = (part) => listed(result, part).map((value, i) => value / pixels ** powers[i]);
  return { values: inCells('value'), errors: inCells('error') };
}

/** The same constants from the prisms. */
export async function prismConstants(grains: Grain[], offset: number, tolerance?: number) {
  const { permeability, interface: layer } = await solveSolidCell(prisms(grains), {
    interface: true,
    offset,
    tolerance,
  });
  const list = (part) => {
    const [K, N, Ns, M] = [permeability, layer.N, layer.Ns, layer.M].map((estimate) => estimate[part]);
    return [K[0][0], K[0][2], K[2][2], N[0][0], Ns[0], M[0][0], M[0][2]];
  };
  return { values: list('value'), errors: list('error') };
}
