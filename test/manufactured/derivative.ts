import { apply, evaluator, type Expression } from '../../src/base/expression/expression.js';
import { parseExpression } from '../../src/base/expression/parse.js';

const plus = (a: Expression, b: Expression) => (a === 0 ? b : b === 0 ? a : apply('+', a, b));
const times = (a: Expression, b: Expression) => (a === 0 || b === 0 ? 0 : apply('*', a, b));
const over = (a: Expression, b: Expression) => apply('/', a, b);

/** The partial derivatives of each operation by its operands. */
const PARTIALS: Record<string, (a: Expression, b: Expression) => Expression[]> = {
  '+': () => [1, 1],
  '-': () => [1, -1],
  '*': (a, b) => [b, a],
  '/': (a, b) => [over(1, b), over(times(-1, a), times(b, b))],
  '^': (a, b) => [times(b, apply('^', a, plus(b, -1))), times(apply('log', a), apply('^', a, b))],
  sin: (a) => [apply('cos', a)],
  cos: (a) => [times(-1, apply('sin', a))],
  atan2: (a, b) => [b, times(-1, a)].map((part) => over(part, plus(times(a, a), times(b, b)))),
  sinh: (a) => [apply('cosh', a)],
  cosh: (a) => [apply('sinh', a)],
  exp: (a) => [apply('exp', a)],
  log: (a) => [over(1, a)],
  sqrt: (a) => [over(0.5, apply('sqrt', a))],
};

/** The chain rule, through the expression's tree. */
function derivative(expression: Expression, axis: number): Expression {
  if (typeof expression === 'number') return 0;
  if ('axis' in expression) return Number(expression.axis === axis);
  const { operation, operands } = expression;
  const partials = PARTIALS[operation](operands[0], operands[1]);
  return operands.reduce((sum, operand, k) => plus(sum, times(partials[k], derivative(operand, axis))), 0);
}

/** A function of position with its exact derivatives, of any order. */
export interface Smooth {
  (point: ArrayLike<number>): number;
  by(axis: number): Smooth;
}

export function smooth(formula: string | Expression): Smooth {
  const expression = typeof formula === 'string' ? parseExpression(formula, 2) : formula;
  const derivatives: Smooth[] = [];
  const by = (axis: number) => (derivatives[axis] ??= smooth(derivative(expression, axis)));
  return Object.assign(evaluator(expression), { by });
}
