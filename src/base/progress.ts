/** One step of a long computation. */
export interface Progress {
  /** What is being computed, for a person to read. */
  stage: string;
  /** The estimated relative error so far, where there is one. */
  error?: number;
  /** Which of several like problems this is, counted from 1, and how many there are. */
  part?: [number, number];
  /** An estimate, for all parts together. */
  secondsLeft?: number;
  /** Set if `stage` is a whole sentence that should stay in view, such as the memory and time expected. */
  isNotice?: boolean;
}

export type ProgressListener = (progress: Progress) => void;

/** Returns a function that estimates the seconds left, from how many like steps are done since now. */
export function countdown(steps: number): (done: number) => number {
  const start = performance.now();
  return (done) => ((performance.now() - start) / 1000) * (steps / done - 1);
}
