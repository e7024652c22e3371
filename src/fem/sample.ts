import type { Mesh } from '../mesh/mesh.js';
import type { SampledFields } from '../mesh/sampled.js';
import { CellMap, invert } from './cell-map.js';
import type { Barycentric } from './quadrature.js';
import type { Field } from './space.js';

/** A field of a solution, in scalar elements, to be written under a name. */
export interface NamedField {
  name: string;
  field: Field;
  values: Float64Array;
}

/** The reference triangle, cut into divisions² small ones. */
export function subdivide(divisions: number): { points: Barycentric[]; triangles: number[] } {
  const points: Barycentric[] = [];
  const triangles: number[] = [];
  for (let row = 0; row <= divisions; row++) {
    const length = divisions - row + 1;
    for (let column = 0; column < length; column++) {
      const here = points.push([1 - (column + row) / divisions, column / divisions, row / divisions]) - 1;
      if (column < length - 1) triangles.push(here, here + 1, here + length);
      if (column < length - 2) triangles.push(here + 1, here + length + 1, here + length);
    }
  }
  return { points, triangles };
}

/** A vector gets three components, the last being zero. */
function sampleField({ name, field, values }: NamedField, points: Barycentric[]): SampledFields['data'][number] {
  const table = field.element.tabulate(points);
  const modes = field.element.modes.length;
  const components = field.components === 1 ? 1 : 3;
  const samples = new Float64Array(field.mesh.cells.length * points.length * components);
  for (let cell = 0; cell < field.mesh.cells.length; cell++) {
    if (!field.livesOn(cell)) continue;
    for (let component = 0; component < field.components; component++) {
      for (let mode = 0; mode < modes; mode++) {
        const coefficient = values[field.unknown(cell, mode, component)];
        for (let point = 0; point < points.length; point++) {
          samples[component + components * (point + points.length * cell)] += coefficient * table[mode + modes * point];
        }
      }
    }
  }
  return { name, components, values: samples };
}

/** Samples fields on a 2D mesh. Each cell has its own points, so jumps and periodic edges are drawn as they are. */
export function sampleFields(mesh: Mesh, fields: readonly NamedField[], divisions: number): SampledFields {
  const reference = subdivide(divisions);
  const perCell = reference.points.length;
  const map = new CellMap(reference.points, Math.max(2, ...fields.map(({ field }) => field.element.degree)));
  const points = new Float64Array(3 * perCell * mesh.cells.length);
  const triangles = new Int32Array(reference.triangles.length * mesh.cells.length);
  mesh.cells.forEach((cell, index) => {
    map.moveTo(cell);
    for (let point = 0; point < perCell; point++) {
      points.set(map.positions.subarray(2 * point, 2 * point + 2), 3 * (point + perCell * index));
    }
    const [[ax, ay], [bx, by], [cx, cy]] = cell.corners;
    const isAnticlockwise = (bx - ax) * (cy - ay) > (by - ay) * (cx - ax);
    const corners = reference.triangles.map((point) => point + perCell * index);
    triangles.set(isAnticlockwise ? corners : corners.reverse(), corners.length * index);
  });
  return { points, triangles, data: fields.map((field) => sampleField(field, reference.points)) };
}

/** The corners of a tetrahedron, then the middles of its edges, in VTK's order. */
export const QUADRATIC_NODES: Barycentric[] = ['00', '11', '22', '33', '01', '12', '02', '03', '13', '23'].map((ends) =>
  [0, 1, 2, 3].map((vertex) => [...ends].filter((end) => Number(end) === vertex).length / 2),
);
/** The nodes of a quadratic tetrahedron whose corners 1 and 2 are exchanged. */
const MIRRORED = [0, 2, 1, 3, 6, 5, 4, 7, 9, 8];

/** The `QUADRATIC_NODES` of each cell of a 3D mesh, joined so that each volume is positive. */
export function sampleTetrahedra({ cells }: Mesh): Omit<SampledFields, 'data'> {
  const perCell = QUADRATIC_NODES.length;
  const map = new CellMap(QUADRATIC_NODES, 2);
  const points = new Float64Array(3 * perCell * cells.length);
  const tetrahedra = new Int32Array(perCell * cells.length);
  cells.forEach((cell, index) => {
    map.moveTo(cell);
    points.set(map.positions, 3 * perCell * index);
    const isPositive = invert(map.jacobians, 0, 3, new Float64Array(9)) > 0;
    MIRRORED.forEach((other, k) => (tetrahedra[perCell * index + k] = perCell * index + (isPositive ? k : other)));
  });
  return { points, triangles: new Int32Array(), tetrahedra };
}
