// Aggregation by pairs along the strongest links (Notay, 2010). It needs no grid, and takes any weights.

/** (A x)ᵢ = leakᵢ xᵢ + Σ wᵢⱼ (xᵢ − xⱼ). The links of node i are those from `starts[i]` up to `starts[i + 1]`. */
export interface WeightedGraph {
  starts: Int32Array;
  neighbours: Int32Array;
  weights: Float32Array;
  leaks: Float32Array;
  /** (wᵢⱼ + wⱼᵢ)/2, if the weights are not symmetric. */
  strengths?: Float32Array;
}

/** A node pairs only along a link that has this fraction of the strength of its strongest. */
const STRONG = 0.25;

/** y ← A x. Differences keep their digits where x is large and smooth. */
export function applyGraph(
  { starts, neighbours, weights, leaks }: WeightedGraph,
  x: Float64Array,
  y: Float64Array,
): void {
  for (let i = 0, k = 0; i < leaks.length; i++) {
    const own = x[i];
    let sum = leaks[i] * own;
    for (const end = starts[i + 1]; k < end; k++) sum += weights[k] * (own - x[neighbours[k]]);
    y[i] = sum;
  }
}

/** The aggregate of each node, or −1 for one with no links. A node that finds no partner follows its strongest link. */
function findPairs(graph: WeightedGraph): { parents: Int32Array; count: number } {
  const { starts, neighbours, strengths = graph.weights } = graph;
  const parents = new Int32Array(graph.leaks.length).fill(-1);
  let count = 0;
  for (let i = 0; i < parents.length; i++) {
    if (parents[i] >= 0) continue;
    let strongest = 0;
    let strongestFree = 0;
    let leader = -1;
    let partner = -1;
    for (let k = starts[i]; k < starts[i + 1]; k++) {
      const other = neighbours[k];
      if (other === i) continue;
      if (strengths[k] > strongest) {
        strongest = strengths[k];
        leader = other;
      }
      if (strengths[k] > strongestFree && parents[other] === -1) {
        strongestFree = strengths[k];
        partner = other;
      }
    }
    if (partner >= 0 && strongestFree >= STRONG * strongest) parents[i] = parents[partner] = count++;
    else if (leader >= 0) parents[i] = parents[leader];
  }
  return { parents, count };
}

/**
 * The Galerkin operator of the aggregates. All its sums are of positive terms, so a singular operator stays singular.
 */
function joinNodes(fine: WeightedGraph, parents: Int32Array, count: number): WeightedGraph {
  const firstMember = new Int32Array(count).fill(-1);
  const nextMember = new Int32Array(parents.length);
  for (let i = parents.length - 1; i >= 0; i--) {
    if (parents[i] < 0) continue;
    nextMember[i] = firstMember[parents[i]];
    firstMember[parents[i]] = i;
  }
  const room = fine.starts[parents.length];
  const [starts, neighbours, leaks] = [new Int32Array(count + 1), new Int32Array(room), new Float32Array(count)];
  const weights = new Float32Array(room);
  const strengths = fine.strengths && new Float32Array(room);
  const linkTo = new Int32Array(count).fill(-1);
  let links = 0;
  for (let own = 0; own < count; own++) {
    for (let i = firstMember[own]; i >= 0; i = nextMember[i]) {
      leaks[own] += fine.leaks[i];
      for (let k = fine.starts[i]; k < fine.starts[i + 1]; k++) {
        const other = parents[fine.neighbours[k]];
        if (other === own || other < 0) continue;
        if (linkTo[other] < starts[own]) neighbours[(linkTo[other] = links++)] = other;
        weights[linkTo[other]] += fine.weights[k];
        if (strengths && fine.strengths) strengths[linkTo[other]] += fine.strengths[k];
      }
    }
    starts[own + 1] = links;
  }
  return {
    starts,
    leaks,
    neighbours: neighbours.slice(0, links),
    weights: weights.slice(0, links),
    strengths: strengths?.slice(0, links),
  };
}

/** Pairs of pairs: a graph with at most a quarter of the nodes, and the node of it that holds each given one, or −1. */
export function coarsenGraph(fine: WeightedGraph): { graph: WeightedGraph; parents: Int32Array } {
  const first = findPairs(fine);
  const pairs = joinNodes(fine, first.parents, first.count);
  const second = findPairs(pairs);
  // A pair with no links still needs its correction, if it leaks.
  second.parents.forEach((parent, pair) => {
    if (parent < 0 && pairs.leaks[pair] > 0) second.parents[pair] = second.count++;
  });
  const parents = first.parents.map((pair) => (pair < 0 ? -1 : second.parents[pair]));
  return { graph: joinNodes(pairs, second.parents, second.count), parents };
}
