// The conditions on the domain's boundary, as f ← sign f + value on the populations that streaming has reflected.
//   A given velocity: bounce-back, with −6 w c·u.
//   Slip: the flow continues as its mirror image.
//   A given pressure p: it continues as its mirror image turned round, with the pressure 2p − p(x): −f + 6 w p.
//   A given traction: anti-bounce-back, −f + 6 w (p − 3 ν c·∇u c).
// Both turn the sign of the equilibrium's terms in u², so with inertia they add those twice: w (9 (c·u)² − 3 u²).
import type { Range } from '../../base/team.js';
import { rangesOver } from '../../kernels/lattice.js';
import { dot, meanOf, total } from '../../linalg/vector.js';
import type { Aggregates } from './aggregates.js';
import { isOutlet, pointOf, edgeAt, isWall, type Crossing, type Face } from './crossings.js';
import { balancedInflows, type Inflow } from './inflows.js';
import type { Lattice } from './lattice.js';
import { opposite, alongAxis } from './stencil.js';
import type { Drive, Units } from './units.js';
import type { Fluid } from '../../model/case.js';

const LINKS_PER_RANGE = 8000;
/** A given pressure this near to the resting one drives no flow. */
const ROUNDING = 1e-14;

// A given traction t = Tn on a side. Anti-bounce-back fixes p − 3μ c·∇u c on each link c. On the normal link that is
// p − 3μ ∂ₙuₙ. A diagonal, which also steps by cₛ along the side, adds −3μ (∂ₛuₛ + cₛ (∂ₙuₛ + ∂ₛuₙ)). The traction and
// continuity give the derivatives across the side in terms of those along it, which the nodes beside it supply.

/** A component of the velocity at a node, in the user's units. */
type VelocityOf = (node: number, axis: number) => number;

/** A value on the side, extrapolated from a node and the one behind it. */
function onSide(lattice: Lattice, node: number, face: Face, valueAt: (node: number) => number): number {
  const inner = lattice.neighbour(node, alongAxis(face.axis, -face.sign));
  return inner < 0 ? valueAt(node) : 1.5 * valueAt(node) - 0.5 * valueAt(inner);
}

/** The derivative of a value on the side, between a node and the next one towards `step` along an axis, per voxel. */
function slope(
  lattice: Lattice,
  node: number,
  face: Face,
  { along, step }: { along: number; step: number },
  valueAt: (node: number) => number,
): number | undefined {
  const next = lattice.neighbour(node, alongAxis(along, step));
  if (next >= 0) return step * (onSide(lattice, next, face, valueAt) - onSide(lattice, node, face, valueAt));
  const edge = edgeAt(lattice, node, along, step);
  return edge && !isWall(edge) ? 0 : undefined;
}

/** p − 3μ c·∇u c on a link. With no `velocityOf`, the fluid is taken to rest. */
function tractionStress(
  lattice: Lattice,
  { node, q }: Crossing,
  face: Face,
  traction: number[],
  fluid: Fluid,
  velocityOf?: VelocityOf,
): number {
  const c = lattice.stencil.directions[q];
  const tangents = [...traction.keys()].toSpliced(face.axis, 1);
  /** μ times the derivative of a component along a tangent, where the link meets the side. */
  const viscous = (component: number, along: number): number => {
    if (!velocityOf) return 0;
    const valueAt = (at: number): number => velocityOf(at, component);
    const steps = c[along] === 0 ? [-1, 1] : [c[along]];
    const slopes = steps.flatMap((step) => slope(lattice, node, face, { along, step }, valueAt) ?? []);
    return (fluid.viscosity * total(slopes)) / (lattice.grid.spacing * (slopes.length || 1));
  };
  const isSymmetric = fluid.stress === 'symmetric';
  const stretches = tangents.map((along) => viscous(along, along));
  const stretch = -total(stretches); // μ ∂ₙuₙ = −μ Σ ∂ₛuₛ
  const pressure = (isSymmetric ? 2 : 1) * stretch - face.sign * traction[face.axis];
  const diagonal = tangents.findIndex((along) => c[along] !== 0);
  if (diagonal < 0) return pressure - 3 * stretch;
  const along = tangents[diagonal];
  const shear = traction[along] + (isSymmetric ? 0 : face.sign * viscous(face.axis, along));
  return pressure - 3 * (stretch + stretches[diagonal] + c[along] * shear);
}

/** 9 (c·u)² − 3 u², in the user's units: at the link's mirror image, or under a traction where it meets the side. */
function momentumFlux(lattice: Lattice, link: Crossing, velocityOf: VelocityOf): number {
  const { node, q } = link.image ?? link;
  const c = lattice.stencil.directions[q].slice(0, lattice.stencil.dimension);
  const fluxAt = (at: number): number => {
    const u = c.map((_, axis) => velocityOf(at, axis));
    return 9 * dot(c, u) ** 2 - 3 * dot(u, u);
  };
  if (link.image) return fluxAt(node);
  const [face] = link.faces;
  const along = c.findIndex((step, axis) => step !== 0 && axis !== face.axis);
  const beside = along < 0 ? -1 : lattice.neighbour(node, alongAxis(along, c[along]));
  return meanOf((beside < 0 ? [node] : [node, beside]).map((at) => onSide(lattice, at, face, fluxAt)));
}

export class Sides {
  private readonly links: Crossing[];
  private readonly slots: Uint32Array;
  private readonly terms: Float64Array;
  private readonly ranges: Range[];
  private readonly inflows: Map<Crossing, Inflow[]>;
  /** The fraction of the given inflow and outflow by which they were changed, so that they balance. */
  readonly imbalance: number;

  constructor(
    private readonly lattice: Lattice,
    crossings: readonly Crossing[],
    aggregates: Aggregates,
    private readonly drive: Drive,
    private readonly units: Units,
  ) {
    const { workspace } = lattice;
    ({ inflows: this.inflows, imbalance: this.imbalance } = balancedInflows(lattice, crossings, aggregates));
    this.links = crossings.filter((link) =>
      link.kind === 'wall' ? this.inflows.has(link) : link.faces.some(({ edge }) => isOutlet(edge)),
    );
    this.slots = workspace.copy(
      Uint32Array,
      this.links.map(({ node, q }) => lattice.address(node, opposite(q))),
    );
    this.terms = workspace.copy(
      Float64Array,
      this.links.flatMap((link) => (link.kind === 'wall' ? [1, this.push(link)] : [-1, this.press(link)])),
    );
    this.ranges = rangesOver(this.links.length, LINKS_PER_RANGE);
  }

  apply(): void {
    this.lattice.workspace.run('applySources', this.ranges, this.slots, this.terms);
  }

  /** −6 w c·u on a wall. */
  push(link: Crossing): number {
    return (this.inflows.get(link) ?? []).reduce((sum, { amount }) => sum + amount, 0) / this.units.velocity;
  }

  /** The part of an open side's condition that depends on the flow follows it from time to time, not at every sweep. */
  follow(velocityOf: VelocityOf): void {
    const { lattice, drive, units } = this;
    const { inertia } = drive.fluid;
    this.links.forEach((link, k) => {
      if (link.kind === 'wall' || (link.kind === 'mirror' && !inertia)) return;
      const convected = inertia ? momentumFlux(lattice, link, velocityOf) / units.velocity ** 2 : 0;
      this.terms[2 * k + 1] = this.press(link, velocityOf) + lattice.stencil.weights[link.q] * convected;
    });
  }

  /** The flux out through each boundary piece, in the user's units. */
  outflows(pieces: number): number[] {
    const { lattice, terms } = this;
    const area = lattice.grid.spacing ** (lattice.stencil.dimension - 1);
    const fluxes = new Array<number>(pieces).fill(0);
    this.links.forEach((link, k) => {
      const arrived = lattice.values[lattice.index(link.node, opposite(link.q))];
      const outlet = {
        face: link.faces.find(({ edge }) => isOutlet(edge)),
        amount: this.units.velocity * (2 * arrived - terms[2 * k + 1]),
      };
      for (const { face, amount } of this.inflows.get(link) ?? [outlet]) {
        if (face?.edge.piece !== undefined) fluxes[face.edge.piece] -= amount * area;
      }
    });
    return fluxes;
  }

  /** 6 w p at an outlet, with the viscous stress where a traction is given. */
  private press(link: Crossing, velocityOf?: VelocityOf): number {
    const { lattice, drive, units } = this;
    const point = pointOf(lattice, link);
    const resting = drive.restingPressure?.(point) ?? 0;
    const pressures = link.faces.flatMap((face) => {
      const { condition } = face.edge;
      if (condition.kind === 'pressure') return [condition.pressure(point)];
      if (condition.kind !== 'traction') return [];
      const traction = condition.traction.map((component) => component(point));
      return [tractionStress(lattice, link, face, traction, drive.fluid, velocityOf)];
    });
    const mean = total(pressures) / pressures.length;
    const excess = Math.abs(mean - resting) > ROUNDING * Math.abs(resting) ? mean - resting : 0;
    return (6 * lattice.stencil.weights[link.q] * excess) / units.pressure;
  }
}
