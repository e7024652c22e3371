// A solid where a condition on x, y and z holds, such as sin(2πx) + sin(2πy) > 0.5.
import { apply, evaluator, isOperation, type Expression, type Operation } from '../../base/expression/expression.js';
import { FUNCTIONS, OPERATORS } from '../../base/expression/operations.js';
import { falsePosition } from '../../base/roots.js';
import type { Triple } from '../pore-image.js';
import { axesAcross, merged, triple, type Grain, type Span } from './grain.js';

const COMPARISONS = ['<', '<=', '>', '>='];
/** With conditions as their operands, these mean "and" or "or". */
const CONNECTIVES = ['*', 'min', '+', 'max'];
const UNSMOOTH = [...COMPARISONS, 'abs', 'sign', 'floor', 'mod', 'min', 'max', 'if'];

/** A line is sampled in this many steps. It is prime, so that a formula's own period is not met in step. */
const STEPS = 127;
const SEARCH_STEPS = 40;

function operationsIn(expression: Expression): Operation[] {
  return isOperation(expression) ? [expression, ...expression.operands.flatMap(operationsIn)] : [];
}

/** The comparisons that a condition joins. Undefined if the formula is no condition. */
export function comparisonsOf(expression: Expression): Operation[] | undefined {
  if (!isOperation(expression)) return undefined;
  if (COMPARISONS.includes(expression.operation)) return [expression];
  if (!CONNECTIVES.includes(expression.operation)) return undefined;
  const [first, second] = expression.operands.map(comparisonsOf);
  return first && second && [...first, ...second];
}

/** The difference of a comparison's sides, which is zero on its boundary. */
export const differenceOf = ({ operands }: Operation): Expression => apply('-', ...operands);

export function dependsOn(expression: Expression, axis: number): boolean {
  if (isOperation(expression)) return expression.operands.some((operand) => dependsOn(operand, axis));
  return typeof expression !== 'number' && expression.axis === axis;
}

/** Whether the condition is one comparison of smooth functions, or of the magnitude of one, as in |f| < 0.3. */
export function isSmooth(condition: Expression): boolean {
  if (!isOperation(condition) || !COMPARISONS.includes(condition.operation)) return false;
  const sides = condition.operands.map((side) =>
    isOperation(side) && side.operation === 'abs' ? side.operands[0] : side,
  );
  return !sides.flatMap(operationsIn).some(({ operation }) => UNSMOOTH.includes(operation));
}

/** A point at which f has the other sign than at the ends, by ternary search for the extremum between them. */
function excursion(f: (t: number) => number, from: number, to: number): number | undefined {
  const isNegative = f(from) < 0;
  for (let step = 0; step < SEARCH_STEPS; step++) {
    const [left, right] = [(2 * from + to) / 3, (from + 2 * to) / 3];
    const [atLeft, atRight] = [f(left), f(right)];
    if (atLeft < 0 !== isNegative) return left;
    if (atRight < 0 !== isNegative) return right;
    if (Math.abs(atLeft) < Math.abs(atRight)) to = right;
    else from = left;
  }
  return undefined;
}

/** Where f changes sign on a line and just beyond its ends. A dip between two samples is followed, to find thin walls. */
function signChanges(f: (t: number) => number, samples: Float64Array, step: number): number[] {
  const roots: number[] = [];
  for (let k = 0; k <= STEPS; k++) {
    const t = k * step;
    const before = samples[k];
    const here = samples[k + 1];
    const after = samples[k + 2];
    if (here < 0 !== after < 0) roots.push(falsePosition(f, t, (k + 1) * step));
    else if (here < 0 === before < 0) {
      const nearest = Math.abs(here);
      const isDip = nearest <= Math.abs(before) && nearest <= Math.abs(after);
      const mayReachZero = nearest < 2 * (Math.max(Math.abs(before), Math.abs(after)) - nearest);
      const inside = isDip && mayReachZero ? excursion(f, (k - 1) * step, (k + 1) * step) : undefined;
      if (inside !== undefined)
        roots.push(falsePosition(f, (k - 1) * step, inside), falsePosition(f, inside, (k + 1) * step));
    }
  }
  return roots;
}

/** Gives a formula's values on the line through a point, from one step before the cell. They last until the next call. */
type Sampler = (point: Triple) => Float64Array;

/** A part that depends on no other coordinate than `axis` is the same on every line, and is worked out once. */
function samplerOf(expression: Expression, axis: number, step: number): Sampler {
  const values = new Float64Array(STEPS + 3);
  const evaluate = evaluator(expression);
  if (!axesAcross(axis).some((other) => dependsOn(expression, other))) {
    values.forEach((_, k) => (values[k] = evaluate(triple(() => (k - 1) * step))));
    return () => values;
  }
  if (!isOperation(expression) || !dependsOn(expression, axis)) return (point) => values.fill(evaluate(point));
  const { operation } = expression;
  const operate = OPERATORS[operation] ?? FUNCTIONS[operation];
  const operands = expression.operands.map((operand) => samplerOf(operand, axis, step));
  return (point) => {
    const [a, b = a, c = a] = operands.map((sample) => sample(point));
    // The commonest operations have loops of their own, with no call.
    if (operation === '+') for (let k = 0; k < values.length; k++) values[k] = a[k] + b[k];
    else if (operation === '-') for (let k = 0; k < values.length; k++) values[k] = a[k] - b[k];
    else if (operation === '*') for (let k = 0; k < values.length; k++) values[k] = a[k] * b[k];
    else for (let k = 0; k < values.length; k++) values[k] = operate(a[k], b[k], c[k]);
    return values;
  };
}

/** The part of the cell in which the condition holds. It can change only where one of its comparisons does. */
export function formulaGrain(condition: Expression, size: Triple): Grain {
  const differences = operationsIn(condition)
    .filter(({ operation }) => COMPARISONS.includes(operation))
    .map(differenceOf);
  const samplers = size.map((length, axis) =>
    differences.map((difference) => samplerOf(difference, axis, length / STEPS)),
  );
  const holds = evaluator(condition);
  const evaluators = differences.map(evaluator);

  function spans(axis: number, point: Triple): Span[] {
    const length = size[axis];
    const place = Float64Array.from(point);
    const along = (evaluate: (place: Float64Array) => number) => (t: number) => {
      place[axis] = t;
      return evaluate(place);
    };
    const changes = samplers[axis].flatMap((sample, k) =>
      signChanges(along(evaluators[k]), sample(point), length / STEPS),
    );
    const stops = [0, ...changes.filter((t) => t > 0 && t < length).sort((a, b) => a - b), length];
    const stretches = stops.slice(1).map((to, k): Span => [stops[k], to]);
    // A stretch of rounding errors, where a wall only touches the line, is none.
    return merged(
      stretches.filter(([from, to]) => to - from > 1e-12 * length && along(holds)((from + to) / 2) > 0),
      0,
    );
  }
  return {
    center: triple((axis) => size[axis] / 2),
    low: [0, 0, 0],
    high: size,
    spans,
    holds: (point) => holds(point) > 0,
  };
}
