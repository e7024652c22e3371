// The outline of a periodic cell whose shapes are of several materials, each known by the value of a coefficient.
import { chooseWindow } from './bed.js';
import { copiesIn, grainsOf, type Grain, type PlaneCell } from './cell.js';
import {
  checkClosed,
  coveredSide,
  cutAtMeetings,
  facesInto,
  frameOf,
  withOutsideOnLeft,
  withoutTwins,
  reversed,
  type Outline,
  type Piece,
} from './outline.js';
import type { Point } from './point.js';

/** A coefficient such as a conductivity, or null where no equation is solved. */
export type Material = number | null;

export interface Materials {
  pore: Material;
  /** Where shapes overlap, the earlier one in this list counts. `shape` is a position in the cell's list. */
  shapes: { shape: number; material: Material }[];
}

/** The top side is tagged 'seam', as is that of a bed's row. */
export interface PeriodicOutline extends Outline {
  size: Point;
  seamHeight: number;
}

/** A piece that has a material on one side is a 'wall', and one between two different materials an 'interface'. */
export function periodicOutline(cell: PlaneCell, { pore, shapes }: Materials, tolerance: number): PeriodicOutline {
  const { size } = cell;
  const originals = grainsOf(cell);
  const window = chooseWindow(originals, size, size[1]);
  const frame = frameOf(window);
  const materials = new Map<Grain, Material>();
  for (const { shape, material } of shapes)
    for (const copy of copiesIn([originals[shape]], size, window)) materials.set(copy, material);
  const grains = withoutTwins([...materials.keys()], tolerance);
  const materialUnder = (owners: number[]): Material =>
    owners.length === 0 ? pore : (materials.get(grains[Math.min(...owners)]) ?? null);

  const { points, stretches } = cutAtMeetings(grains, frame.sides, tolerance);
  const pieces = stretches.flatMap(({ stretch, owner, tag, nearby }): Piece[] => {
    const isSurface = tag === 'wall';
    if (isSurface && !facesInto(frame, stretch, tolerance)) return [];
    const sides = nearby.map((other) => coveredSide(grains[other], stretch, tolerance));
    // Of edges that lie along one another, that of the earliest shape stands for all.
    if (nearby.some((other, k) => other < owner && (sides[k] === 'left' || sides[k] === 'right'))) return [];
    const covering = (side: string): number[] => nearby.filter((_, k) => sides[k] === side || sides[k] === 'both');
    const outside = materialUnder(covering('left'));
    const inside = isSurface ? materialUnder([owner, ...covering('right')]) : null;
    if (outside === inside) return [];

    const forwards = withOutsideOnLeft(stretch);
    if (outside === null) return [{ ...reversed(forwards), tag, inner: false, materials: [inside, null] }];
    const inner = inside !== null;
    const name = inner ? 'interface' : tag === 'top' ? 'seam' : tag;
    return [{ ...forwards, tag: name, inner, materials: [outside, inside] }];
  });
  checkClosed({ points, pieces });
  return { points, pieces, size, seamHeight: window.high[1] };
}
