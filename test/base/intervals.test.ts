import { expect, test } from 'vitest';
import { evaluator } from '../../src/base/expression/expression.js';
import { enclosure } from '../../src/base/expression/interval.js';
import { FUNCTIONS, OPERATORS } from '../../src/base/expression/operations.js';
import { parseExpression } from '../../src/base/expression/parse.js';
import { layersAlong, stepsAlong, transitionsOf } from '../../src/base/expression/transitions.js';
import { randomStream } from '../random.js';

const FORMULAS = [
  ...Object.keys(OPERATORS).map((operator) => `x ${operator} y`),
  ...Object.entries(FUNCTIONS).map(([name, { length }]) => `${name}(${['x', 'y', 'x - y'].slice(0, length)})`),
  ...['x^2', 'x^3', 'x^-2', 'x^-1', 'x^0.5', 'x * x', 'if(x < 0.3, y, -y)'],
];

test.each(FORMULAS)('the bounds of %s hold all its values, and close in on them', (text) => {
  const expression = parseExpression(text, 2);
  const [valueAt, boundsOver, random] = [evaluator(expression), enclosure(expression), randomStream(5)];
  const outside = [];
  for (let trial = 0; trial < 200; trial++) {
    const point = [0, 1].map(() => 8 * (random() - 0.5) * random());
    const value = valueAt(point);
    if (!Number.isFinite(value)) continue;
    const [low, high] = boundsOver(point.map((place) => [place - 3 * random() ** 3, place + 3 * random() ** 3]));
    const [from, to] = boundsOver(point.map((place) => [place - 1e-12, place + 1e-12]));
    if (!(low <= value && value <= high && to - from < 1e-6 * (1 + Math.abs(value)))) outside.push(point);
  }
  expect(outside).toEqual([]);
});

/** The places of a formula's steps between 0 and 1, each after its direction. */
function stepsOf(text: string) {
  return transitionsOf(parseExpression(text, 2), 2).flatMap((one) => {
    if (!('operand' in one)) return [];
    return one.direction
      ? stepsAlong(one.operand, one.direction, [0.01, 0.99]).map((at) => [...one.direction, at])
      : ['curved'];
  });
}

test.each([
  [
    'if(abs(y - 0.3) < 1e-7, 1, 2)',
    [
      [0, 1, 0.3 - 1e-7],
      [0, 1, 0.3 + 1e-7],
    ],
  ],
  [
    '(x - 0.4)^2 < 1e-10',
    [
      [1, 0, 0.4 - 1e-5],
      [1, 0, 0.4 + 1e-5],
    ],
  ],
  [
    'mod(y, 0.6) < 0.1',
    [
      [0, 1, 0.1],
      [0, 1, 0.6],
      [0, 1, 0.7],
    ],
  ],
  ['3*x - 4*y < -1', [[-0.6, 0.8, 0.2]]],
  [
    'mod(floor(2*x) + floor(1.25*y), 2)',
    [
      [1, 0, 0.5],
      [0, 1, 0.8],
    ],
  ],
  [
    'max(abs(x - 1), abs(y)) < 0.25',
    [
      [1, 0, 0.75],
      [0, 1, 0.25],
    ],
  ],
  ['x^2 + y^2 < 0.25', ['curved']],
])('the steps of %s are found', (text, places) => {
  const near = (place) => (Array.isArray(place) ? place.map((entry) => expect.closeTo(entry, 12)) : place);
  expect(stepsOf(text)).toEqual(places.map(near));
});

test.each(['exp(-S^2)', 'tanh(S)', 'atan(S)', '1 / (1 + S^2)', '1 / cosh(S)', '1 / (1 + exp(S))', '2^(-S^2)'])(
  '%s gets lines within its width',
  (text) => {
    const [smooth] = transitionsOf(parseExpression(text.replace('S', '((x - 0.37) / 1e-5)'), 2), 2);
    const widths = layersAlong(smooth as never, [1, 0], [0, 1], 0.01).map((line) => (line - 0.37) / 1e-5);
    expect(widths.filter((width) => width > -3.5 && width < 0)).not.toEqual([]);
    expect(widths.filter((width) => width > 0 && width < 3.5)).not.toEqual([]);
    expect(widths.length).toBeLessThan(80);
  },
);

test('a wave that the mesh follows gets no lines', () => {
  const [smooth] = transitionsOf(parseExpression('sin(2*pi*x)', 2), 2);
  expect(layersAlong(smooth as never, [1, 0], [0, 1], 0.1)).toEqual([]);
});
