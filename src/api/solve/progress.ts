// Puts the steps of a solve in their place: "estimating the error, 48000 unknowns, time step (12 of 80), about 9 s left".
import type { Progress, ProgressListener } from '../../base/progress.js';

export class SolveProgress {
  private task = 'solving the flow';
  private size?: string;
  /** The last time step, within which a nonlinear iteration may be running. */
  private timeStep?: Progress;

  constructor(private readonly listener?: ProgressListener) {}

  /** Names the work to which the coming steps belong. */
  begin(task: string): void {
    [this.task, this.size, this.timeStep] = [task, undefined, undefined];
    this.listener?.({ stage: task });
  }

  /** A step that counts its parts is one in time, one with an error is nonlinear, and any other starts a solve. */
  readonly onStep: ProgressListener = (step) => {
    const startsSolve = !step.part && step.error === undefined;
    if (startsSolve) [this.size, this.timeStep] = [step.stage, undefined];
    if (step.part) this.timeStep = step;
    const shown = startsSolve ? undefined : (this.timeStep ?? step);
    this.listener?.({ ...shown, stage: [this.task, this.size, shown?.stage].filter(Boolean).join(', ') });
  };
}
