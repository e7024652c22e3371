import { FUNCTIONS, OPERATORS } from './operations.js';

/** A number, the coordinate along an axis, or an operator or function with its arguments. */
export type Expression = number | { axis: number } | { operation: string; operands: readonly Expression[] };

export type Operation = Extract<Expression, { operation: string }>;

export const isOperation = (expression: Expression): expression is Operation =>
  typeof expression === 'object' && 'operation' in expression;

const OPERATIONS = { ...OPERATORS, ...FUNCTIONS };

/** An operation on expressions; on numbers alone, its value. */
export function apply(operation: string, ...operands: Expression[]): Expression {
  if (!operands.every((operand) => typeof operand === 'number')) return { operation, operands };
  return OPERATIONS[operation](operands[0], operands[1], operands[2]);
}

/** The expression as a function of position. It is put together from closures: no text is ever run as code. */
export function evaluator(expression: Expression): (point: ArrayLike<number>) => number {
  if (typeof expression === 'number') return () => expression;
  if ('axis' in expression) return (point) => point[expression.axis];
  const operation = OPERATIONS[expression.operation];
  const [a, b, c] = expression.operands.map(evaluator);
  if (c) return (point) => operation(a(point), b(point), c(point));
  return b ? (point) => operation(a(point), b(point), 0) : (point) => operation(a(point), 0, 0);
}
