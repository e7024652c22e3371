// Aggregation: a coarse node is a connected piece of a 2×2×2 block. Here [from, to) are planes of the fine level, and
// `from` is even, so that no aggregate is shared between two calls.
import { Level, NODE, entry, firstLink, firstNode, invertDiagonal, linkTarget, linkWeight, setEntry } from './level';
import { clear } from './vector';

function blockOf(level: Level, node: usize): usize {
  return (entry(level.position, node) >> 1) & 0x7fff7fff;
}

function rootOf(parent: usize, node: usize): usize {
  while (entry(parent, node) != node) node = entry(parent, node);
  return node;
}

/** Points each node to an earlier one of its aggregate, or to itself, and counts the aggregates of each coarse plane. */
export function findAggregates(from: i32, to: i32, level: Level, counts: usize): void {
  const parent = level.parent;
  for (let plane = from; plane < to; plane += 2) {
    const start = firstNode(level, plane);
    let count = 0;
    for (let i = start, end = firstNode(level, min(plane + 2, to)); i < end; i += NODE) {
      const block = blockOf(level, i);
      let root = i;
      setEntry(parent, i, i);
      count++;
      for (let link = firstLink(level, i), last = firstLink(level, i + NODE); link < last; link++) {
        const j = linkTarget(level, link);
        if (j - start >= i - start || blockOf(level, j) != block) continue;
        const other = rootOf(parent, j);
        if (other == root) continue;
        setEntry(parent, max(root, other), min(root, other));
        root = min(root, other);
        count--;
      }
    }
    store<i32>(counts + ((<usize>plane) << 1), count);
  }
}

/** Gives each node its coarse node, and chains the members of each: `head` of the coarse node, then `next`. */
export function numberAggregates(from: i32, to: i32, level: Level, coarse: Level, head: usize, next: usize): void {
  let fresh = firstNode(coarse, from >> 1);
  for (let i = firstNode(level, from), end = firstNode(level, to); i < end; i += NODE) {
    const earlier = entry(level.parent, i);
    const aggregate = earlier == i ? fresh : entry(level.parent, earlier);
    if (earlier == i) {
      setEntry(coarse.position, fresh, blockOf(level, i));
      setEntry(head, fresh, 0);
      fresh += NODE;
    }
    setEntry(level.parent, i, aggregate);
    setEntry(next, i, entry(head, aggregate));
    setEntry(head, aggregate, i);
  }
}

/** The place in `lists` that these planes may fill: they have no more coarse links than fine ones. */
function listOf(lists: usize, level: Level, from: i32): usize {
  return lists + (firstLink(level, firstNode(level, from)) << 2);
}

/** Lists the distinct neighbours of each aggregate, and leaves their number in the entry after its `linkStart`. */
export function collectLinks(
  from: i32,
  to: i32,
  level: Level,
  coarse: Level,
  head: usize,
  next: usize,
  lists: usize,
): void {
  let top = listOf(lists, level, from);
  for (let own = firstNode(coarse, from >> 1), end = firstNode(coarse, (to + 1) >> 1); own < end; own += NODE) {
    const row = top;
    for (let i = entry(head, own); i; i = entry(next, i)) {
      for (let link = firstLink(level, i), last = firstLink(level, i + NODE); link < last; link++) {
        const other = entry(level.parent, linkTarget(level, link));
        if (other == own || other == 0) continue;
        let slot = row;
        store<u32>(top, other);
        while (load<u32>(slot) != other) slot += 4;
        if (slot == top) top += 4;
      }
    }
    setEntry(coarse.linkStart, own + NODE, (top - row) >> 2);
  }
}

/** Moves the lists to their places, once `linkStart` is summed. */
export function packLinks(from: i32, to: i32, level: Level, coarse: Level, lists: usize): void {
  let source = listOf(lists, level, from);
  const end = firstLink(coarse, firstNode(coarse, (to + 1) >> 1));
  for (let link = firstLink(coarse, firstNode(coarse, from >> 1)); link < end; link++, source += 4) {
    store<u32>(coarse.links + (link << 2), load<u32>(source));
  }
}

function addTo(address: usize, values: v128): void {
  v128.store(address, f32x4.add(v128.load(address), values));
}

/** The Galerkin operator Pᵀ A P. All its sums are of positive terms, so a singular operator stays exactly singular. */
export function sumWeights(from: i32, to: i32, level: Level, coarse: Level): void {
  const first = firstNode(coarse, from >> 1);
  const end = firstNode(coarse, (to + 1) >> 1);
  clear(from >> 1, (to + 1) >> 1, coarse, coarse.leak);
  for (let link = firstLink(coarse, first), last = firstLink(coarse, end); link < last; link++) {
    v128.store(coarse.weights + (link << 4), f32x4.splat(0));
  }
  for (let i = firstNode(level, from), stop = firstNode(level, to); i < stop; i += NODE) {
    const own = entry(level.parent, i);
    addTo(coarse.leak + own, v128.load(level.leak + i));
    for (let link = firstLink(level, i), last = firstLink(level, i + NODE); link < last; link++) {
      const other = entry(level.parent, linkTarget(level, link));
      if (other == own || other == 0) continue;
      let slot = firstLink(coarse, own);
      while (linkTarget(coarse, slot) != other) slot++;
      addTo(coarse.weights + (slot << 4), inline.always(linkWeight(level, i, link)));
    }
  }
  for (let own = first; own < end; own += NODE) {
    let diagonal = v128.load(coarse.leak + own);
    for (let link = firstLink(coarse, own), last = firstLink(coarse, own + NODE); link < last; link++) {
      diagonal = f32x4.add(diagonal, linkWeight(coarse, own, link));
    }
    v128.store(coarse.inverse + own, invertDiagonal(diagonal));
  }
}
