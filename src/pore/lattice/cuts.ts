import type { Condition } from '../../model/case.js';

/** A flat part of the domain's boundary, across an axis. */
export interface Edge {
  /** The number of its boundary piece. Undefined for a wall that the case does not list. */
  piece?: number;
  condition: Condition;
  /** The volume that must enter through its whole piece in unit time, if that is given; in 2D per unit depth. */
  rate?: number;
}

/** Where a link ends early. */
export interface Cut {
  /** The fraction of the link that lies in the fluid. It is above 0. */
  fraction: number;
  /** The part of the domain's boundary that the link meets. Undefined at a grain. */
  edge?: Edge;
}

const FIRST_ROWS = 256;

/** The cut links of a grid. They may be tens of millions, so they are kept outside the JavaScript heap. */
export class CutTable {
  /** The number of cut links. */
  size = 0;
  /** The row of each voxel. A row has an entry for each direction, and row 0 stays empty. */
  private rowOf = new Int32Array(0);
  private rows = 1;
  private fractions = new Float64Array(0);
  private edgeNumbers = new Uint16Array(0);
  private edges: (Edge | undefined)[] = [undefined];

  constructor(
    private readonly voxels: number,
    private readonly directions: number,
  ) {}

  /** The fraction of a link that lies in the fluid, or 0 if it has no cut. */
  fractionAt(voxel: number, q: number): number {
    return this.size && this.fractions[this.rowOf[voxel] * this.directions + q];
  }

  edgeAt(voxel: number, q: number): Edge | undefined {
    return this.edges[this.size && this.edgeNumbers[this.rowOf[voxel] * this.directions + q]];
  }

  set(voxel: number, q: number, { fraction, edge }: Cut): void {
    if (this.size === 0) this.rowOf = new Int32Array(this.voxels);
    this.rowOf[voxel] ||= this.addRow();
    const entry = this.rowOf[voxel] * this.directions + q;
    if (this.fractions[entry] === 0) this.size++;
    this.fractions[entry] = fraction;
    const known = this.edges.indexOf(edge);
    this.edgeNumbers[entry] = known < 0 ? this.edges.push(edge) - 1 : known;
  }

  /** Becomes a copy of the table of a grid of the same shape. */
  copyFrom(other: CutTable): void {
    this.size = other.size;
    this.rows = other.rows;
    this.rowOf = other.rowOf.slice();
    this.fractions = other.fractions.slice();
    this.edgeNumbers = other.edgeNumbers.slice();
    this.edges = other.edges.slice();
  }

  private addRow(): number {
    const { fractions, edgeNumbers, directions } = this;
    if ((this.rows + 1) * directions > fractions.length) {
      const length = directions * Math.max(FIRST_ROWS, 2 * this.rows);
      [this.fractions, this.edgeNumbers] = [new Float64Array(length), new Uint16Array(length)];
      this.fractions.set(fractions);
      this.edgeNumbers.set(edgeNumbers);
    }
    return this.rows++;
  }
}
