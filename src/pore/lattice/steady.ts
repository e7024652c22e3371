// The way to a steady flow. Sweeps soon smooth what varies within a few voxels, and take the square of the domain's
// width for the rest. So each cycle ends with a correction from a coarse model, and Anderson's method mixes the cycles.
import { ComputationError } from '../../base/errors.js';
import { Anderson } from '../../linalg/anderson.js';
import type { Aggregates } from './aggregates.js';
import type { Correction } from './coarse-model.js';
import { History, type HistoryPart } from './history.js';
import type { Stepper } from './stepper.js';

/** The error is taken as this many times what the last cycle changed, times the amplification seen. */
const SAFETY = 2;
/** No change smaller than this fraction of a flow can be told from rounding. */
const ROUNDING = 1e-10;
/** A flow that grows to this many times its first size is diverging. */
const RUNAWAY = 1e4;
/** If the error has not halved in so many cycles they become twice as long, and after so many doublings it ends. */
const PATIENCE = 12;
const MAX_DOUBLINGS = 5;
/** With inertia the coarse model follows the flow: after these many cycles, then ever less often. */
const FIRST_STRETCH = 3;

export interface Plan {
  /** Sweeps in a cycle; even. */
  sweeps: number;
  /** Runs `work` with a factored coarse correction. `flow` holds four moments for each aggregate. */
  withCorrection(flow: Float64Array, work: (correction: Correction) => void): void;
}

export interface Goal {
  /** The relative error that may remain, in the root mean square of the velocity and of the stress. */
  tolerance: number;
  maxSweeps?: number;
  /** Called after each cycle, while the populations hold its outcome. */
  onCycle?: (error: number) => void;
}

export class DivergenceError extends ComputationError {}

/** Adds four sums of squares: of the even and the odd part of the populations, and of their changes in the cycle. */
function addSquares({ workspace, pairRanges, populations, x, sums }: HistoryPart, squares: number[]): void {
  workspace.run('compareParts', pairRanges, populations, x, pairRanges[0][1], sums);
  sums.forEach((sum, k) => (squares[k % 4] += sum));
}

export class SteadyIteration {
  private readonly history: History;
  private readonly moments: Float64Array;
  private error = Infinity;
  private firstSize = 0;
  private doublings = 0;

  constructor(
    private readonly stepper: Stepper,
    private readonly aggregates: Aggregates,
    private readonly plan: Plan,
    private readonly goal: Goal,
  ) {
    this.moments = stepper.lattice.workspace.zeros(Float64Array, 4 * aggregates.count);
    this.history = new History(stepper.lattice);
  }

  /** Iterates from the lattice's populations, and returns the estimate of the relative error that remains. */
  run(): number {
    for (let cycles = this.stepper.drive.fluid.inertia ? FIRST_STRETCH : Infinity; !this.isOver; cycles *= 2) {
      this.moments.fill(0);
      this.sumMoments(1);
      this.plan.withCorrection(this.moments, (correction) => this.stretch(correction, cycles));
    }
    return this.error;
  }

  private get isOver(): boolean {
    const { tolerance, maxSweeps = Infinity } = this.goal;
    return this.error <= tolerance || this.doublings > MAX_DOUBLINGS || this.stepper.sweeps >= maxSweeps;
  }

  /** Cycles of one kind, which Anderson's method can mix. */
  private stretch(correction: Correction, cycles: number): void {
    const anderson = new Anderson();
    for (let cycle = 0, best = Infinity, bestCycle = 0; cycle < cycles && !this.isOver; cycle++) {
      this.cycle(correction);
      const squares = [0, 0, 0, 0];
      this.history.visit('read', (part) => {
        addSquares(part, squares);
        anderson.record(part);
      });
      const change = this.relativeChange(squares);
      this.history.visit('update', (part) => anderson.mix(part));
      anderson.finishStep();
      this.error = SAFETY * anderson.amplification * change;
      this.goal.onCycle?.(this.error);
      if (change < best / 2) [best, bestCycle] = [change, cycle];
      if (cycle - bestCycle < PATIENCE) continue;
      this.doublings = best < ROUNDING ? Infinity : this.doublings + 1;
      return;
    }
  }

  private cycle(correction: Correction): void {
    const { stepper, aggregates, moments } = this;
    const { workspace, record } = stepper.lattice;
    stepper.sides.follow((node, axis) => stepper.velocity(node, axis));
    // A lattice keeps momentum that alternates from node to node and from sweep to sweep. A mean of two has none.
    stepper.advance(1);
    this.history.visit('update', (part) => part.workspace.run('average', part.ranges, part.image, part.x));
    // At the low viscosity that inertia takes, sound rings on. It cancels in the gain over a long window.
    const sweeps = this.plan.sweeps * 2 ** this.doublings;
    const window = stepper.drive.fluid.inertia ? 2 * Math.ceil(sweeps / 4) : 2;
    stepper.advance(sweeps - window);
    moments.fill(0);
    this.sumMoments(-1 / window);
    stepper.advance(window);
    this.sumMoments(1 / window);
    correction.solve(moments);
    workspace.run('addEquilibria', aggregates.ranges, record, aggregates.of, moments);
  }

  private sumMoments(factor: number): void {
    const { workspace, record } = this.stepper.lattice;
    workspace.run('sumMoments', this.aggregates.ranges, record, this.aggregates.of, factor, this.moments);
  }

  /** The relative change of the populations in a cycle: that of their even or their odd part, whichever is larger. */
  private relativeChange(squares: number[]): number {
    const [even, odd, evenChange, oddChange] = squares.map(Math.sqrt);
    const size = Math.hypot(even, odd);
    this.firstSize ||= size;
    if (!(size <= RUNAWAY * this.firstSize && size < Infinity)) {
      const { lattice, sweeps } = this.stepper;
      throw new DivergenceError(`The flow on a ${lattice.grid.name} grew without bound, within ${sweeps} sweeps.`);
    }
    // One part may vanish: the odd one in a fluid at rest, the even one in a plug flow.
    const floor = 1e-6 * size;
    return Math.max(evenChange / (even + floor), oddChange / (odd + floor)) || 0;
  }
}
