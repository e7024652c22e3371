// The components of a field that a boundary prescribes at a point, and what holds where boundaries meet.
import { DisjointSets } from '../base/disjoint-sets.js';
import { applied, determinant, identity, inverse, multiplied, transpose } from '../linalg/small-matrix.js';
import { dot, normalised, total } from '../linalg/vector.js';
import { faceOf } from '../mesh/mesh.js';
import type { QuadraturePoint } from './operators.js';

/** direction · u = value. A direction has unit length; for a scalar field it is [1]. */
export interface PrescribedComponent {
  direction: readonly number[];
  value: number;
}

/** Two directions with a smaller sine between them belong to one smooth surface. This is 26°. */
const CORNER_SINE = 0.44;
const CORNER_COSINE = Math.sqrt(1 - CORNER_SINE ** 2);

/** The sine of the angle between a unit vector and the span of some vectors, from their Gram determinants. */
function sineTo(span: readonly (readonly number[])[], direction: readonly number[]): number {
  const gram = (vectors: typeof span): number => determinant(multiplied(vectors, transpose(vectors)));
  return span.length === 0 ? 1 : Math.sqrt(Math.max(0, gram([...span, direction]) / gram(span)));
}

/**
 * In 2D, reconciles what the edges around a vertex prescribe. The first that leaves nothing free has its way.
 * Otherwise directions that nearly agree become their mean, and at a corner all independent ones hold.
 */
export function reconcile(byFacet: PrescribedComponent[][], components: number): PrescribedComponent[] {
  const whole = byFacet.find((list) => list.length === components);
  if (whole || byFacet.length === 1) return whole ?? byFacet[0];
  const kept: PrescribedComponent[] = [];
  const directions = (): (readonly number[])[] => kept.map(({ direction }) => direction);
  for (const { direction, value } of byFacet.flat()) {
    const alike = kept.find((other) => sineTo([other.direction], direction) < CORNER_SINE);
    if (alike) {
      const sign = Math.sign(dot(alike.direction, direction));
      alike.direction = alike.direction.map((entry, axis) => entry + sign * direction[axis]);
      alike.value += sign * value;
    } else if (kept.length < components && sineTo(directions(), direction) >= CORNER_SINE) {
      kept.push({ direction, value });
    }
  }
  if (kept.length < components) return kept;
  return onAxes(kept);
}

/** As many independent directions as a vector has fix each of its components. */
function onAxes(prescribed: PrescribedComponent[]): PrescribedComponent[] {
  const directions = prescribed.map(({ direction }) => direction);
  const values = applied(
    inverse(directions),
    prescribed.map(({ value }) => value),
  );
  return identity(prescribed.length).map((direction, axis) => ({ direction, value: values[axis] }));
}

/**
 * In 3D, reconciles what the smooth surfaces around a vertex or an edge prescribe. Those that leave least free come
 * first, and each further one adds the direction that stands out most from theirs. So two slip faces leave the flow free
 * along their edge. Nothing depends on which tangents a surface takes.
 */
export function reconcileSurfaces(bySurface: PrescribedComponent[][], components: number): PrescribedComponent[] {
  const [first, ...others] = bySurface.toSorted((a, b) => b.length - a.length);
  if (first.length === components) return first;
  const kept = [...first];
  for (const prescribed of others) {
    const span = kept.map(({ direction }) => direction);
    const sines = prescribed.map(({ direction }) => sineTo(span, direction));
    if (Math.hypot(...sines) >= CORNER_SINE) kept.push(prescribed[sines.indexOf(Math.max(...sines))]);
    if (kept.length === components) return onAxes(kept);
  }
  return kept;
}

/** A point as several faces see it, once for each smooth surface that they form, with their mean normal by area. */
export function smoothSurfacesAt(points: QuadraturePoint[]): QuadraturePoint[] {
  const surfaces = new DisjointSets(points.length);
  points.forEach(({ normal }, k) => {
    for (let other = 0; other < k; other++)
      if (dot(normal, points[other].normal) > CORNER_COSINE) surfaces.join(k, other);
  });
  return points.flatMap((point, k) => {
    if (surfaces.find(k) !== k) return [];
    const own = points.filter((_, other) => surfaces.find(other) === k);
    if (own.every(({ normal }) => normal.every((entry, axis) => entry === point.normal[axis]))) return point;
    const areas = own.map(({ cell, facet = 0 }) => faceOf(cell, facet).area);
    const sum = [0, 1, 2].map((axis) => total(own.map(({ normal }, face) => areas[face] * normal[axis])));
    return { ...point, normal: normalised(sum) };
  });
}

/** The component of a vector along a unit vector, as far as it is prescribed. Undefined if it is free. */
export function prescribedAlong(prescribed: PrescribedComponent[], unit: readonly number[]): number | undefined {
  const cosines = prescribed.map(({ direction }) => dot(direction, unit));
  const values = prescribed.map(({ value }) => value);
  return dot(cosines, cosines) > 1 / 2 ? dot(cosines, values) : undefined;
}
