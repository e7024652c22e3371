import type { Triple } from '../pore-image.js';
import type { Frame } from './frame.js';
import { triple } from './grain.js';
import { boxAround, middleOf } from '../box.js';

export type Triangle = [number, number, number];

export interface Surface {
  vertices: Triple[];
  triangles: Triangle[];
}

/** Corners are one vertex if they agree to this fraction of the surface's size: writers round them one by one. */
const WELD_TOLERANCE = 2 ** -22;

/** Joins loose triangles, three corners each, and drops those that have collapsed to a line. */
export function weld(corners: readonly Triple[]): Surface {
  const { low, high } = boxAround(corners, 3);
  const step = WELD_TOLERANCE * Math.max(...triple((axis) => high[axis] - low[axis]));
  const numbers = new Map<string, number>();
  const vertices: Triple[] = [];
  const numberOf = (corner: Triple): number => {
    const key = triple((axis) => Math.round((corner[axis] - low[axis]) / step)).join();
    const number = numbers.get(key) ?? vertices.push(corner) - 1;
    numbers.set(key, number);
    return number;
  };

  const triangles: Triangle[] = [];
  for (let first = 0; first < corners.length; first += 3) {
    const [a, b, c] = triple((k) => numberOf(corners[first + k]));
    if (a !== b && b !== c && c !== a) triangles.push([a, b, c]);
  }
  return { vertices, triangles };
}

export interface SurfaceDefect {
  /** An open edge borders a hole; at a flipped one, neighbours disagree about which side is outside. */
  kind: 'open' | 'flipped';
  edge: [Triple, Triple];
}

/** A surface encloses a solid if its triangles run along each edge as often one way as the other. */
export function defectOf({ vertices, triangles }: Surface): SurfaceDefect | undefined {
  const count = vertices.length;
  // Twice the edge's number, plus 1 if it is run downwards.
  const runs = new Float64Array(3 * triangles.length);
  triangles.forEach((triangle, t) =>
    triangle.forEach((from, k) => {
      const to = triangle[(k + 1) % 3];
      runs[3 * t + k] = 2 * (Math.min(from, to) * count + Math.max(from, to)) + Number(from > to);
    }),
  );
  runs.sort();

  let flipped: SurfaceDefect | undefined;
  for (let next = 0; next < runs.length;) {
    const number = Math.floor(runs[next] / 2);
    let balance = 0;
    for (; Math.floor(runs[next] / 2) === number; next++) balance += runs[next] % 2 ? -1 : 1;
    if (balance === 0) continue;
    const edge: [Triple, Triple] = [vertices[Math.floor(number / count)], vertices[number % count]];
    if (balance % 2 !== 0) return { kind: 'open', edge };
    flipped ??= { kind: 'flipped', edge };
  }
  return flipped;
}

/** Scales the surface about the origin, turns it about the centre of its bounds, and moves that to `center`. */
export function placed(surface: Surface, scale: number, frame: Frame, center?: Triple): Surface {
  const pivot = middleOf(boxAround(surface.vertices));
  const turned = (point: readonly number[], axis: number): number =>
    scale * (point[0] * frame[0][axis] + point[1] * frame[1][axis] + point[2] * frame[2][axis]);
  const shift = triple((axis) => (center?.[axis] ?? scale * pivot[axis]) - turned(pivot, axis));
  const vertices = surface.vertices.map((vertex) => triple((axis) => turned(vertex, axis) + shift[axis]));
  return { vertices, triangles: surface.triangles };
}
