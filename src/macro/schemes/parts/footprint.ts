// What a scheme holds for each rectangle of a grid, or in 3D for each box. Two triangles of a mesh count as one.
import type { Region } from '../../../model/case.js';

export interface Footprint {
  unknowns: number;
  /** The unknowns that join it to the next rectangle. */
  shared: number;
  /** Bytes of JavaScript's heap at its peak, for the mesh and the list of blocks. */
  heap: number;
}

export type Footprints = Record<Region, Footprint>;

/** Bytes of heap as measured in Node 20: with a block for each triangle; for each edge too; and for each tetrahedron. */
export const HEAP = { triangles: 1380, withEdges: 2500, tetrahedra: 5700 };

export function continuousScalar(degree: number, dimension = 2): Footprint {
  const heap = dimension === 3 ? HEAP.tetrahedra : HEAP.triangles;
  return { unknowns: degree ** dimension, shared: degree ** (dimension - 1), heap };
}

export function taylorHoodPair(degree: number, dimension = 2): Footprint {
  const [velocity, pressure] = [degree, degree - 1].map((own) => continuousScalar(own, dimension));
  return {
    unknowns: dimension * velocity.unknowns + pressure.unknowns,
    shared: dimension * velocity.shared + pressure.shared,
    heap: velocity.heap,
  };
}

export const MINI: Footprints = { fluid: { unknowns: 7, shared: 3, heap: HEAP.triangles }, bed: continuousScalar(1) };

/** The dimension of the polynomials of a degree on a triangle. */
export const modeCount = (degree: number): number => ((degree + 1) * (degree + 2)) / 2;

/** The footprint of a discontinuous field. The terms on the edges join all `modes` of a triangle to the next. */
export const broken = (modes: number): Footprint => ({ unknowns: 2 * modes, shared: modes, heap: HEAP.withEdges });
