// What moving walls and inlets add to the populations that bounce off them: −6 w c·u.
import type { Aggregates } from './aggregates.js';
import { type Crossing, edgeAt, type Face, isOutlet, isWall, pointOf } from './crossings.js';
import type { Edge } from './grid.js';
import type { Lattice } from './lattice.js';
import { alongAxis } from './stencil.js';

/**
 * The weight in a mass balance of a link at a tangentially moving wall. It counts only if no fluid crosses any wall.
 */
const SLIDING_WEIGHT = 1e-6;

/** The mass that a link brings in, and the face that it counts for. None for what only moves along a wall. */
export interface Inflow {
  face: Face | undefined;
  amount: number;
}

/** One component of the velocity of a wall. */
function componentOn({ axis: across, sign, edge: { condition } }: Face, axis: number, point: number[]): number {
  if (condition.kind === 'velocity') return condition.velocity[axis](point);
  return condition.kind === 'flux' && axis === across ? sign * condition.flux(point) : 0;
}

export function wallVelocity(lattice: Lattice, link: Crossing): number[] {
  const wall = link.faces.find(({ edge }) => isWall(edge));
  const point = pointOf(lattice, link);
  return point.map((_, axis) => (wall ? componentOn(wall, axis, point) : 0));
}

/**
 * Each component of a wall's velocity comes from the face across it. Along a face, the two diagonals that meet at a
 * point take one value, so that what one takes the other gives.
 */
function inflowsOf(lattice: Lattice, link: Crossing): Inflow[] {
  const { node, q, faces } = link;
  const wall = faces.find(({ edge }) => isWall(edge));
  if (!wall) return [];
  const point = pointOf(lattice, link);
  const factor = -6 * lattice.stencil.weights[q];
  return lattice.stencil.directions[q].flatMap((step, axis) => {
    if (step === 0) return [];
    const face = faces.find((candidate) => candidate.axis === axis);
    let speed = componentOn(face && !isOutlet(face.edge) ? face : wall, axis, point);
    const next = face ? -1 : lattice.neighbour(node, alongAxis(axis, step));
    if (!face) {
      const edge = next < 0 ? undefined : edgeAt(lattice, next, wall.axis, wall.sign);
      speed = edge && isWall(edge) ? (speed + componentOn({ ...wall, edge }, axis, point)) / 2 : 0;
    }
    return speed === 0 ? [] : [{ face, amount: factor * step * speed }];
  });
}

/** Scales the inflows of each piece with a rate, so that exactly that enters through the voxels that are open. */
function meetRates({ grid, stencil }: Lattice, inflows: readonly Inflow[]): void {
  const area = grid.spacing ** (stencil.dimension - 1);
  const entering = new Map<Edge, number>();
  for (const { face, amount } of inflows) {
    if (face?.edge.rate) entering.set(face.edge, (entering.get(face.edge) ?? 0) + area * amount);
  }
  for (const inflow of inflows) {
    const edge = inflow.face?.edge;
    if (edge?.rate) inflow.amount *= edge.rate / (entering.get(edge) ?? edge.rate);
  }
}

/**
 * The inflows of the links that have any, in the user's unit of velocity. Those of a pore with no outlet are made to
 * balance exactly; `imbalance` is the largest fraction of what crosses its faces that did not.
 */
export function balancedInflows(
  lattice: Lattice,
  crossings: readonly Crossing[],
  aggregates: Aggregates,
): { inflows: Map<Crossing, Inflow[]>; imbalance: number } {
  const inflows = new Map<Crossing, Inflow[]>();
  const [net, crossing, gross] = [0, 1, 2].map(() => new Float64Array(aggregates.hasOutlet.length));
  const weightOf = ({ face, amount }: Inflow): number => Math.abs(amount) * (face ? 1 : SLIDING_WEIGHT);
  for (const link of crossings) {
    const own = link.kind === 'wall' ? inflowsOf(lattice, link) : [];
    if (own.length > 0) inflows.set(link, own);
  }
  meetRates(lattice, [...inflows.values()].flat());
  for (const [link, own] of inflows) {
    const pore = aggregates.poreOf(link.node);
    for (const inflow of aggregates.hasOutlet[pore] ? [] : own) {
      net[pore] += inflow.amount;
      crossing[pore] += inflow.face ? inflow.amount : 0;
      gross[pore] += weightOf(inflow);
    }
  }
  for (const [link, own] of inflows) {
    const pore = aggregates.poreOf(link.node);
    for (const inflow of own) inflow.amount -= (net[pore] / gross[pore] || 0) * weightOf(inflow);
  }
  return {
    inflows,
    imbalance: crossing.reduce((most, sum, pore) => Math.max(most, Math.abs(sum) / gross[pore] || 0), 0),
  };
}
