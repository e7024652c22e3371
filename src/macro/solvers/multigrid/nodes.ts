// The unknowns of Taylor–Hood elements as multigrid takes them: the components of a velocity side by side, neighbours
// near each other in memory, and in a nodal basis. Gauss–Seidel smooths far better there than in the hierarchical one.
import type { Field } from '../../../fem/space.js';
import type { Freedom } from '../../../linalg/sparse/freedom.js';
import { byRows, GrowingList, SCALAR, type SparseMatrix } from '../../../linalg/sparse/matrix.js';
import { sharedBeside } from '../../../linalg/sparse/simd.js';
import { centroid, type Mesh } from '../../../mesh/mesh.js';
import type { Setting } from '../../schemes/continuous/setting.js';

/** The nodes of the velocity, or those of all pressures. A node is a mode of the element, with all its components. */
export interface NodeGroup {
  count: number;
  components: number;
  /** Where its entries start in a vector. */
  start: number;
  /** For each node: the number of its vertex in the mesh, or −1; and a cell that has it. */
  vertices: Int32Array;
  cells: Int32Array;
  /** Entries 2n and 2n + 1: the nodes at the ends of an edge whose quadratic mode is node n, or else −1. */
  ends: Int32Array;
}

/** A vector in shared memory, with views of its two parts. */
export interface FlowVector {
  all: Float64Array;
  velocity: Float64Array;
  pressure: Float64Array;
}

/** The cells in the order of Morton's (1966) space-filling curve. */
function cellsAlongCurve({ cells, dimension }: Mesh): Int32Array {
  const [low, high] = [Infinity, -Infinity].map((bound) => new Float64Array(dimension).fill(bound));
  const places = new Float64Array(dimension * cells.length);
  cells.forEach(({ corners }, cell) => {
    for (let axis = 0; axis < dimension; axis++) {
      const place = (places[dimension * cell + axis] = corners.reduce((sum, corner) => sum + corner[axis], 0));
      low[axis] = Math.min(low[axis], place);
      high[axis] = Math.max(high[axis], place);
    }
  });
  // A key holds the place on the curve, and then the cell's number, in the 53 bits of a double.
  const bits = Math.floor((53 - Math.ceil(Math.log2(cells.length + 1))) / dimension);
  const scale = (2 ** bits - 1) / (Math.max(...high.map((end, axis) => end - low[axis])) || 1);
  const keys = new Float64Array(cells.length).map((_, cell) => {
    let key = 0;
    for (let bit = bits - 1; bit >= 0; bit--) {
      for (let axis = 0; axis < dimension; axis++)
        key = 2 * key + (((scale * (places[dimension * cell + axis] - low[axis])) >> bit) & 1);
    }
    return key * cells.length + cell;
  });
  return Int32Array.from(keys.sort(), (key) => key % cells.length);
}

/** Numbers the nodes of some fields in turn, and writes the `places` of their unknowns. */
function numberNodes(fields: Field[], order: Int32Array, start: number, places: Int32Array): NodeGroup {
  const [{ components, mesh }] = fields;
  const [vertices, cells, ends] = [0, 1, 2].map(() => new GrowingList<Int32Array>(Int32Array));
  const { ofCell, perCell } = mesh.entities(0);
  for (const field of fields) {
    const { modes } = field.element;
    // The basis lists the vertex functions first, and then the quadratic one of each edge.
    const quadratics = (perCell * (perCell + 1)) / 2;
    const nodeOf = (cell: number, mode: number): number => (places[field.unknown(cell, mode)] - start) / components;
    for (const cell of order) {
      if (!field.livesOn(cell)) continue;
      for (let mode = 0; mode < modes.length; mode++) {
        if (places[field.unknown(cell, mode)] >= 0) continue;
        for (let k = 0; k < components; k++)
          places[field.unknown(cell, mode, k)] = start + components * cells.length + k;
        cells.push(cell);
        vertices.push(mode < perCell ? ofCell[perCell * cell + mode] : -1);
        for (let end = 0; end < 2; end++)
          ends.push(mode >= perCell && mode < quadratics ? nodeOf(cell, modes[mode].owner[end]) : -1);
      }
    }
  }
  return { count: cells.length, components, start, vertices: vertices.view, cells: cells.view, ends: ends.view };
}

/** Visits each component of each quadratic mode: its place in a vector, and those of its edge's two ends. */
function forEachEdge(
  { count, components, start, ends }: NodeGroup,
  visit: (edge: number, a: number, b: number) => void,
): void {
  for (let node = 0; node < count; node++) {
    if (ends[2 * node] < 0) continue;
    for (let k = start; k < start + components; k++)
      visit(components * node + k, components * ends[2 * node] + k, components * ends[2 * node + 1] + k);
  }
}

/**
 * The coefficient of an edge's mode λₐλᵦ is 4u − 2uₐ − 2uᵦ, where u is the value at its middle. Modes of a higher degree
 * stay as they are.
 */
export class Nodes {
  readonly size: number;
  readonly velocity: NodeGroup;
  /** The pressures of the fluid and of the Brinkman beds come first, and from `firstInBed` on those of Darcy's law. */
  readonly pressure: NodeGroup;
  readonly firstInBed: number;
  /** For each unknown of the scheme, its place in a vector. */
  readonly places: Int32Array;
  readonly viscousPressures: Field[];

  constructor(readonly setting: Setting) {
    const { mesh, space, velocity, pressure, brinkmanPressures, bedPressure, rockPressure } = setting;
    const order = cellsAlongCurve(mesh);
    this.size = space.size;
    this.places = new Int32Array(space.size).fill(-1);
    this.viscousPressures = [pressure, ...(brinkmanPressures?.values() ?? [])];
    this.velocity = numberNodes([velocity], order, 0, this.places);
    const pressures = [...this.viscousPressures, bedPressure, ...(rockPressure ? [rockPressure] : [])];
    this.pressure = numberNodes(pressures, order, velocity.end - velocity.start, this.places);
    this.firstInBed = this.viscousPressures.reduce((count, { start, end }) => count + end - start, 0);
  }

  /** A new vector of zeros, in the memory of the matrix that it will meet. */
  vector({ values }: SparseMatrix): FlowVector {
    const all = sharedBeside(values, Float64Array, this.size);
    return { all, velocity: all.subarray(0, this.pressure.start), pressure: all.subarray(this.pressure.start) };
  }

  /** The node of an unknown, within its group. */
  nodeOf(unknown: number): number {
    const place = this.places[unknown];
    return place < this.pressure.start ? Math.floor(place / this.velocity.components) : place - this.pressure.start;
  }

  positionOf({ cells }: NodeGroup, node: number): number[] {
    return centroid(this.setting.mesh.cells[cells[node]]);
  }

  /** Writes a function of the scheme in the nodal basis. */
  readValues(nodal: Float64Array, values: ArrayLike<number>): void {
    this.scatter(nodal, values);
    this.forEachEdge((edge, a, b) => (nodal[edge] = nodal[edge] / 4 + (nodal[a] + nodal[b]) / 2));
  }

  valuesOf(nodal: Float64Array): Float64Array {
    const values = nodal.slice();
    this.forEachEdge((edge, a, b) => (values[edge] = 4 * nodal[edge] - 2 * (nodal[a] + nodal[b])));
    return this.gathered(values);
  }

  /** Writes a load of the scheme as one on the nodal basis. */
  readLoad(nodal: Float64Array, load: ArrayLike<number>): void {
    this.scatter(nodal, load);
    this.forEachEdge((edge, a, b) => {
      nodal[a] -= 2 * nodal[edge];
      nodal[b] -= 2 * nodal[edge];
      nodal[edge] *= 4;
    });
  }

  loadOf(nodal: Float64Array): Float64Array {
    const load = nodal.slice();
    this.forEachEdge((edge, a, b) => {
      load[a] += nodal[edge] / 2;
      load[b] += nodal[edge] / 2;
      load[edge] /= 4;
    });
    return this.gathered(load);
  }

  forEachEdge(visit: (edge: number, a: number, b: number) => void): void {
    for (const group of [this.velocity, this.pressure]) forEachEdge(group, visit);
  }

  private scatter(vector: Float64Array, values: ArrayLike<number>): void {
    const { places } = this;
    for (let unknown = 0; unknown < places.length; unknown++) vector[places[unknown]] = values[unknown];
  }

  private gathered(vector: Float64Array): Float64Array {
    const { places } = this;
    const values = new Float64Array(places.length);
    for (let unknown = 0; unknown < places.length; unknown++) values[unknown] = vector[places[unknown]];
    return values;
  }
}

/**
 * The linear functions on a group's nodes. `columnOf` numbers the functions of the vertices, and is −1 for one that is left
 * out. All are zero at the nodes that are fixed.
 */
export function linearProlongation(
  { count, vertices, ends }: NodeGroup,
  freedom: Pick<Freedom, 'isFixed'>,
  columns: number,
  columnOf: (node: number) => number,
): SparseMatrix {
  return byRows(count, columns, SCALAR, (node, sums) => {
    if (freedom.isFixed(node)) return;
    const parents = vertices[node] >= 0 ? [node] : [ends[2 * node], ends[2 * node + 1]];
    for (const parent of parents)
      if (parent >= 0 && columnOf(parent) >= 0) sums.add(columnOf(parent), 1 / parents.length);
  });
}
