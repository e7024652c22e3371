/** One published or independent value, beside ours. */
export interface Check {
  /** The paper or method that gives the value. */
  source: string;
  quantity: string;
  published: number;
  ours: number;
  /** The largest difference that passes: relative, or absolute where the published value is zero. */
  tolerance: number;
  /** How the two must compare, if not as equals. */
  bound?: 'at most' | 'at least';
  /** Why a miss is known and stands, in a few words. The row then shows it, and the run does not fail. */
  known?: string;
}

export interface VerifyOptions {
  /** The folder of public sample files; suites that need it are skipped without it. */
  samples?: string;
}

export type Suite = (options: VerifyOptions) => AsyncIterable<Check>;

export function passes({ published, ours, tolerance, bound }: Check): boolean {
  const slack = tolerance * (Math.abs(published) || 1);
  if (bound) return bound === 'at most' ? ours <= published + slack : ours >= published - slack;
  return Math.abs(ours - published) <= slack;
}
