// A network of conductances that a jump in pressure drives. Both schemes of the upscaling lead to one.
import { KCycle } from '../../linalg/multigrid/k-cycle.js';
import type { WeightedGraph } from '../../linalg/multigrid/pairwise.js';
import { addMultiple, dot } from '../../linalg/vector.js';

/** The two end faces of a sealed grid are this one node, so that the grid closes on itself as a periodic one does. */
export const END_FACES = 0;
const MOST_STEPS = 400;
/** rᵀP⁻¹r, with the multigrid P, is taken to be at least the error of the energy over this. */
const ERROR_MARGIN = 4;
/** The multigrid's weights are in single precision. */
const LEAST_WEIGHT = 1e-36;
/** The spanning tree sorts links into classes, each of which spans a factor of 2 in conductance. */
const CLASSES = 256;

/** A link carries the flow conductance × (p[from] − p[to] + jump). One of conductance 0 is absent. */
export class Links {
  count: number;
  from: Int32Array;
  to: Int32Array;
  conductances: Float64Array;
  /** 1 + the axis along which the link leaves the grid, and so has a jump; or else 0. */
  exits: Uint8Array;

  /** The first `reserved` links are absent until they are set. */
  constructor(reserved: number) {
    const room = Math.ceil(1.05 * reserved) + 16;
    this.count = reserved;
    [this.from, this.to] = [new Int32Array(room), new Int32Array(room)];
    [this.conductances, this.exits] = [new Float64Array(room), new Uint8Array(room)];
  }

  /** Adds a conductance to a link. */
  add(link: number, from: number, to: number, conductance: number, exit: number): void {
    this.from[link] = from;
    this.to[link] = to;
    this.conductances[link] += conductance;
    this.exits[link] = exit;
  }

  /** The number of a new link, which is absent as yet. */
  append(): number {
    if (this.count === this.from.length) {
      const room = Math.ceil(1.3 * this.count);
      const grown = <Values extends Int32Array | Float64Array | Uint8Array>(old: Values, wider: Values): Values => {
        wider.set(old);
        return wider;
      };
      [this.from, this.to] = [grown(this.from, new Int32Array(room)), grown(this.to, new Int32Array(room))];
      this.conductances = grown(this.conductances, new Float64Array(room));
      this.exits = grown(this.exits, new Uint8Array(room));
    }
    return this.count++;
  }
}

/** The pressure falls by `jump` over the grid along `axis`. */
export interface Drive {
  axis: number;
  jump: number;
}

/** The links of node i are `links[starts[i]]` up to `links[starts[i + 1]]`. */
interface Incidence {
  starts: Int32Array;
  links: Int32Array;
}

function incidenceOf({ count, from, to, conductances }: Links, nodes: number): Incidence {
  const starts = new Int32Array(nodes + 2);
  const joins = (link: number): boolean => conductances[link] > 0 && from[link] !== to[link];
  for (let link = 0; link < count; link++) {
    if (!joins(link)) continue;
    starts[from[link] + 2]++;
    starts[to[link] + 2]++;
  }
  for (let node = 2; node < starts.length; node++) starts[node] += starts[node - 1];
  const links = new Int32Array(starts[nodes + 1]);
  for (let link = 0; link < count; link++) {
    if (!joins(link)) continue;
    links[starts[from[link] + 1]++] = link;
    links[starts[to[link] + 1]++] = link;
  }
  return { starts, links };
}

/** A spanning tree for each connected part. The pressure of a root is held fixed. */
interface Forest {
  /** The nodes, each after its parent. */
  order: Int32Array;
  /** The link from each node to its parent, or −1 for a root. */
  parentLinks: Int32Array;
}

/** Trees of nearly the greatest conductance (Prim, 1957). Links of one class are taken in turn, which keeps paths short. */
function spanningForest({ count, from, to, conductances }: Links, { starts, links }: Incidence, nodes: number): Forest {
  const [order, parentLinks, isReached] = [new Int32Array(nodes), new Int32Array(nodes), new Uint8Array(nodes)];
  const [firsts, lasts, nexts] = [new Int32Array(CLASSES).fill(-1), new Int32Array(CLASSES), new Int32Array(count)];
  const single = new Float32Array(1);
  const bits = new Uint32Array(single.buffer);
  let [reached, best] = [0, -1];

  function reach(node: number, parentLink: number): void {
    isReached[node] = 1;
    parentLinks[node] = parentLink;
    order[reached++] = node;
    for (let k = starts[node]; k < starts[node + 1]; k++) {
      const link = links[k];
      if (isReached[from[link] + to[link] - node]) continue;
      single[0] = conductances[link];
      const exponent = bits[0] >>> 23;
      if (firsts[exponent] < 0) firsts[exponent] = link;
      else nexts[lasts[exponent]] = link;
      lasts[exponent] = link;
      nexts[link] = -1;
      best = Math.max(best, exponent);
    }
  }

  for (let root = 0; root < nodes; root++) {
    if (!isReached[root]) reach(root, -1);
    while (best >= 0) {
      const link = firsts[best];
      if (link < 0) {
        best--;
        continue;
      }
      firsts[best] = nexts[link];
      const node = isReached[from[link]] ? to[link] : from[link];
      if (!isReached[node]) reach(node, link);
    }
  }
  return { order, parentLinks };
}

/** The operator on the nodes that are no roots. A link to a root is a leak. */
function graphOf({ from, to, conductances }: Links, incidence: Incidence, { parentLinks }: Forest): WeightedGraph {
  const [nodes, room] = [parentLinks.length, incidence.links.length];
  const [starts, neighbours] = [new Int32Array(nodes + 1), new Int32Array(room)];
  const [weights, leaks] = [new Float32Array(room), new Float32Array(nodes)];
  let filled = 0;
  for (let node = 0; node < nodes; node++) {
    for (let k = incidence.starts[node]; parentLinks[node] >= 0 && k < incidence.starts[node + 1]; k++) {
      const link = incidence.links[k];
      const other = from[link] + to[link] - node;
      const weight = Math.max(LEAST_WEIGHT, conductances[link]);
      if (parentLinks[other] < 0) {
        leaks[node] += weight;
      } else {
        neighbours[filled] = other;
        weights[filled++] = weight;
      }
    }
    starts[node + 1] = filled;
  }
  return { starts, neighbours, weights, leaks };
}

export class DrivenNetwork {
  /** The steps of all solves so far. */
  steps = 0;
  private readonly forest: Forest;
  private readonly multigrid: KCycle;

  constructor(
    private readonly links: Links,
    private readonly nodes: number,
  ) {
    const incidence = incidenceOf(links, nodes);
    this.forest = spanningForest(links, incidence, nodes);
    this.multigrid = new KCycle(graphOf(links, incidence, this.forest));
  }

  /**
   * Improves the pressures by flexible conjugate gradients (Notay, 2000), until their dissipation has about this relative
   * error. With `forFlows`, it goes on until `conservedFlows` would be as good.
   */
  solve(pressures: Float64Array, drive: Drive, tolerance: number, forFlows = false): void {
    const [residual, preconditioned, direction, image] = [0, 1, 2, 3].map(() => new Float64Array(this.nodes));
    let curvature = Infinity;
    for (let step = 0; step < MOST_STEPS; step++, this.steps++) {
      const allowed = tolerance * this.findInflows(pressures, drive, residual);
      this.multigrid.apply(residual, preconditioned);
      const isClose = ERROR_MARGIN * Math.abs(dot(residual, preconditioned)) <= allowed;
      if (isClose && (!forFlows || this.drain(residual.slice()) <= allowed)) return;
      const overlap = dot(preconditioned, image) / curvature;
      for (let node = 0; node < direction.length; node++)
        direction[node] = preconditioned[node] + overlap * direction[node];
      // The image is −A times the direction.
      curvature = this.findInflows(direction, { axis: 0, jump: 0 }, image);
      if (!(curvature > 0)) return;
      addMultiple(pressures, dot(direction, residual) / curvature, direction);
    }
  }

  /** The flow in each link. It conserves mass at every node, however far the pressures are from the solution. */
  conservedFlows(pressures: Float64Array, drive: Drive): Float64Array {
    const [flows, inflows] = [new Float64Array(this.links.count), new Float64Array(this.nodes)];
    this.findInflows(pressures, drive, inflows, flows);
    this.drain(inflows, flows);
    return flows;
  }

  /** Sets the net flow into each node, and returns the dissipation. */
  private findInflows(
    pressures: Float64Array,
    { axis, jump }: Drive,
    inflows: Float64Array,
    flows?: Float64Array,
  ): number {
    const { count, from, to, conductances, exits } = this.links;
    inflows.fill(0);
    let dissipation = 0;
    for (let link = 0; link < count; link++) {
      const drop = pressures[from[link]] - pressures[to[link]] + (exits[link] === axis + 1 ? jump : 0);
      const flow = conductances[link] * drop;
      inflows[from[link]] -= flow;
      inflows[to[link]] += flow;
      dissipation += flow * drop;
      if (flows) flows[link] = flow;
    }
    return dissipation;
  }

  /** Carries each node's excess along its tree to the root, adding it to `flows`. Returns the dissipation of that flow. */
  private drain(excess: Float64Array, flows?: Float64Array): number {
    const { from, to, conductances } = this.links;
    const { order, parentLinks } = this.forest;
    let dissipation = 0;
    for (let k = order.length - 1; k >= 0; k--) {
      const node = order[k];
      const link = parentLinks[node];
      if (link < 0) continue;
      excess[from[link] + to[link] - node] += excess[node];
      dissipation += excess[node] ** 2 / conductances[link];
      if (flows) flows[link] += from[link] === node ? excess[node] : -excess[node];
    }
    return dissipation;
  }
}
