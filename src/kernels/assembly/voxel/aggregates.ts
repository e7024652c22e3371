// A coarse node is a connected piece of a block that is two nodes long on each axis whose bit is set in `axes`. No
// aggregate is shared between two slabs.
import { GRAPH_POSITION, OVERFLOW_LINK, OVERFLOW_START, WEIGHTS, graphRecord, loadWeights } from './graph';
import { Grid, gridWeight, linked, positionOf } from './grid';
import { Level, NODE, entry, firstNode, setEntry } from './level';

/** A link is strong for a node if it has this fraction of the weight of the node's strongest. */
const STRONG: f32 = 0.05;

/** x | y << 16 of the block that holds a node. */
export function blockOf(level: Level, node: usize, axes: i32): u32 {
  const position = level.isGrid
    ? <u32>positionOf(changetype<Grid>(level), node)
    : load<u32>(graphRecord(level, node), GRAPH_POSITION);
  return ((position & 0xffff) >> (axes & 1)) | ((position >> (16 + ((axes >> 1) & 1))) << 16);
}

/** Whether `other` is one of the nodes [start, end), and lies in the block of `node`. */
function sharesBlock(level: Level, node: usize, other: usize, start: usize, end: usize, axes: i32): bool {
  return other - start < end - start && blockOf(level, other, axes) == blockOf(level, node, axes);
}

// @inline
function rootOf(parent: usize, node: usize): usize {
  while (entry(parent, node) != node) node = entry(parent, node);
  return node;
}

/** Joins the sets of two nodes. Each node points to an earlier one of its set, or to itself. */
function join(parent: usize, node: usize, other: usize): void {
  const first = rootOf(parent, node);
  const second = rootOf(parent, other);
  setEntry(parent, max(first, second), min(first, second));
}

/** The address of a coarse node's overflowing link with this number, counted from 6. */
function overflowLink(level: Level, node: usize, link: i32): usize {
  const start = <usize>load<u32>(graphRecord(level, node), OVERFLOW_START);
  return start ? level.overflow + start + <usize>(link - 6) * OVERFLOW_LINK : 0;
}

/** The links of a node are numbered from 0. The first six may lead to node 0. */
function hasLink(level: Level, node: usize, link: i32): bool {
  if (link < 6) return true;
  return !level.isGrid && overflowLink(level, node, link) != 0 && load<u32>(overflowLink(level, node, link)) != 0;
}

function linkTarget(level: Level, node: usize, link: i32): usize {
  if (level.isGrid) return linked(changetype<Grid>(level), node, link);
  return load<u32>(link < 6 ? graphRecord(level, node) + (link << 2) : overflowLink(level, node, link));
}

/** The weight of a link in the first lane or the last. */
function linkWeight(level: Level, node: usize, link: i32, lane: i32): f32 {
  const weights = level.isGrid
    ? gridWeight(changetype<Grid>(level), node, linkTarget(level, node, link), link)
    : loadWeights(link < 6 ? graphRecord(level, node) + WEIGHTS + (link << 3) : overflowLink(level, node, link) + 4);
  return lane == 0 ? f32x4.extract_lane(weights, 0) : f32x4.extract_lane(weights, 3);
}

function joinLink(level: Level, node: usize, link: i32, start: usize, axes: i32): void {
  const other = linkTarget(level, node, link);
  if (sharesBlock(level, node, other, start, node, axes)) join(level.parent, node, other);
}

/** Joins all linked nodes of each block. The first three links of a node lead to earlier nodes. */
function joinLinked(level: Level, start: usize, end: usize, axes: i32): void {
  for (let i = start; i < end; i += NODE) {
    joinLink(level, i, 0, start, axes);
    joinLink(level, i, 1, start, axes);
    joinLink(level, i, 2, start, axes);
    for (let link = 6; hasLink(level, i, link); link++) joinLink(level, i, link, start, axes);
  }
}

/**
 * Joins the nodes of each block whose link is strong for both, so that no aggregate bridges two good conductors through
 * a poor one. A node that is left alone then follows its strongest link in the block, if that is strong for the node.
 * `least` has room for an f32 a node: the weight from which a link is strong, or its negative once the node is joined.
 */
function joinStronglyLinked(level: Level, start: usize, end: usize, axes: i32, lane: i32, least: usize): void {
  for (let i = start; i < end; i += NODE) {
    let strongest: f32 = 0;
    for (let link = 0; hasLink(level, i, link); link++) strongest = max(strongest, linkWeight(level, i, link, lane));
    store<f32>(least + (i >> 2), STRONG * strongest);
    for (let link = 0; hasLink(level, i, link); link++) {
      const other = linkTarget(level, i, link);
      if (!sharesBlock(level, i, other, start, i, axes)) continue;
      const others = abs(load<f32>(least + (other >> 2)));
      if (linkWeight(level, i, link, lane) < max(others, STRONG * strongest)) continue;
      join(level.parent, i, other);
      store<f32>(least + (i >> 2), -STRONG * strongest);
      store<f32>(least + (other >> 2), -others);
    }
  }
  for (let i = start; i < end; i += NODE) {
    if (load<i32>(least + (i >> 2)) < 0) continue;
    let weight = load<f32>(least + (i >> 2));
    let chosen = i;
    for (let link = 0; hasLink(level, i, link); link++) {
      const other = linkTarget(level, i, link);
      if (!sharesBlock(level, i, other, start, end, axes) || linkWeight(level, i, link, lane) < weight) continue;
      weight = linkWeight(level, i, link, lane);
      chosen = other;
    }
    join(level.parent, i, chosen);
  }
}

/**
 * Gives each node the offset of its aggregate within their coarse plane, and counts the aggregates of each such plane.
 * If `lane` is 0 or 3, the weights in that lane decide which nodes are joined, and `scratch` has room for an f32 a
 * node.
 */
export function findAggregates(level: Level, axes: i32, lane: i32, scratch: usize, counts: usize): void {
  const parent = level.parent;
  const thickness = axes & 4 ? 2 : 1;
  for (let plane = 0; plane < level.planes; plane += thickness, counts += 4) {
    const start = firstNode(level, plane);
    const end = firstNode(level, min(plane + thickness, level.planes));
    for (let i = start; i < end; i += NODE) setEntry(parent, i, i);
    if (lane < 0) joinLinked(level, start, end, axes);
    else joinStronglyLinked(level, start, end, axes, lane, scratch);
    let fresh: usize = 0;
    for (let i = start; i < end; i += NODE) {
      const earlier = entry(parent, i);
      setEntry(parent, i, select(fresh, entry(parent, earlier), earlier == i));
      fresh += <usize>(earlier == i) * NODE;
    }
    store<u32>(counts, fresh / NODE);
  }
}

/**
 * Turns the offsets of `findAggregates` into coarse nodes. `starts` has the coarse plane's first node for each plane.
 */
export function numberAggregates(level: Level, starts: usize): void {
  const parent = level.parent;
  setEntry(parent, 0, 0);
  for (let plane = -1; plane <= level.planes; plane++, starts += 4) {
    const start = <usize>load<u32>(starts);
    for (let i = firstNode(level, plane), end = firstNode(level, plane + 1); i < end; i += NODE) {
      setEntry(parent, i, entry(parent, i) + start);
    }
  }
}
