// Surfaces within a mesh of quadratic tetrahedra, as small triangles: a plane cut, and the interface.
import { memo } from '../../base/memo.js';
import { sideLengths } from '../../geometry/box.js';
import type { NamedArray } from '../../geometry/grid-fields.js';
import { cross, difference, dot } from '../../linalg/vector.js';
import { interpolate, NODES, smallTetrahedra, type CellPlace } from './quadratic-cells.js';
import { frameOf } from './raster.js';

export interface Solid {
  points: Float64Array;
  tetrahedra: Int32Array;
}

/** Three places for each triangle. */
export type Surface = CellPlace[];

/** A surface through few cells is drawn in smaller parts of them. */
const partsFor = (cells: number): number[][][] => smallTetrahedra(cells > 5000 ? 2 : 4);

const firstNodes = ({ tetrahedra }: Solid): number[] =>
  Array.from({ length: tetrahedra.length / NODES }, (_, cell) => NODES * cell);

const positionOf = ({ points, tetrahedra }: Solid, place: CellPlace): number[] =>
  interpolate(tetrahedra, { components: 3, values: points }, place);

/** An array of the mesh at each place of a surface. */
export function valuesOn({ tetrahedra }: Solid, surface: Surface, array: Omit<NamedArray, 'name'>): Float64Array {
  return Float64Array.from(surface.flatMap((place) => interpolate(tetrahedra, array, place)));
}

export const pointsOn = (solid: Solid, surface: Surface): Float64Array =>
  valuesOn(solid, surface, { components: 3, values: solid.points });

/** The triangles in which a function that is linear on a tetrahedron vanishes. */
function zeroLevel(corners: number[][], heights: number[]): number[][] {
  const [above, below] = [true, false].map((side) => [0, 1, 2, 3].filter((k) => heights[k] > 0 === side));
  const crossings = above.flatMap((a) =>
    below.map((b) =>
      corners[a].map((own, k) => own + ((corners[b][k] - own) * heights[a]) / (heights[a] - heights[b])),
    ),
  );
  return crossings.length === 4 ? [0, 1, 2, 1, 2, 3].map((k) => crossings[k]) : crossings;
}

/** The cut by the plane on which one coordinate has this value. */
export function planeCut(solid: Solid, axis: number, level: number): Surface {
  const { points, tetrahedra } = solid;
  const crossed = firstNodes(solid).filter((first) => {
    let above = 0;
    for (let node = 0; node < NODES; node++) above += Number(points[3 * tetrahedra[first + node] + axis] > level);
    return above > 0 && above < NODES;
  });
  const parts = partsFor(crossed.length);
  return crossed.flatMap((first) => {
    const known = new Map<string, number>();
    const heightAt = (lambda: number[]): number =>
      memo(known, String(lambda), () => positionOf(solid, { first, lambda })[axis] - level);
    return parts.flatMap((part) => zeroLevel(part, part.map(heightAt)).map((lambda) => ({ first, lambda })));
  });
}

/** Corners are told apart on a grid of so many steps along each axis, whose cube still counts exactly. */
const KEY_STEPS = 2e5;

/** The faces of the fluid's cells that touch a bed. Each cell has points of its own, so they are matched by their place. */
function interfaceFaces(solid: Solid, region: NamedArray['values']): { first: number; opposite: number }[] {
  const { points, tetrahedra } = solid;
  const frame = frameOf(solid, 3);
  const lengths = sideLengths(frame);
  // The offset keeps the steps of that grid off the round coordinates.
  const keyOf = (point: number): number =>
    lengths.reduce((key, length, axis) => {
      const step = Math.floor(((KEY_STEPS - 1) * (points[3 * point + axis] - frame.low[axis])) / length + 1 / Math.PI);
      return key * KEY_STEPS + step;
    }, 0);
  const cornerKeys = (first: number): number[] => [0, 1, 2, 3].map((corner) => keyOf(tetrahedra[first + corner]));
  const [fluid, bed] = [0, 1].map((own) => firstNodes(solid).filter((first) => region[tetrahedra[first]] === own));

  function facesAmong(cells: number[], others: number[]): { first: number; opposite: number; key: string }[] {
    const shared = new Set(others.flatMap(cornerKeys));
    return cells.flatMap((first) => {
      const keys = cornerKeys(first);
      const faces = [0, 1, 2, 3].filter((opposite) => keys.every((key, k) => k === opposite || shared.has(key)));
      return faces.map((opposite) => ({ first, opposite, key: String(keys.toSpliced(opposite, 1).sort()) }));
    });
  }
  const ofBeds = new Set(facesAmong(bed, fluid).map(({ key }) => key));
  return facesAmong(fluid, bed).filter(({ key }) => ofBeds.has(key));
}

/** The interface as the fluid sees it. Seen from the fluid, each triangle runs anticlockwise. `region` is 1 in a bed. */
export function interfaceSurface(solid: Solid, region: NamedArray['values']): Surface {
  const faces = interfaceFaces(solid, region);
  const parts = partsFor(faces.length);
  return faces.flatMap(({ first, opposite }) =>
    parts.flatMap((part) => {
      const places = part.map((lambda) => ({ first, lambda }));
      const [onFace, inside] = [true, false].map((wanted) =>
        places.filter(({ lambda }) => (lambda[opposite] === 0) === wanted),
      );
      if (onFace.length < 3) return [];
      const [a, b, c, d] = [...onFace, ...inside].map((place) => positionOf(solid, place));
      return dot(cross(difference(b, a), difference(c, a)), difference(d, a)) > 0 ? onFace : onFace.reverse();
    }),
  );
}
