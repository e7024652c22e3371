// Walls between nodes, by multi-reflection (Ginzburg and d'Humières, 2003). For a wall a fraction δ along the link c,
// with stars for populations after collision and D(x) = f*c(x − c) − f*₋c(x),
//   f₋c(x) = f*c(x) + κ₀ D(x) + κ₁ D(x − c) + α Λ⁻ G − 3 α w c·u_wall,     α = 2 (1 + κ₀ + κ₁),
// where G is what the collision added to the odd part of f_c, the force aside. It is exact for a parabolic flow
// if δ ≥ 0.2, and its steady flow does not depend on τ. It lets a little mass through, of which each
// connected wall here takes back its net amount.
import { DisjointSets } from '../../base/disjoint-sets.js';
import { memo } from '../../base/memo.js';
import { MAX_RANGES, type Range } from '../../base/team.js';
import type { Crossing } from './crossings.js';
import type { Lattice } from './lattice.js';
import { opposite } from './stencil.js';

const LINKS_PER_RANGE = 4000;
/** The size of a `WallLink`, and of the addresses that it starts with. */
const [LINK_DOUBLES, ADDRESS_DOUBLES] = [9, 3];
/** A wall this near to half way is there. */
const HALF_WAY = 1e-9;

/** The links that need interpolation, wall by wall. In a gap of one node they fall back to bounce-back. */
function connectedWalls(lattice: Lattice, crossings: readonly Crossing[]): Crossing[][] {
  const walls = crossings.filter(({ kind }) => kind === 'wall');
  const interpolated = walls.filter(({ node, q, fraction }) => {
    return Math.abs(fraction - 0.5) > HALF_WAY && lattice.neighbour(node, opposite(q)) >= 0;
  });
  if (interpolated.length === 0) return [];

  const nodes = new Set(walls.map(({ node }) => node));
  const sets = new DisjointSets(lattice.nodes);
  for (const node of nodes) {
    for (let q = 1; q < lattice.stencil.size; q += 2) {
      const other = lattice.neighbour(node, q);
      if (nodes.has(other)) sets.join(node, other);
    }
  }
  const groups = new Map<number, Crossing[]>();
  for (const link of interpolated) memo(groups, sets.find(link.node), () => []).push(link);
  return [...groups.values()];
}

/** κ₀, κ₁ and the factor of Λ⁻ G. In a gap of two nodes the rule is linear (Ginzburg and others, 2008). */
function coefficients(fraction: number, hasRoom: boolean): { near: number; far: number; collision: number } {
  if (!hasRoom) return { near: (1 - 2 * fraction) / (1 + 2 * fraction), far: 0, collision: 0 };
  const scale = 1 / (1 + fraction) ** 2;
  // The exact rules of the links of a node that nearly lies in the wall say almost the same, and converge slowly.
  const damping = Math.min(1, 0.7 + 1.5 * fraction);
  return {
    near: scale * (1 - 2 * fraction * (1 + fraction)),
    far: scale * fraction ** 2,
    collision: 4 * scale * damping,
  };
}

export interface WallTerms {
  /** Λ⁻ = τ⁻ − ½ */
  oddTime: number;
  /** −6 w c·u_wall, which the bounced population already holds when the walls amend it. */
  push(link: Crossing): number;
  /** 3 w c·F */
  force(link: Crossing): number;
}

export class InterpolatedWalls {
  private readonly starts: Uint32Array;
  /** The kernels' `WallLink`s. */
  private readonly links: Float64Array;
  private readonly ranges: Range[] = [];

  constructor(
    private readonly lattice: Lattice,
    crossings: readonly Crossing[],
    terms: WallTerms,
  ) {
    const { workspace, stencil } = lattice;
    const walls = connectedWalls(lattice, crossings);
    const count = walls.reduce((sum, links) => sum + links.length, 0);
    this.starts = workspace.zeros(Uint32Array, walls.length + 1);
    this.links = workspace.zeros(Float64Array, LINK_DOUBLES * count);
    const addresses = new Uint32Array(this.links.buffer, this.links.byteOffset, 2 * this.links.length);
    const least = Math.max(LINKS_PER_RANGE, count / (MAX_RANGES - 1));

    let [next, first] = [0, 0];
    walls.forEach((links, wall) => {
      const area = links.reduce((sum, { q }) => sum + stencil.weights[q], 0);
      for (const link of links) {
        const { slots, factors } = this.describe(link, terms);
        addresses.set(slots, 2 * LINK_DOUBLES * next);
        this.links.set([...factors, stencil.weights[link.q] / area], LINK_DOUBLES * next++ + ADDRESS_DOUBLES);
      }
      this.starts[wall + 1] = next;
      if (next - this.starts[first] < least && next < count) return;
      this.ranges.push([first, wall + 1]);
      first = wall + 1;
    });
  }

  /** Call this before sweeps, if the populations were changed by other means. */
  prepare(): void {
    this.lattice.workspace.run('rememberWalls', this.ranges, this.starts, this.links);
  }

  apply(isLinked: boolean): void {
    this.lattice.workspace.run('interpolateWalls', this.ranges, this.starts, this.links, isLinked);
  }

  private describe(link: Crossing, terms: WallTerms): { slots: number[]; factors: number[] } {
    const { lattice } = this;
    const { node, q, fraction } = link;
    const back = opposite(q);
    const second = lattice.neighbour(node, back);
    const third = lattice.neighbour(second, back);
    const { near, far, collision } = coefficients(fraction, third >= 0);
    const nearSlots = [lattice.address(node, q), lattice.address(second, back)];
    const farSlots = third < 0 ? nearSlots : [lattice.address(second, q), lattice.address(third, back)];
    // The kernel sees 2 G + 2 force + push.
    const half = (collision * terms.oddTime) / 2;
    const bias = (near + far - half) * terms.push(link) - 2 * half * terms.force(link);
    return { slots: [lattice.address(node, back), ...nearSlots, ...farSlots], factors: [near, far, half, bias] };
  }
}
