import { expect, test } from 'vitest';
import { evaluator } from '../../src/base/expression/expression.js';
import { parseExpression } from '../../src/base/expression/parse.js';

test.each([
  ['-x**2', -9],
  ['x + y^2', 7],
  ['2^3^2', 512],
  ['2^-1', 0.5],
  ['x - y - 1', 0],
  ['12 / x / y', 2],
  ['sin(π / 6) * 2e1', 10],
  ['if(x > y, .5, 1 / 0)', 0.5],
  ['mod(−1, x) + max(x, y) * (y <= 2)', 5],
])('%s at (3, 2) is %d', (text, value) => {
  expect(evaluator(parseExpression(text, 2))([3, 2])).toBeCloseTo(value, 12);
});

test.each([
  ['2x', 'an operator, such as *, is missing before "x"'],
  ['(x', 'missing at the end'],
  ['', 'a number or a name is missing'],
  ['z', '"z" is not known'],
  ['constructor(1)', '"constructor" is not known'],
  ['process.exit(1)', '"process" is not known'],
  ['min(1)', 'min takes 2 arguments, not 1'],
  ['0 < x < 1', 'do not chain'],
  ['1,5', 'before ","'],
  ['('.repeat(1900), 'brackets'],
])('%s is refused', (text, cause) => {
  expect(() => parseExpression(text, 2)).toThrow(cause);
});
