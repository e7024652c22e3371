// Seeded families of 2D cells in the unit square, and their pictures.
import type { PlaneShape } from '../../src/geometry/plane/cell.js';
import { randomStream } from '../random.js';

type Point = [number, number];
/** Draws a number between two others. */
export type Between = (low: number, high: number) => number;

const CENTER: Point = [0.5, 0.5];

/** A polygon from the distances of its vertices to a centre, at equal angles but for `jitter`, and turned at random. */
function polygon(between: Between, radii: number[], jitter = 0, [x, y] = CENTER): PlaneShape {
  const turn = between(0, 2 * Math.PI);
  const vertices = radii.map((radius, k): Point => {
    const angle = turn + (2 * Math.PI * (k + between(-jitter, jitter))) / radii.length;
    return [x + radius * Math.cos(angle), y + radius * Math.sin(angle)];
  });
  return { shape: 'polygon', vertices };
}

function star(between: Between, points: number, innerRatio: number): PlaneShape {
  const outer = between(0.25, 0.46);
  return polygon(between, Array.from({ length: points }, () => [outer, innerRatio * outer]).flat());
}

function rectangle(between: Between, size: Point, angle = between(0, 180)): PlaneShape {
  return { shape: 'rectangle', center: CENTER, size, angle };
}

/** Four grains, each within 0.2 of a point near the centre of one quarter of the cell. */
function pack(between: Between, grain: (center: Point) => PlaneShape): PlaneShape[] {
  const near = (place: number) => place + between(-0.04, 0.04);
  return [0.25, 0.75].flatMap((x) => [0.25, 0.75].map((y) => grain([near(x), near(y)])));
}

const repeated = (count: number, draw: () => number): number[] => Array.from({ length: count }, draw);

export const GRAIN_FAMILIES = {
  discs: (between) => [{ shape: 'circle', center: CENTER, radius: between(0.1, 0.45) }],
  ellipses: (between) => [
    { shape: 'ellipse', center: CENTER, semiAxes: [between(0.25, 0.45), between(0.05, 0.3)], angle: between(0, 180) },
  ],
  rectangles: (between) => [rectangle(between, [between(0.3, 0.7), between(0.05, 0.5)])],
  'upright rectangles': (between) => [rectangle(between, [between(0.2, 0.8), between(0.2, 0.8)], 0)],
  rhombi: (between) => [star(between, 2, between(0.15, 0.7))],
  darts: (between) => [
    polygon(
      between,
      repeated(3, () => between(0.25, 0.46))
        .flatMap((tip) => [tip, between(0.06, 0.13)])
        .slice(0, 5),
      0.1,
    ),
  ],
  'blunt polygons': (between) => [
    polygon(
      between,
      repeated(between(0, 1) < 0.5 ? 5 : 8, () => between(0.3, 0.42)),
      0.15,
    ),
  ],
  'packs of discs': (between) => pack(between, (center) => ({ shape: 'circle', center, radius: between(0.1, 0.2) })),
  'packs of rhombi': (between) =>
    pack(between, (center) => polygon(between, [0.2, between(0.05, 0.15), 0.2, between(0.05, 0.15)], 0, center)),

  triangles: (between) => [
    polygon(
      between,
      repeated(3, () => between(0.2, 0.46)),
      0.15,
    ),
  ],
  'four-pointed stars': (between) => [star(between, 4, between(0.25, 0.5))],
  'five-pointed stars': (between) => [star(between, 5, between(0.35, 0.6))],
  hexagons: (between) => [
    polygon(
      between,
      repeated(6, () => between(0.28, 0.45)),
      0.2,
    ),
  ],
  crosses(between) {
    const angle = between(0, 90);
    return [angle, angle + 90].map((turn) => rectangle(between, [between(0.5, 0.85), between(0.07, 0.25)], turn));
  },
  'packs of triangles': (between) =>
    pack(between, (center) =>
      polygon(
        between,
        repeated(3, () => between(0.15, 0.2)),
        0.1,
        center,
      ),
    ),
  'packs of ellipses': (between) =>
    pack(between, (center) => ({
      shape: 'ellipse',
      center,
      semiAxes: [between(0.14, 0.2), between(0.07, 0.14)],
      angle: between(0, 180),
    })),
} satisfies Record<string, (between: Between) => PlaneShape[]>;

export type GrainFamily = keyof typeof GRAIN_FAMILIES;

/** A seeded source of numbers that differs with both the name and the index. */
export function seededBetween(name: string, index: number): Between {
  const random = randomStream(
    [...name].reduce((seed, letter) => (31 * seed + letter.charCodeAt(0)) % 99991, 0) + 1009 * index,
  );
  return (low, high) => low + (high - low) * random();
}

export function grainsIn(family: GrainFamily, index: number): PlaneShape[] {
  return GRAIN_FAMILIES[family](seededBetween(family, index));
}
