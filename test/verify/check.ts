// A row of the verification: our value beside an expected one, and where that comes from.

/**
 * What an expected value is.
 * - `published`: a figure that a paper prints, as it is printed. Never a threshold of ours, nor a recomputed figure.
 * - `closed form`: the value of a formula or a series, or an order of convergence towards a manufactured solution.
 * - `independent`: the output of a program that shares no code with ours.
 * - `consistency`: another result of our own, a conservation law, or a threshold that we chose.
 */
export const KINDS = ['published', 'closed form', 'independent', 'consistency'] as const;
export type Kind = (typeof KINDS)[number];

export interface Check {
  kind: Kind;
  /** The paper, formula or program that gives the expected value. */
  source: string;
  quantity: string;
  expected: number;
  ours: number;
  /** The largest difference that passes: relative, or absolute where the expected value is zero. */
  tolerance: number;
  /** How the two must compare, if not as equals. */
  bound?: 'at most' | 'at least';
  /** A miss that is known and stands. Outside `range`, ours fails like any other value. */
  miss?: { reason: string; range: [number, number] };
}

/** Rows that cannot run here, and what they need. */
export interface Skipped {
  skipped: string;
  needs: string;
}

export type Row = Check | Skipped;

export interface VerifyOptions {
  /** The folder of public sample files. */
  samples?: string;
}

export type Suite = (options: VerifyOptions) => AsyncIterable<Row>;

/** The ways to compare. Each takes the quantity's name, our value, and then the expected one. */
export function checksOf(kind: Kind, source: string) {
  function near(quantity: string, ours: number, expected: number, tolerance = 0): Check {
    return { kind, source, quantity, expected, ours, tolerance };
  }
  function within(quantity: string, ours: number, expected: number, margin: number): Check {
    return near(quantity, ours, expected, Number((margin / (Math.abs(expected) || 1)).toPrecision(3)));
  }
  function withinFactor(quantity: string, ours: number, expected: number, factor: number): Check {
    const tolerance = ours / expected > 1 ? factor - 1 : 1 - 1 / factor;
    return near(`${quantity}, within a factor of ${factor}`, ours, expected, tolerance);
  }
  function atMost(quantity: string, ours: number, limit: number): Check {
    return { ...near(quantity, ours, limit), bound: 'at most' };
  }
  function atLeast(quantity: string, ours: number, limit: number): Check {
    return { ...near(quantity, ours, limit), bound: 'at least' };
  }
  return { near, within, withinFactor, atMost, atLeast };
}

/** The four kinds of row on the problems of one paper. */
export function checksOfPaper(paper: string) {
  return {
    published: checksOf('published', paper),
    closedForm: checksOf('closed form', `A problem of ${paper}`),
    independent: checksOf('independent', `${paper}, recomputed`),
    consistency: checksOf('consistency', `A problem of ${paper}`),
  };
}

export function knownMiss(check: Check, range: [number, number], reason: string): Check {
  return { ...check, miss: { reason, range } };
}

export const skipped = (rows: string, needs: string): Skipped => ({ skipped: rows, needs });
export const SAMPLES_FOLDER = 'the folder of samples';

export function passes({ expected, ours, tolerance, bound }: Check): boolean {
  if (!Number.isFinite(ours) || !Number.isFinite(expected)) return false;
  const slack = tolerance * (Math.abs(expected) || 1);
  if (bound === 'at most') return ours <= expected + slack;
  if (bound === 'at least') return ours >= expected - slack;
  return Math.abs(ours - expected) <= slack;
}

export function verdictOf(check: Check): 'pass' | 'miss' | 'fail' {
  if (passes(check)) return 'pass';
  const { ours, miss } = check;
  return miss && ours >= miss.range[0] && ours <= miss.range[1] ? 'miss' : 'fail';
}

export const fails = (check: Check): boolean => verdictOf(check) === 'fail';
