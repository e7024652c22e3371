// Multipoint fluxes: the O-method (Aavatsmark, 2002). Around a node, each quarter cell has a linear pressure through
// its centre and the middles of its two faces. Equal fluxes on the half faces eliminate the pressures there.
import type { Problem } from '../../problem.js';
import type { Layout } from './layout.js';
import type { Equations } from './stencils.js';

/** A node's slots: four cells, then the faces below and above it, then those to its left and right. */
const SLOTS = 8;
/** The column of the loads, beside the matrix. */
const LOAD = SLOTS;

/** A bed cell's quarter at the node. Along each axis, the pressure's slope is `slopes` × (face − centre). */
interface Quarter {
  slot: number;
  column: number;
  row: number;
  faceSlots: number[];
  slopes: number[];
  /** K/μ times the quarter's area. */
  mobility: number[];
  force: number[];
}

function quartersAt(layout: Layout, { flowCase, bed }: Problem, nodeColumn: number, nodeRow: number): Quarter[] {
  const quarters: Quarter[] = [];
  for (let slot = 0; slot < 4; slot++) {
    const [right, up] = [slot & 1, slot >> 1];
    const [column, row] = [nodeColumn - 1 + right, nodeRow - 1 + up];
    if (layout.region(0, column, row) !== 'bed') continue;
    const [width, height] = [layout.width(0, column), layout.width(1, row)];
    const centre = layout.grid.centre(column < 0 ? layout.counts[0] - 1 : column, row < 0 ? layout.counts[1] - 1 : row);
    quarters.push({
      slot,
      column,
      row,
      faceSlots: [4 + up, 6 + right],
      slopes: [(right ? -2 : 2) / width, (up ? -2 : 2) / height],
      mobility: bed.permeability(centre).map((entry) => (entry * width * height) / (4 * flowCase.fluid.viscosity)),
      force: bed.loads.force?.map((part) => part(centre)) ?? [0, 0],
    });
  }
  return quarters;
}

/** The fluxes around one node. */
export class Interaction {
  private readonly quarters: Quarter[];
  /** The unknown of each slot; −1 if it is eliminated or not there. */
  private readonly unknowns = new Array<number>(SLOTS).fill(-1);
  private readonly rows: number[][] = [];
  private readonly eliminated: number[] = [];

  constructor(
    private readonly layout: Layout,
    problem: Problem,
    private readonly column: number,
    private readonly row: number,
  ) {
    this.quarters = quartersAt(layout, problem, column, row);
    if (this.quarters.length === 0) return;
    for (let slot = 0; slot < SLOTS; slot++) this.rows.push([0, 0, 0, 0, 0, 0, 0, 0, 0]);
    for (const quarter of this.quarters) this.addQuarter(quarter);
    for (let slot = 4; slot < SLOTS; slot++)
      if (this.unknowns[slot] < 0 && this.rows[slot][slot] > 0) this.eliminate(slot);
  }

  /** Adds −∇·v to the cells' equations, and the flux out to those of the border's faces. */
  addTo(equations: Equations): void {
    const kept = [...this.unknowns.keys()].filter((slot) => this.unknowns[slot] >= 0);
    if (kept.length === 0) return;
    const entries: number[] = [];
    for (const slot of kept) {
      equations.load[this.unknowns[slot]] -= this.rows[slot][LOAD];
      for (const other of kept) entries.push(-this.rows[other][slot]);
    }
    const unknowns = kept.map((slot) => this.unknowns[slot]);
    equations.addBlock(this.layout.point(0, this.column, this.row, 0), unknowns, entries, true);
  }

  /** Adds each half face's part to the mean velocity on its face, in `velocities[axis]` by place. */
  addVelocities(values: Float64Array, velocities: Float64Array[]): void {
    const { layout } = this;
    const pressures = this.unknowns.map((unknown) => values[unknown] ?? 0);
    for (const slot of this.eliminated.toReversed()) {
      const row = this.rows[slot];
      pressures[slot] =
        pressures.reduce((rest, pressure, other) => rest - row[other] * pressure, row[LOAD]) / row[slot];
    }
    for (const { slot, column, row, faceSlots, slopes, mobility, force } of this.quarters) {
      const drive = [0, 1].map((axis) => force[axis] - slopes[axis] * (pressures[faceSlots[axis]] - pressures[slot]));
      const area = (layout.width(0, column) * layout.width(1, row)) / 4;
      const faces = [layout.placeOf(0, this.column, row), layout.placeOf(1, this.row, column)];
      for (const axis of [0, 1]) {
        const quartersOnFace = this.unknowns[faceSlots[axis]] < 0 ? 4 : 2;
        const velocity = (mobility[2 * axis] * drive[0] + mobility[2 * axis + 1] * drive[1]) / area;
        velocities[axis][faces[axis]] += velocity / quartersOnFace;
      }
    }
  }

  /** (K (∇p − f), ∇q)/μ on the quarter. */
  private addQuarter({ slot, column, row, faceSlots, slopes, mobility, force }: Quarter): void {
    const { layout, unknowns, rows } = this;
    unknowns[slot] = layout.pressure(0, column, row);
    unknowns[faceSlots[0]] = layout.borderPressure(0, this.column, row);
    unknowns[faceSlots[1]] = layout.borderPressure(1, this.row, column);
    for (let a = 0; a < 2; a++) {
      for (let b = 0; b < 2; b++) {
        const [weight, face] = [slopes[a] * mobility[2 * a + b], rows[faceSlots[a]]];
        face[faceSlots[b]] += weight * slopes[b];
        face[slot] -= weight * slopes[b];
        face[LOAD] += weight * force[b];
        rows[slot][faceSlots[b]] -= weight * slopes[b];
        rows[slot][slot] += weight * slopes[b];
        rows[slot][LOAD] -= weight * force[b];
      }
    }
  }

  /** The slot's own row stays, for `addVelocities`. */
  private eliminate(slot: number): void {
    const { rows, eliminated } = this;
    eliminated.push(slot);
    for (let other = 0; other < SLOTS; other++) {
      const factor = rows[other][slot] / rows[slot][slot];
      if (factor === 0 || eliminated.includes(other)) continue;
      for (let k = 0; k <= SLOTS; k++) rows[other][k] -= factor * rows[slot][k];
    }
  }
}
