// The links that meet a wall, and which of them need more than bounce-back.
import { DisjointSets } from '../../base/disjoint-sets.js';
import type { Crossing } from './crossings.js';
import { CUT } from './grid.js';
import type { Lattice } from './lattice.js';
import { opposite } from './stencil.js';

/** A wall this near to half way is there. */
const HALF_WAY = 1e-9;

function countBits(bits: number): number {
  let count = 0;
  for (let rest = bits; rest; rest &= rest - 1) count++;
  return count;
}

/** The links that are interpolated, numbered so that those of one connected wall follow each other. */
export class WallLinks {
  /** The first link of each connected wall, and at the end the number of all links. */
  readonly starts = [0];
  private readonly atSides = new Map<number, Crossing>();
  /** The nodes with a cut link to a wall, ascending. The arrays below have an entry for each. */
  private readonly nodes: number[] = [];
  /** Bit q is set if the link along q is interpolated. */
  private readonly masks: number[] = [];
  private readonly firstLinks: Int32Array;
  /** Each node's place in `nodes`, plus 1. */
  private readonly places: Int32Array;

  constructor(
    private readonly lattice: Lattice,
    crossings: readonly Crossing[],
  ) {
    const { grid, voxels, stencil } = lattice;
    for (const link of crossings) this.atSides.set(link.node * stencil.size + link.q, link);
    this.places = new Int32Array(lattice.nodes);
    for (let node = 0; node < lattice.nodes; node++) if (grid.marks[voxels[node]] & CUT) this.addNode(node);
    this.firstLinks = new Int32Array(this.nodes.length);
    if (this.masks.some(Boolean)) this.numberByWall();
  }

  /** The crossing of a link that meets the domain's boundary. */
  crossingAt(node: number, q: number): Crossing | undefined {
    const { grid, voxels, stencil } = this.lattice;
    return grid.cuts.edgeAt(voxels[node], q) && this.atSides.get(node * stencil.size + q);
  }

  /** The fraction of a cut link that lies before its wall. It is 0 if the link has no cut, or meets no wall. */
  fractionAt(node: number, q: number): number {
    const crossing = this.crossingAt(node, q);
    if (crossing) return crossing.kind === 'wall' ? crossing.fraction : 0;
    return this.lattice.grid.cuts.fractionAt(this.lattice.voxels[node], q);
  }

  /** The number of an interpolated link, and −1 for any other. */
  numberOf(node: number, q: number): number {
    const place = this.places[node] - 1;
    if (place < 0 || !(this.masks[place] & (1 << q))) return -1;
    return this.firstLinks[place] + countBits(this.masks[place] & ((1 << q) - 1));
  }

  /** Visits the interpolated links. */
  forEach(visit: (node: number, q: number, number: number) => void): void {
    this.nodes.forEach((node, place) => {
      let number = this.firstLinks[place];
      for (let q = 1; q < this.lattice.stencil.size; q++) if (this.masks[place] & (1 << q)) visit(node, q, number++);
    });
  }

  /**
   * Bounce-back is exact half way to a wall along the axes, and only there. So a grain's link that is cut half way is
   * interpolated too, if another of its node is not. A gap of one node keeps bounce-back.
   */
  private addNode(node: number): void {
    const { lattice } = this;
    let [cut, offCentre, atGrains, backed] = [0, 0, 0, 0];
    for (let q = 1; q < lattice.stencil.size; q++) {
      const fraction = this.fractionAt(node, q);
      if (fraction === 0) continue;
      cut |= 1 << q;
      if (Math.abs(fraction - 0.5) > HALF_WAY) offCentre |= 1 << q;
      if (!this.crossingAt(node, q)) atGrains |= 1 << q;
      if (lattice.neighbour(node, opposite(q)) >= 0) backed |= 1 << q;
    }
    if (!cut) return;
    this.places[node] = this.nodes.push(node);
    this.masks.push(offCentre && backed & (offCentre | atGrains));
  }

  /** Two nodes lie on one wall if an open link joins them. */
  private numberByWall(): void {
    const { lattice, nodes, masks, places, starts } = this;
    const walls = new DisjointSets(nodes.length);
    nodes.forEach((node, place) => {
      for (let q = 1; q < lattice.stencil.size; q += 2) {
        const other = lattice.neighbour(node, q);
        if (other >= 0 && places[other]) walls.join(place, places[other] - 1);
      }
    });
    const counts = new Int32Array(nodes.length);
    masks.forEach((mask, place) => (counts[walls.find(place)] += countBits(mask)));
    const next = new Int32Array(nodes.length);
    counts.forEach((count, wall) => {
      next[wall] = starts[starts.length - 1];
      if (count > 0) starts.push(next[wall] + count);
    });
    masks.forEach((mask, place) => {
      const wall = walls.find(place);
      this.firstLinks[place] = next[wall];
      next[wall] += countBits(mask);
    });
  }
}
