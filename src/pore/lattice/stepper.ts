import { rangesOver } from '../../kernels/lattice.js';
import type { Aggregates } from './aggregates.js';
import type { Crossing } from './crossings.js';
import type { Lattice } from './lattice.js';
import { Sides } from './sides.js';
import { type Drive, dragOnLattice, MAGIC, type Units } from './units.js';
import { InterpolatedWalls } from './walls.js';

/** The moments pass through the workspace in pieces of this size, since it may be nearly full. */
const NODES_PER_PASS = 65_536;

/** Advances the populations of a lattice in time. Between its calls they have arrived, and are yet to collide. */
export class Stepper {
  sweeps = 0;
  readonly sides: Sides;
  private readonly walls: InterpolatedWalls;
  private readonly rates: Float64Array;
  /** For each pair of nodes a vector an axis; or one such entry, if the force is uniform. */
  private readonly forces: Float64Array;
  private readonly forceStep: number;
  /** With a drag −σu the velocity is u = a (j + F/2), where a = 1/(1 + σ/2). This is a, and `forces` holds a F. */
  private readonly dragFactor: number;

  constructor(
    readonly lattice: Lattice,
    crossings: readonly Crossing[],
    aggregates: Aggregates,
    readonly drive: Drive,
    readonly units: Units,
  ) {
    const { workspace, stencil, grid, voxels, nodes } = lattice;
    this.sides = new Sides(lattice, crossings, aggregates, drive, units);
    const oddTime = MAGIC / (3 * units.viscosity);
    const [omegaEven, omegaOdd] = [3 * units.viscosity, oddTime].map((time) => 1 / (time + 0.5));
    const drag = dragOnLattice(drive, units);
    const dragFactor = (this.dragFactor = 1 / (1 + drag / 2));
    const rates = [(1 - omegaEven) / 2, (1 - omegaOdd) / 2, omegaEven, omegaOdd - dragFactor * drag, dragFactor];
    this.rates = workspace.copy(
      Float64Array,
      rates.flatMap((rate) => [rate, rate]),
    );

    const { force = [] } = drive;
    const isUniform = force.every(({ constant }) => constant !== undefined);
    this.forceStep = isUniform ? 0 : 2 * stencil.dimension;
    this.forces = workspace.zeros(Float64Array, stencil.dimension * (isUniform ? 2 : nodes + 1));
    for (let node = 0; node < (isUniform ? 2 : nodes); node++) {
      const point = grid.pointOf(voxels[isUniform ? 0 : node]);
      force.forEach(
        (component, axis) => (this.forces[this.forceIndex(node, axis)] = (dragFactor * component(point)) / units.force),
      );
    }

    this.walls = new InterpolatedWalls(lattice, crossings, {
      oddTime,
      push: (link) => this.sides.push(link),
      // The drag is left out: it vanishes at a resting wall, so its part in the rule is of third order.
      force: (node, q) => {
        let along = 0;
        for (let axis = 0; axis < force.length; axis++)
          along += stencil.directions[q][axis] * this.halfForce(node, axis);
        return (6 * stencil.weights[q] * along) / dragFactor;
      },
    });
  }

  /** An odd number of sweeps costs one pass more. */
  advance(sweeps: number): void {
    const { workspace, pairRanges, record } = this.lattice;
    this.walls.prepare();
    for (let sweep = 0; sweep < sweeps; sweep++) {
      const isLinked = sweep % 2 === 1;
      workspace.run(
        'sweep',
        pairRanges,
        record,
        this.rates,
        this.forces,
        8 * this.forceStep,
        isLinked,
        this.drive.fluid.inertia,
      );
      this.sides.apply();
      this.walls.apply(isLinked, sweep === 0);
    }
    if (sweeps % 2 === 1) workspace.run('stream', pairRanges, record);
    this.sweeps += sweeps;
  }

  /** For each node the pressure and three components of the velocity, in the user's units. */
  moments(): Float64Array {
    const { workspace, nodes, record, stencil } = this.lattice;
    const { pressure, velocity } = this.units;
    const moments = new Float64Array(4 * nodes);
    for (const [from, to] of rangesOver(nodes, NODES_PER_PASS)) {
      workspace.scope(() => {
        const part = workspace.zeros(Float64Array, 4 * (to - from));
        workspace.run('sumMoments', [[from, to]], record, 0, velocity * this.dragFactor, part);
        moments.set(part, 4 * from);
      });
    }
    for (let node = 0; node < nodes; node++) {
      moments[4 * node] *= pressure / (3 * velocity * this.dragFactor); // p = ρ/3
      for (let axis = 0; axis < stencil.dimension; axis++)
        moments[4 * node + 1 + axis] += velocity * this.halfForce(node, axis);
    }
    return moments;
  }

  /** One component at one node, in the user's units. */
  velocity(node: number, axis: number): number {
    const { lattice } = this;
    const { directions } = lattice.stencil;
    let sum = 0;
    for (let q = 1; q < directions.length; q++) sum += directions[q][axis] * lattice.values[lattice.index(node, q)];
    return (this.dragFactor * sum + this.halfForce(node, axis)) * this.units.velocity;
  }

  /** F/2, by which the velocity of a node exceeds its momentum. */
  private halfForce(node: number, axis: number): number {
    return this.forces[this.forceIndex(node, axis)] / 2;
  }

  private forceIndex(node: number, axis: number): number {
    return (node >> 1) * this.forceStep + 2 * axis + (node & 1);
  }
}
