// The flow problems of an image in turn: what they are expected to cost, how far they have come, and which are done.
import type { Progress, ProgressListener } from '../../../base/progress.js';
import { threadCount } from '../../../base/threads.js';
import type { FlowSupervisor } from '../flow/permeability.js';
import type { Flow, Run } from '../flow/run.js';
import type { StokesSystem } from '../flow/stokes.js';
import type { KeptFlows } from './kept-flows.js';

/** One flow in a rock takes this long for each pore voxel, on one core, to an error of 0.001. See `npm run bench`. */
const SECONDS_PER_PORE = 1.7e-6;
/** The speed grows as this power of the threads, since they share the memory's bandwidth. */
const THREAD_EXPONENT = 0.75;
/** The part of a flow's time that passes before its first step. */
const SETUP_FRACTION = 0.25;
/** In the time left, the expected speed weighs as much as this fraction of one flow does once it is measured. */
const PRIOR_WEIGHT = 0.1;

/** The time that flows through this many pore voxels, all counted together, are expected to take. */
export function expectedSeconds(pores: number, tolerance = 1e-3, threads?: number): number {
  const steps = Math.max(0.5, Math.log(tolerance) / Math.log(1e-3));
  return (SECONDS_PER_PORE * pores * steps) / threadCount(threads) ** THREAD_EXPONENT;
}

export class Schedule implements FlowSupervisor {
  /** The expected seconds of each flow. */
  private costs: number[] = [];
  private tolerance = 1;
  private kept?: KeptFlows;
  private finished = 0;
  /** When the flow in hand began to be set up. */
  private startedAt = 0;
  private isSolving = false;
  /** The expected and the true seconds of the flows that this process has solved. */
  private readonly measured = { expected: 0, seconds: 0 };

  constructor(private readonly listener?: ProgressListener) {}

  begin(costs: number[], tolerance: number, kept?: KeptFlows): void {
    Object.assign(this, { costs, tolerance, kept, startedAt: performance.now() });
  }

  /** Passes on the solver's progress, with the number of the flow and the time left. */
  readonly onProgress: ProgressListener = (progress) => {
    if (this.isSolving) return this.listener?.({ ...progress, ...this.outlook(progress.error) });
    // The boundary layers of an interface are no part of the schedule.
    this.startedAt = performance.now();
    this.listener?.(progress);
  };

  supervise(run: Run, system: StokesSystem, stage: string, solve: () => Flow): Flow {
    const number = this.finished;
    let flow = this.kept?.restore(number, system);
    if (flow) {
      run.iterations += flow.steps;
      this.listener?.({ stage: `The ${stage} is taken from a run that was stopped.`, isNotice: true });
    } else {
      const stepsBefore = run.iterations;
      this.isSolving = true;
      flow = { ...solve(), steps: run.iterations - stepsBefore };
      this.isSolving = false;
      this.measured.expected += this.costs[number];
      this.measured.seconds += (performance.now() - this.startedAt) / 1000;
      if (run.converged && number < this.costs.length - 1) this.kept?.keep(number, system, flow);
    }
    this.finished++;
    this.startedAt = performance.now();
    return flow;
  }

  end(): void {
    this.kept?.clear();
  }

  private outlook(error = 1): Pick<Progress, 'part' | 'secondsLeft'> {
    const { costs, finished, measured } = this;
    // The error falls by about the same factor in each step.
    const fraction = Math.max(0, Math.min(1, Math.log(error) / Math.log(this.tolerance) || 0));
    const done = (SETUP_FRACTION + (1 - SETUP_FRACTION) * fraction) * costs[finished];
    const prior = PRIOR_WEIGHT * costs[finished];
    const seconds = measured.seconds + (performance.now() - this.startedAt) / 1000;
    const slowness = (seconds + prior) / (measured.expected + done + prior);
    const left = costs.slice(finished).reduce((sum, cost) => sum + cost, 0) - done;
    return { part: [finished + 1, costs.length], secondsLeft: slowness * left };
  }
}
