// Sweeps come in twos. The first collides within each node, and leaves every outgoing population in the slot of the
// opposite direction. The second is `linked`: it streams, collides and streams again. Ranges count pairs of nodes.
import { Collision } from './collision';
import { collideD2Q9 } from './d2q9';
import { collideD3Q19 } from './d3q19';
import { Populations } from './populations';

function loop(
  directions: usize,
  linked: bool,
  inertial: bool,
  from: usize,
  to: usize,
  populations: Populations,
  trt: Collision,
  forces: usize,
  forceStep: usize,
): void {
  let pair = populations.values + 16 * from;
  let links = linked ? populations.links + from * 8 * (directions - 1) : populations.stride;
  let force = forces + from * forceStep;
  for (const end = pair + 16 * (to - from); pair < end; pair += 16) {
    if (directions == 9) inline.always(collideD2Q9(linked, inertial, pair, links, trt, force));
    else inline.always(collideD3Q19(linked, inertial, pair, links, trt, force));
    if (linked) links += 8 * (directions - 1);
    force += forceStep;
  }
}

/** Each call has constant flags, and so becomes a loop with no branch. */
function specialise(
  directions: usize,
  linked: bool,
  inertial: bool,
  from: usize,
  to: usize,
  populations: Populations,
  trt: Collision,
  forces: usize,
  forceStep: usize,
): void {
  if (linked && inertial) inline.always(loop(directions, true, true, from, to, populations, trt, forces, forceStep));
  else if (linked) inline.always(loop(directions, true, false, from, to, populations, trt, forces, forceStep));
  else if (inertial) inline.always(loop(directions, false, true, from, to, populations, trt, forces, forceStep));
  else inline.always(loop(directions, false, false, from, to, populations, trt, forces, forceStep));
}

/** `forces` holds a vector for each axis; that of the next pair lies `forceStep` bytes on, which may be zero. */
export function sweep(
  from: usize,
  to: usize,
  populations: Populations,
  trt: Collision,
  forces: usize,
  forceStep: usize,
  linked: bool,
  inertial: bool,
): void {
  if (populations.directions == 9)
    inline.always(specialise(9, linked, inertial, from, to, populations, trt, forces, forceStep));
  else inline.always(specialise(19, linked, inertial, from, to, populations, trt, forces, forceStep));
}

/** Streams without colliding, in place of a linked sweep: the two ends of each link change places. */
export function stream(from: usize, to: usize, populations: Populations): void {
  const directions = populations.directions;
  const stride = populations.stride;
  let link = populations.links + 8 * (directions - 1) * from;
  for (let pair = from; pair < to; pair++) {
    const first = populations.values + 16 * pair + stride;
    for (let slot: usize = 0; slot < 2 * (directions - 1); slot++, link += 4) {
      const own = first + stride * (slot >> 1) + 8 * (slot & 1);
      const other = <usize>load<u32>(link);
      if (other <= own) continue;
      const value = load<f64>(own);
      store<f64>(own, load<f64>(other));
      store<f64>(other, value);
    }
  }
}
