import type { Field } from './case.js';

export const TIME_SCHEMES = ['bdf2', 'backward-euler'] as const;

/** Equal steps from t = 0 to `end`. */
export interface Schedule {
  end: number;
  steps: number;
  scheme: (typeof TIME_SCHEMES)[number];
  /** How many of the steps are reported. They are spread evenly. */
  saves: number;
}

export interface Evolution extends Schedule {
  /** The fluid's velocity, and the pressures of the bed and its matrix, at t = 0. Undefined is zero. */
  initial: { velocity?: Field[]; pressure?: Field; matrixPressure?: Field };
}
