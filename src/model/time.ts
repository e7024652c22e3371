export const TIME_SCHEMES = ['bdf2', 'backward-euler'] as const;

/** Equal steps from t = 0 to `end`. */
export interface Schedule {
  end: number;
  steps: number;
  scheme: (typeof TIME_SCHEMES)[number];
  /** How many of the steps are reported. They are spread evenly. */
  saves: number;
}
