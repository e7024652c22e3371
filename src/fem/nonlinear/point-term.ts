import type { Workspace } from '../../kernels/dense.js';
import type { Block } from '../../linalg/block-matrix.js';
import { centroid } from '../../mesh/mesh.js';
import type { Domain } from '../domains.js';
import type { Atom, Coefficient, Operator } from '../operators.js';
import { walkerOver } from '../patch-values.js';

const sharesUnknowns = (a: Atom, b: Atom): boolean =>
  a.field === b.field && a.component === b.component && a.side === b.side;

/**
 * ∫ σ(Bu)·Bw, for an operator B and a law σ that is evaluated point by point. An iteration integrates it many times, so B
 * is tabulated once. Values at the points are listed item by item, and point by point within an item.
 */
export class PointTerm {
  /** The entries of Bu. */
  readonly size: number;
  readonly pointsPerItem: number;
  /** The quadrature weight of each point, times the term's coefficient. */
  readonly weights: Float64Array;
  /** For each item, B has a row for each unknown, and a column for each entry at each point. */
  private readonly items: { unknowns: Int32Array; table: Float64Array; position: number[] }[] = [];

  constructor(
    private readonly workspace: Workspace,
    domain: Domain,
    operator: Operator,
    coefficient: Coefficient = 1,
  ) {
    const size = (this.size = operator.length);
    const slots = operator
      .flat()
      .filter((atom, k, atoms) => atoms.findIndex((other) => sharesUnknowns(atom, other)) === k);
    const elements = slots.map(({ field }) => field.element);
    const offsets = [0];
    for (const { modes } of elements) offsets.push(offsets[offsets.length - 1] + modes.length);
    const rows = offsets[slots.length];
    const moveTo = walkerOver(workspace, domain, elements, []);
    const points = (this.pointsPerItem = domain.sides[0].length > 0 ? moveTo(0)[0].count : 0);
    this.weights = new Float64Array(points * domain.sides[0].length);
    const [measures, factors] = [new Float64Array(points), new Float64Array(points)];

    domain.sides[0].forEach(({ cell }, item) => {
      const sides = moveTo(item);
      sides[0].weigh(coefficient, this.weights.subarray(points * item));
      sides[0].weigh(1, measures);
      const unknowns = workspace.scratch(Int32Array, rows);
      slots.forEach(({ field, component, side }, k) =>
        field.writeUnknowns(domain.sides[side][item].cell, component, unknowns, offsets[k]),
      );
      const table = workspace.zeros(Float64Array, rows * size * points);
      operator.forEach((atoms, entry) => {
        for (const atom of atoms) {
          const { element } = atom.field;
          const modes = element.modes.length;
          const source = sides[atom.side].table(element, atom.derivative);
          const first = offsets[slots.findIndex((slot) => sharesUnknowns(slot, atom))];
          sides[0].weigh(atom.factor, factors);
          for (let point = 0; point < points; point++) {
            const target = table.byteOffset + 8 * (first + rows * (entry + size * point));
            workspace.kernels.addMultiple(target, factors[point] / measures[point], source + 8 * modes * point, modes);
          }
        }
      });
      this.items.push({ unknowns, table, position: centroid(domain.mesh.cells[cell]) });
    });
  }

  /** Bu at each point. */
  applyTo(values: Float64Array): Float64Array {
    const result = new Float64Array(this.size * this.weights.length);
    const local = new Float64Array(this.items[0]?.unknowns.length ?? 0);
    let next = 0;
    for (const { unknowns, table } of this.items) {
      for (let row = 0; row < local.length; row++) local[row] = values[unknowns[row]];
      for (let first = 0; first < table.length; first += local.length) {
        let sum = 0;
        for (let row = 0; row < local.length; row++) sum += table[first + row] * local[row];
        result[next++] = sum;
      }
    }
    return result;
  }

  /** load −= ∫ σ·Bw, for σ at each point. */
  subtractFrom(load: Float64Array, stresses: Float64Array): void {
    const { workspace, size, weights } = this;
    const [rows, columns] = [this.items[0]?.unknowns.length ?? 0, size * this.pointsPerItem];
    workspace.scope(() => {
      const [local, weighted] = [rows, columns].map((length) => workspace.scratch(Float64Array, length));
      this.items.forEach(({ unknowns, table }, item) => {
        for (let k = 0, at = columns * item; k < columns; k++, at++)
          weighted[k] = stresses[at] * weights[Math.floor(at / size)];
        workspace.kernels.clear(local.byteOffset, rows);
        workspace.kernels.subtractProduct(
          local.byteOffset,
          table.byteOffset,
          rows,
          weighted.byteOffset,
          1,
          rows,
          columns,
        );
        for (let row = 0; row < rows; row++) load[unknowns[row]] += local[row];
      });
    });
  }

  /** The matrix of ∫ C Bu·Bw, for a symmetric C at each point. */
  blocksFor(tangents: Float64Array): Block[] {
    const { workspace, size, pointsPerItem: points, weights } = this;
    const { kernels } = workspace;
    const [rows, columns] = [this.items[0]?.unknowns.length ?? 0, size * points];
    const [tile, packs, product] = [(rows + 3) ** 2, 2 * (rows + 3) * columns, rows * columns].map(
      (length) => workspace.scratch(Float64Array, length).byteOffset,
    );
    const [factors, columnWeights] = [size * size, columns].map((length) => workspace.scratch(Float64Array, length));
    return this.items.map(({ unknowns, table, position }, item) => {
      kernels.clear(product, rows * columns);
      for (let point = 0, at = points * item; point < points; point++, at++) {
        for (let k = 0; k < size * size; k++) factors[k] = -tangents[size * size * at + k];
        const source = table.byteOffset + 8 * rows * size * point;
        for (let entry = 0; entry < size; entry++) {
          const column = entry + size * point;
          columnWeights[column] = weights[at];
          kernels.subtractProduct(
            product + 8 * rows * column,
            source,
            rows,
            factors.byteOffset + 8 * size * entry,
            1,
            rows,
            size,
          );
        }
      }
      const values = workspace.scratch(Float64Array, rows * rows);
      kernels.clear(tile, (rows + 3) ** 2);
      kernels.addWeightedProduct(
        tile,
        table.byteOffset,
        rows,
        product,
        rows,
        columnWeights.byteOffset,
        columns,
        true,
        packs,
      );
      kernels.storeTile(values.byteOffset, tile, rows, rows, true);
      return { unknowns, values, position, symmetric: true };
    });
  }
}
