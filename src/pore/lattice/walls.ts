// Walls between nodes. Streaming bounces their populations back, and the rules of wall-rule.ts amend those after each
// sweep. The rules let a little mass through, of which each connected wall takes back its net amount.
import { MAX_RANGES, type Range } from '../../base/team.js';
import type { Crossing } from './crossings.js';
import type { Lattice } from './lattice.js';
import { opposite } from './stencil.js';
import { WallLinks } from './wall-links.js';
import { BOUNCE_BACK, inGap, linearRule, multiReflection, type WallRule } from './wall-rule.js';

const LINKS_PER_RANGE = 4000;
/** The size of a `WallLink` of the kernels, in doubles. */
export const LINK_DOUBLES = 12;
/** The places of its fields: the addresses among its 32-bit words, and the factors among its doubles. */
const [BOUNCED, TOWARDS, AWAY, FAR_TOWARDS, FAR_AWAY, ACROSS] = [0, 1, 2, 3, 4, 5];
const [NEAR, FAR, NEAR_COLLISION, FAR_COLLISION, BIAS, SHARE] = [3, 4, 5, 6, 7, 8];

export interface WallTerms {
  /** Λ⁻ = τ⁻ − ½ */
  oddTime: number;
  /** −6 w c·u_wall, which the bounced population already holds when the walls amend it. */
  push(link: Crossing): number;
  /** 3 w c·F */
  force(node: number, q: number): number;
}

/** Ranges of walls with about equally many links. */
function rangesOf(starts: readonly number[]): Range[] {
  const walls = starts.length - 1;
  const least = Math.max(LINKS_PER_RANGE, starts[walls] / (MAX_RANGES - 1));
  const ranges: Range[] = [];
  for (let first = 0, end = 1; end <= walls; end++) {
    if (starts[end] - starts[first] < least && end < walls) continue;
    ranges.push([first, end]);
    first = end;
  }
  return ranges;
}

/** The rule of a link. `second` is the node behind its own, and `third` the one behind that, or −1. */
function ruleOf(links: WallLinks, node: number, q: number, second: number, third: number): WallRule {
  const [fraction, back] = [links.fractionAt(node, q), opposite(q)];
  if (third >= 0) return multiReflection(fraction);
  if ((links.crossingAt(second, back)?.kind ?? 'wall') !== 'wall') return linearRule(fraction);
  const across = links.numberOf(second, back) < 0 ? BOUNCE_BACK : multiReflection(links.fractionAt(second, back));
  return inGap(multiReflection(fraction), across);
}

export class InterpolatedWalls {
  private readonly starts: Uint32Array;
  /** The kernels' `WallLink`s, as doubles and as 32-bit words. */
  private readonly records: Float64Array;
  private readonly words: Uint32Array;
  private readonly ranges: Range[];

  constructor(
    private readonly lattice: Lattice,
    crossings: readonly Crossing[],
    terms: WallTerms,
  ) {
    const links = new WallLinks(lattice, crossings);
    const { starts } = links;
    this.starts = lattice.workspace.copy(Uint32Array, starts);
    this.records = lattice.workspace.zeros(Float64Array, LINK_DOUBLES * starts[starts.length - 1]);
    this.words = new Uint32Array(this.records.buffer, this.records.byteOffset, 2 * this.records.length);
    this.ranges = rangesOf(starts);
    links.forEach((node, q, number) => this.describe(links, node, q, LINK_DOUBLES * number, terms));
    for (let wall = 1; wall < starts.length; wall++) this.normaliseShares(starts[wall - 1], starts[wall]);
  }

  /** Call this before sweeps, if the populations were changed by other means. */
  prepare(): void {
    this.lattice.workspace.run('rememberWalls', this.ranges, this.starts, this.records);
  }

  apply(isLinked: boolean, isFirst: boolean): void {
    this.lattice.workspace.run('interpolateWalls', this.ranges, this.starts, this.records, isLinked, isFirst);
  }

  /** Fills in the record that begins at the double `at`. */
  private describe(links: WallLinks, node: number, q: number, at: number, terms: WallTerms): void {
    const { lattice, records, words } = this;
    const back = opposite(q);
    const second = lattice.neighbour(node, back);
    const third = lattice.neighbour(second, back);
    const across = third < 0 ? links.numberOf(second, back) : -1;
    words[2 * at + BOUNCED] = lattice.address(node, back);
    words[2 * at + TOWARDS] = lattice.address(node, q);
    words[2 * at + AWAY] = lattice.address(second, back);
    words[2 * at + FAR_TOWARDS] = lattice.address(second, q);
    words[2 * at + FAR_AWAY] = third < 0 ? lattice.address(second, q) : lattice.address(third, back);
    words[2 * at + ACROSS] = across < 0 ? 0 : records.byteOffset + 8 * LINK_DOUBLES * across;

    const rule = ruleOf(links, node, q, second, third);
    const [own, opposed] = [links.crossingAt(node, q), third < 0 ? links.crossingAt(second, back) : undefined];
    const [push, oppositePush] = [own ? terms.push(own) : 0, opposed ? terms.push(opposed) : 0];
    // The kernel sees 2 G + 2 force + push at the node, and 2 G + 2 force − the opposite push at the second one.
    const [near, far] = [(rule.nearCollision * terms.oddTime) / 2, (rule.farCollision * terms.oddTime) / 2];
    records[at + NEAR] = rule.near;
    records[at + FAR] = rule.far;
    records[at + NEAR_COLLISION] = near;
    records[at + FAR_COLLISION] = far;
    records[at + BIAS] =
      (rule.push - near) * push +
      (rule.oppositePush + far) * oppositePush -
      2 * (near * terms.force(node, q) + far * terms.force(second, q));
    records[at + SHARE] = lattice.stencil.weights[q];
  }

  /** Scales the shares of a wall's links to a sum of 1. */
  private normaliseShares(first: number, end: number): void {
    let sum = 0;
    for (let link = first; link < end; link++) sum += this.records[LINK_DOUBLES * link + SHARE];
    for (let link = first; link < end; link++) this.records[LINK_DOUBLES * link + SHARE] /= sum;
  }
}
