// Where the unknowns of the staggered grid lie. A place is given as (axis, along, across): a cell by its two steps, a
// face normal to `axis` by its line and its step across, and a node by its two lines.
import type { Region } from '../../../model/case.js';
import type { Grid } from '../../meshes/grid.js';

const REGION_CODES = [undefined, 'fluid', 'bed'] as const;

/** A face with a region on one side only. `sign` is that of its outward normal. */
export interface BorderFace {
  axis: number;
  along: number;
  across: number;
  sign: number;
}

export class Layout {
  /** The number of unknowns. */
  size = 0;
  /** Steps along each axis. */
  readonly counts: number[];
  readonly borders: Record<Region, BorderFace[]> = { fluid: [], bed: [] };
  /** The column and the line of each face between the bed and the fluid above it. */
  readonly interface: [number, number][] = [];
  private readonly regions: Uint8Array;
  private readonly pressures: Int32Array;
  private readonly velocities: Int32Array[];
  private readonly borderVelocities = [new Map<number, number>(), new Map<number, number>()];
  private readonly borderPressures = [new Map<number, number>(), new Map<number, number>()];

  constructor(readonly grid: Grid) {
    this.counts = grid.axes.map(({ widths }) => widths.length);
    const places = (this.counts[0] + 1) * (this.counts[1] + 1);
    this.regions = new Uint8Array(places);
    this.pressures = new Int32Array(places);
    this.velocities = [0, 1].map(() => new Int32Array(places).fill(-1));
    for (let row = 0; row < this.counts[1]; row++) {
      for (let column = 0; column < this.counts[0]; column++) {
        const place = this.placeOf(0, column, row);
        this.regions[place] = REGION_CODES.indexOf(grid.regionOf(column, row));
        if (this.regions[place]) this.pressures[place] = this.size++;
      }
    }
    for (const axis of [0, 1]) this.forEachNode(axis, (along, across) => this.numberFace(axis, along, across));
    for (const axis of [0, 1]) this.forEachNode(axis, (along, across) => this.numberNode(axis, along, across));
  }

  /** Lines that a period joins come once. */
  forEachNode(axis: number, visit: (along: number, across: number) => void): void {
    const [lines, linesAcross] = [axis, 1 - axis].map((k) => this.counts[k] + (this.grid.axes[k].periodic ? 0 : 1));
    for (let across = 0; across < linesAcross; across++)
      for (let along = 0; along < lines; along++) visit(along, across);
  }

  /** A number for a place; −1 beyond the grid. */
  placeOf(axis: number, along: number, across: number): number {
    const column = this.wrapped(0, axis === 0 ? along : across);
    const row = this.wrapped(1, axis === 0 ? across : along);
    return column < 0 || row < 0 ? -1 : column + (this.counts[0] + 1) * row;
  }

  region(axis: number, along: number, across: number): Region | undefined {
    return REGION_CODES[this.regions[this.placeOf(axis, along, across)] ?? 0];
  }

  width(axis: number, step: number): number {
    return this.grid.axes[axis].widths[this.wrapped(axis, step)];
  }

  /** The point at a line along `axis`, and `fraction` of a step beyond a line across it. */
  point(axis: number, along: number, across: number, fraction: number): number[] {
    const [own, other] = [this.grid.axes[axis], this.grid.axes[1 - axis]];
    const beside = other.lines[across] + (fraction && fraction * other.widths[across]);
    return axis === 0 ? [own.lines[along], beside] : [beside, own.lines[along]];
  }

  /** The unknown in a cell of either region. */
  pressure(axis: number, along: number, across: number): number {
    return this.pressures[this.placeOf(axis, along, across)];
  }

  /** The unknown on a face of the fluid; −1 on any other. */
  velocity(axis: number, along: number, across: number): number {
    return this.velocities[axis][this.placeOf(axis, along, across)] ?? -1;
  }

  /** The velocity along `axis` at a node of the fluid's border that lacks a face on one side; −1 at any other. */
  borderVelocity(axis: number, along: number, across: number): number {
    return this.borderVelocities[axis].get(this.placeOf(axis, along, across)) ?? -1;
  }

  /** The unknown on a face of the bed's border; −1 on any other. */
  borderPressure(axis: number, along: number, across: number): number {
    return this.borderPressures[axis].get(this.placeOf(axis, along, across)) ?? -1;
  }

  private wrapped(axis: number, index: number): number {
    const count = this.counts[axis];
    if (this.grid.axes[axis].periodic) return (index + count) % count;
    return index > count ? -1 : index;
  }

  private numberFace(axis: number, along: number, across: number): void {
    const [before, after] = [this.region(axis, along - 1, across), this.region(axis, along, across)];
    const place = this.placeOf(axis, along, across);
    if (before === 'fluid' || after === 'fluid') this.velocities[axis][place] = this.size++;
    if (before === after) return;
    if (before === 'bed' || after === 'bed') this.borderPressures[axis].set(place, this.size++);
    if (before && after) this.interface.push([across, along]);
    else if (before) this.borders[before].push({ axis, along, across, sign: 1 });
    else if (after) this.borders[after].push({ axis, along, across, sign: -1 });
  }

  private numberNode(axis: number, along: number, across: number): void {
    if (this.velocity(axis, along, across - 1) < 0 !== this.velocity(axis, along, across) < 0)
      this.borderVelocities[axis].set(this.placeOf(axis, along, across), this.size++);
  }
}
