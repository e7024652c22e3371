import { DisjointSets } from '../../../base/disjoint-sets.js';
import { meanDiagonal } from '../../../linalg/sparse/matrix.js';
import type { NodalSystem } from './nodal-system.js';

/** An entry of Cᵀ1 below this fraction of the terms that cancel in it is rounding. */
const ROUNDING = 1e-8;

/**
 * Makes the mass balance of each body of fluid exact, by a slight change of the velocity where the body is open or its
 * pressure is pinned. What an iteration leaves of that balance may exceed all that a tight bed takes, and the level of an
 * enclosed pressure follows from it.
 */
export class FluidBalance {
  /** The body of each free pressure that counts in a balance, or −1. */
  private readonly bodies: Int32Array;
  /** For each body, a velocity that carries a unit flux into it, by the place of each entry. */
  private readonly inflows = new Map<number, Map<number, number>>();

  /** The velocity stays as it is at the nodes of the interface. */
  constructor({ nodes, freedoms, A, C }: NodalSystem, onInterface: ReadonlySet<number>) {
    const { mesh, velocity } = nodes.setting;
    const { count, perCell, ofCell } = mesh.entities(0);
    const joined = new DisjointSets(count);
    for (let cell = 0; cell < mesh.cells.length; cell++)
      for (let k = 1; k < perCell && velocity.livesOn(cell); k++)
        joined.join(ofCell[perCell * cell], ofCell[perCell * cell + k]);
    const { vertices, ends, cells } = nodes.pressure;
    const bodyOf = (cell: number): number => joined.find(ofCell[perCell * cell]);
    this.bodies = cells
      .subarray(0, nodes.firstInBed)
      .map((cell, node) => (vertices[node] >= 0 || ends[2 * node] >= 0 ? bodyOf(cell) : -1));

    // The nodal functions of the vertices and edges sum to 1.
    const [sums, magnitudes] = [0, 1].map(() => new Float64Array(C.width * C.columns));
    this.bodies.forEach((_, row) => {
      if (freedoms.pressure.isFixed(row)) this.bodies[row] = -1;
      if (this.bodies[row] < 0) return;
      for (let entry = C.starts[row]; entry < C.starts[row + 1]; entry++) {
        for (let k = 0; k < C.width; k++) {
          sums[C.width * C.indices[entry] + k] += C.values[C.width * entry + k];
          magnitudes[C.width * C.indices[entry]] += Math.abs(C.values[C.width * entry + k]);
        }
      }
    });
    freedoms.velocity.project(sums);
    const fluxes = new Map<number, number>();
    sums.forEach((sum, place) => {
      const node = Math.floor(place / C.width);
      if (Math.abs(sum) <= ROUNDING * magnitudes[C.width * node] || onInterface.has(node)) return;
      const [body, speed] = [bodyOf(nodes.velocity.cells[node]), sum / meanDiagonal(A, node)];
      this.inflows.set(body, (this.inflows.get(body) ?? new Map<number, number>()).set(place, speed));
      fluxes.set(body, (fluxes.get(body) ?? 0) + sum * speed);
    });
    this.inflows.forEach((inflow, body) =>
      inflow.forEach((speed, place) => inflow.set(place, speed / (fluxes.get(body) ?? 1))),
    );
  }

  /** `residual` is that of the pressures' rows. */
  restore(velocity: Float64Array, residual: Float64Array): void {
    const lacks = new Map<number, number>();
    this.bodies.forEach((body, row) => lacks.set(body, (lacks.get(body) ?? 0) + residual[row]));
    this.inflows.forEach((inflow, body) =>
      inflow.forEach((speed, place) => (velocity[place] += (lacks.get(body) ?? 0) * speed)),
    );
  }
}
