// Streaming has already reflected the populations that meet a boundary. These loops amend them, after each sweep.

/** f ← sign f + value. The range counts entries of `slots`; `terms` holds a sign and a value for each. */
export function applySources(from: usize, to: usize, slots: usize, terms: usize): void {
  for (let i = from; i < to; i++) {
    const slot = load<u32>(slots + 4 * i);
    store<f64>(slot, load<f64>(terms + 16 * i) * load<f64>(slot) + load<f64>(terms + 16 * i, 8));
  }
}

/** A link c from a node x to a wall. The fields are in the order that `InterpolatedWalls` writes them. */
@unmanaged
class WallLink {
  /** Addresses: of the population that bounced; of those that move to and from the wall, one and two links back. */
  bounced: u32;
  towards: u32;
  away: u32;
  farTowards: u32;
  farAway: u32;
  /** In a gap of two nodes: the address of the link that meets the opposite wall. Otherwise 0. */
  across: u32;
  near: f64;
  far: f64;
  nearCollision: f64;
  farCollision: f64;
  bias: f64;
  share: f64;
  /** What the last sweep leaves to the next one: the term of f_c − f₋c at x before collision, less the last far term. */
  before: f64;
  /** f_c − f₋c at x − c before collision. */
  farBefore: f64;
  /** What the rule adds to the bounced population in this sweep. */
  change: f64;
}

const WALL_LINK: usize = 96;

function linkAt(links: usize, starts: usize, wall: usize): usize {
  return links + WALL_LINK * <usize>load<u32>(starts + 4 * wall);
}

/** Prepares the links of the range of walls for a sweep, from populations that have arrived. */
export function rememberWalls(from: usize, to: usize, starts: usize, links: usize): void {
  for (let at = linkAt(links, starts, from), end = linkAt(links, starts, to); at < end; at += WALL_LINK) {
    const link = changetype<WallLink>(at);
    link.before = link.nearCollision * (load<f64>(link.towards) - load<f64>(link.bounced));
    link.farBefore = load<f64>(link.farTowards) - load<f64>(link.away);
  }
}

/**
 * Amends each link's bounced population, and takes back its share of the mass that the links of its wall gain
 * together. The range counts walls, and `starts` holds the first link of each. After a sweep that is not linked, the
 * two populations of a link stand in each other's places.
 */
export function interpolateWalls(from: usize, to: usize, starts: usize, links: usize, linked: bool, first: bool): void {
  // The far collision's term is the mean of two sweeps, but for the first one after `rememberWalls`.
  const weight: f64 = first ? 2 : 1;
  for (let wall = from; wall < to; wall++) {
    const start = linkAt(links, starts, wall);
    const end = linkAt(links, starts, wall + 1);
    let gain: f64 = 0;
    for (let at = start; at < end; at += WALL_LINK) {
      const link = changetype<WallLink>(at);
      const bounced = load<f64>(link.bounced);
      const towards = load<f64>(linked ? link.towards : link.away);
      const away = load<f64>(linked ? link.away : link.towards);
      const farTowards = load<f64>(linked ? link.farTowards : link.farAway);
      const farAway = load<f64>(linked ? link.farAway : link.farTowards);
      const farTerm = 0.5 * link.farCollision * (towards - farAway - link.farBefore);
      const collisions = link.nearCollision * (bounced - away) - link.before + weight * farTerm;
      const change = link.near * (towards - away) + link.far * (farTowards - farAway) + collisions + link.bias;
      link.before = link.nearCollision * (towards - bounced) - farTerm;
      link.farBefore = farTowards - away;
      link.change = change;
      gain += change;
    }
    for (let at = start; at < end; at += WALL_LINK) {
      const link = changetype<WallLink>(at);
      const change = link.change - gain * link.share;
      store<f64>(link.bounced, load<f64>(link.bounced) + change);
      link.before -= link.nearCollision * change;
      if (link.across) changetype<WallLink>(<usize>link.across).farBefore += change;
    }
  }
}
