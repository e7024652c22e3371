/** One step of a long computation. */
export interface Progress {
  /** What is being computed, for a person to read. */
  stage: string;
  /** The estimated relative error so far, where there is one. */
  error?: number;
}

export type ProgressListener = (progress: Progress) => void;
