// Interval arithmetic (Moore, 1966): bounds on all the values that a formula takes over a box, however thin a part of
// the box takes them. The bounds may be too wide, and tighten as the box shrinks. Rounding is not accounted for.
import type { Expression } from './expression.js';
import { FUNCTIONS } from './operations.js';

export type Interval = readonly [low: number, high: number];

type Rule = (a: Interval, b: Interval, c: Interval) => Interval;

const ALL: Interval = [-Infinity, Infinity];

export const holdsZero = ([low, high]: Interval): boolean => low <= 0 && high >= 0;
export const hull = (values: readonly number[]): Interval => [Math.min(...values), Math.max(...values)];

export function magnitude([low, high]: Interval): Interval {
  return [Math.max(0, low, -high), Math.max(-low, high)];
}

/** The rule for a function that rises over its `domain`. */
function rising(of: (value: number) => number, [from, to] = ALL): (a: Interval) => Interval {
  const at = (value: number): number => of(Math.min(Math.max(value, from), to));
  return ([low, high]) => [at(low), at(high)];
}

function product(a: Interval, b: Interval): Interval {
  // An infinite bound is never reached, so its product with zero is zero.
  return hull([a[0] * b[0] || 0, a[0] * b[1] || 0, a[1] * b[0] || 0, a[1] * b[1] || 0]);
}

function reciprocal([low, high]: Interval): Interval {
  if (low < 0 && high > 0) return ALL;
  return [high === 0 ? -Infinity : 1 / high, low === 0 ? Infinity : 1 / low];
}

function power(base: Interval, exponent: Interval): Interval {
  const [n] = exponent;
  if (n === exponent[1] && Number.isInteger(n)) {
    if (n < 0) return reciprocal(power(base, [-n, -n]));
    return rising((value) => value ** n)(n % 2 === 0 ? magnitude(base) : base);
  }
  return hull(base.flatMap((value) => exponent.map((by) => Math.max(0, value) ** by)));
}

/** Whether an interval holds `phase` plus some whole number of periods. */
const reaches = ([low, high]: Interval, phase: number, period: number): boolean =>
  Math.ceil((low - phase) / period) * period + phase <= high;

/** The rule for a sine wave that is 1 at its `crest`. */
function wave(of: (value: number) => number, crest: number): Rule {
  return (a) => {
    const [low, high] = hull(a.map(of));
    return [reaches(a, crest + Math.PI, 2 * Math.PI) ? -1 : low, reaches(a, crest, 2 * Math.PI) ? 1 : high];
  };
}

const less: Rule = (a, b) => [Number(a[1] < b[0]), Number(a[0] < b[1])];
const notMore: Rule = (a, b) => [Number(a[1] <= b[0]), Number(a[0] <= b[1])];
const difference = (a: Interval, b: Interval): Interval => [a[0] - b[1], a[1] - b[0]];

const RISING = ['atan', 'sinh', 'tanh', 'exp', 'sign', 'floor'];

const RULES: Record<string, Rule> = {
  ...Object.fromEntries(RISING.map((name) => [name, rising((value) => FUNCTIONS[name](value, 0, 0))])),
  '+': (a, b) => [a[0] + b[0], a[1] + b[1]],
  '-': difference,
  '*': product,
  '/': (a, b) => product(a, reciprocal(b)),
  '^': power,
  '<': less,
  '<=': notMore,
  '>': (a, b, c) => less(b, a, c),
  '>=': (a, b, c) => notMore(b, a, c),
  sin: wave(Math.sin, Math.PI / 2),
  cos: wave(Math.cos, 0),
  tan: (a) => (reaches(a, Math.PI / 2, Math.PI) ? ALL : rising(Math.tan)(a)),
  asin: rising(Math.asin, [-1, 1]),
  acos: (a) => difference([Math.PI / 2, Math.PI / 2], rising(Math.asin, [-1, 1])(a)),
  atan2(y, x) {
    const holdsBranchCut = holdsZero(y) && x[0] <= 0;
    return holdsBranchCut ? [-Math.PI, Math.PI] : hull(y.flatMap((up) => x.map((along) => Math.atan2(up, along))));
  },
  cosh: (a) => rising(Math.cosh)(magnitude(a)),
  log: rising(Math.log, [0, Infinity]),
  log10: rising(Math.log10, [0, Infinity]),
  sqrt: rising(Math.sqrt, [0, Infinity]),
  abs: magnitude,
  min: (a, b) => [Math.min(a[0], b[0]), Math.min(a[1], b[1])],
  max: (a, b) => [Math.max(a[0], b[0]), Math.max(a[1], b[1])],
  mod(a, b) {
    const periods = rising(Math.floor)(product(a, reciprocal(b)));
    return periods[0] === periods[1] ? difference(a, product(b, periods)) : hull([0, ...b]);
  },
  if(condition, then, otherwise) {
    if (!holdsZero(condition)) return then;
    return condition[0] === condition[1] ? otherwise : hull([...then, ...otherwise]);
  },
};

/** Returns a function that bounds an expression over a box, which is an interval for each axis. */
export function enclosure(expression: Expression): (box: readonly Interval[]) => Interval {
  if (typeof expression === 'number') return () => [expression, expression];
  if ('axis' in expression) return (box) => box[expression.axis];
  const { operation, operands } = expression;
  const isSquare = operation === '*' && JSON.stringify(operands[0]) === JSON.stringify(operands[1]);
  if (isSquare) return enclosure({ operation: '^', operands: [operands[0], 2] });
  const rule = RULES[operation];
  const [a, b = () => ALL, c = () => ALL] = operands.map(enclosure);
  return (box) => {
    const bounds = rule(a(box), b(box), c(box));
    return bounds[0] <= bounds[1] ? bounds : ALL;
  };
}
