// The interface in the preconditioner. At a wavenumber k the fluid resists a normal velocity with μk, and the bed with
// μ/(Kk). With a penalty W = γ ⟨v·n, w·n⟩ in the fluid's block, and C W⁻¹ Cᵀ in the bed's, the two blocks bound the coupled
// operator for every k if γ = μ/√K, as in the Robin–Robin method. So no fractional Laplacian is needed.
import { Workspace } from '../../../kernels/dense.js';
import { BlockMatrix, type Block } from '../../../linalg/block-matrix.js';
import { equilibrate } from '../../../linalg/direct/scaling.js';
import { invert, type Inverse } from '../../../linalg/direct/solver.js';
import type { InWorkspace } from '../../../kernels/arena.js';
import { memo } from '../../../base/memo.js';
import { traceOf } from '../../../linalg/sparse/freedom.js';
import { addRow, byRows, diagonalBlock, SCALAR, type SparseMatrix } from '../../../linalg/sparse/matrix.js';
import { applied, squareMatrix, type Vector } from '../../../linalg/small-matrix.js';
import { dot, largest } from '../../../linalg/vector.js';
import type { NodalSystem } from './nodal-system.js';

/** An entry of C below this fraction of the largest in its row is rounding. */
const NEGLIGIBLE = 1e-10;

/** A node of the velocity on the interface. */
interface InterfaceNode {
  node: number;
  normal: Vector;
  penalty: number;
  /** Whether √K is below the size of its cells. */
  isTight: boolean;
  /** The free nodes of the bed's pressure into whose balance it enters, and its entries of C there. */
  rows: number[];
  entries: Vector[];
  /** W⁻¹ times each entry: the velocity with which it yields to that pressure. */
  yields: Vector[];
}

/** The entries of C in the bed's rows, by column. */
function bedColumns({ C, nodes }: NodalSystem): Map<number, { row: number; entry: Vector }[]> {
  const { starts, indices, values, width } = C;
  const columns = new Map<number, { row: number; entry: Vector }[]>();
  for (let row = nodes.firstInBed; row < C.rows; row++) {
    if (starts[row] === starts[row + 1]) continue;
    const least = NEGLIGIBLE * largest(values.subarray(width * starts[row], width * starts[row + 1]));
    for (let at = starts[row]; at < starts[row + 1]; at++) {
      const entry = [...values.subarray(width * at, width * (at + 1))];
      if (largest(entry) > least) memo(columns, indices[at], () => []).push({ row, entry });
    }
  }
  return columns;
}

function interfaceNodes(system: NodalSystem): InterfaceNode[] {
  const { A, D, freedoms } = system;
  const size = A.height;
  return [...bedColumns(system)].flatMap(([node, column]) => {
    if (freedoms.velocity.isFixed(node)) return [];
    // The largest entry is that of the pressure at the same place. It is the node's area times its normal.
    const own = column.reduce((best, next) =>
      dot(next.entry, next.entry) > dot(best.entry, best.entry) ? next : best,
    );
    const area = Math.hypot(...own.entry);
    const normal = own.entry.map((entry) => entry / area);
    const block = diagonalBlock(A, node).slice();
    const stiffness = Math.abs(dot(normal, applied(squareMatrix([...block]), normal)));
    // The stiffness over the bed's diagonal entry is μ²/K. No wave on the mesh needs more than the node's own stiffness.
    const ideal = area * Math.sqrt(stiffness / Math.abs(diagonalBlock(D, own.row)[0]));
    const penalty = Math.min(ideal, stiffness);
    // On facets that meet at an angle, a tangential velocity carries some flux too.
    const friction = Math.max(penalty, (traceOf(block, 0, size) - stiffness) / (size - 1));
    const compliance = block.map((_, k) => {
      const across = normal[Math.floor(k / size)] * normal[k % size];
      return penalty * across + friction * (Number(k % (size + 1) === 0) - across);
    });
    freedoms.velocity.invert(compliance, node);
    const free = column.filter(({ row }) => !freedoms.pressure.isFixed(row));
    const entries = free.map(({ entry }) => entry);
    const matrix = squareMatrix([...compliance]);
    return {
      node,
      normal,
      penalty,
      isTight: ideal > stiffness,
      rows: free.map(({ row }) => row),
      entries,
      yields: entries.map((entry) => applied(matrix, entry)),
    };
  });
}

export class RobinCoupling {
  readonly nodes: InterfaceNode[];
  /** −D + C W⁻¹ Cᵀ in the bed's rows. The other rows are empty. */
  readonly bedMatrix: SparseMatrix;
  /** The free nodes of the bed's pressure on the interface. */
  private readonly trace: number[];
  private readonly inverse?: Inverse;
  private readonly onTrace: InWorkspace;

  constructor(
    private readonly system: NodalSystem,
    workspace: Workspace,
  ) {
    const { D, nodes } = system;
    this.nodes = interfaceNodes(system);
    const touching = new Map<number, [InterfaceNode, number][]>();
    for (const node of this.nodes) node.rows.forEach((row, k) => memo(touching, row, () => []).push([node, k]));
    this.bedMatrix = byRows(D.rows, D.rows, SCALAR, (row, sums) => {
      if (row < nodes.firstInBed) return;
      addRow(sums, -1, D, row);
      for (const [{ rows, entries, yields }, k] of touching.get(row) ?? [])
        rows.forEach((column, l) => sums.add(column, dot(entries[k], yields[l])));
    });
    this.trace = [...touching.keys()];
    this.onTrace = workspace.scratch(Float64Array, this.trace.length);
    if (this.trace.length === 0) return;
    const matrix = new BlockMatrix(workspace, this.trace.length, this.traceBlocks(workspace), true);
    this.inverse = invert(matrix, equilibrate(matrix, new Uint8Array(matrix.size)));
  }

  /** Adds W to the diagonal of A. */
  penalise(): void {
    const { A } = this.system;
    for (const { node, normal, penalty } of this.nodes) {
      const block = diagonalBlock(A, node);
      for (let k = 0; k < block.length; k++)
        block[k] += penalty * normal[Math.floor(k / A.height)] * normal[k % A.height];
    }
  }

  /** y += W u */
  addPenalty(y: Float64Array, u: Float64Array): void {
    for (const { node, normal, penalty } of this.nodes) {
      const first = normal.length * node;
      let across = 0;
      for (let k = 0; k < normal.length; k++) across += normal[k] * u[first + k];
      for (let k = 0; k < normal.length; k++) y[first + k] += penalty * across * normal[k];
    }
  }

  /**
   * Solves the interface's rows of `bedMatrix` x = b exactly, for x there. Where the interface ends on a wall, some of its
   * pressures move no fluid, and only K holds them. No smoother would find those.
   */
  solveOnInterface(x: Float64Array, b: Float64Array): void {
    const { trace, onTrace } = this;
    const { starts, indices, values } = this.bedMatrix;
    trace.forEach((row, k) => {
      let rest = b[row];
      for (let entry = starts[row]; entry < starts[row + 1]; entry++) rest -= values[entry] * x[indices[entry]];
      onTrace[k] = rest;
    });
    this.inverse?.([onTrace]);
    trace.forEach((row, k) => (x[row] += onTrace[k]));
  }

  /** Changes the velocity and the pressure on the interface so that no mass is lost there, however small the flux. */
  balanceMass(velocity: Float64Array, pressure: Float64Array, residual: Float64Array): void {
    const change = new Float64Array(pressure.length);
    this.solveOnInterface(change, residual);
    for (const row of this.trace) pressure[row] -= change[row];
    for (const { node, rows, yields } of this.nodes)
      rows.forEach((row, k) =>
        yields[k].forEach((entry, axis) => (velocity[yields[k].length * node + axis] += entry * change[row])),
      );
  }

  /** `bedMatrix` on the interface: a block for each node of the velocity, and one for each row of D. */
  private traceBlocks(workspace: Workspace): Block[] {
    const { D, nodes } = this.system;
    const numbers = new Map(this.trace.map((row, k) => [row, k]));
    const blockOf = (rows: number[], position: number[], entryOf: (i: number, j: number) => number): Block => ({
      unknowns: workspace.copy(
        Int32Array,
        rows.map((row) => numbers.get(row) ?? -1),
      ),
      values: workspace.copy(
        Float64Array,
        rows.flatMap((_, j) => rows.map((_, i) => entryOf(i, j))),
      ),
      position,
      symmetric: true,
    });
    const ofVelocities = this.nodes
      .filter(({ rows }) => rows.length > 0)
      .map(({ node, rows, entries, yields }) =>
        blockOf(rows, nodes.positionOf(nodes.velocity, node), (i, j) => dot(entries[i], yields[j])),
      );
    const ofPressures = this.trace.map((row) => {
      const [columns, entries] = [[] as number[], [] as number[]];
      for (let entry = D.starts[row]; entry < D.starts[row + 1]; entry++) {
        if (D.indices[entry] < row || !numbers.has(D.indices[entry])) continue;
        columns.push(D.indices[entry]);
        entries.push(-D.values[entry]);
      }
      return blockOf(columns, nodes.positionOf(nodes.pressure, row), (i, j) => (i * j === 0 ? entries[i + j] : 0));
    });
    return [...ofVelocities, ...ofPressures];
  }
}
