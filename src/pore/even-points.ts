// Lattice rules (Korobov, 1959): points that cover the unit cube evenly, and share no period with it. Along each axis
// they are the midpoint rule.
import { memo } from '../base/memo.js';
import type { Box } from '../geometry/box.js';

/** How many multipliers are tried for a rule in 3D. */
const CANDIDATES = 96;

interface Rule {
  size: number;
  /** Point k lies at k times these steps, modulo the size. */
  steps: number[];
}

function fibonacciRule(count: number): Rule {
  let [step, size] = [1, 1];
  while (size < count) [step, size] = [size, size + step];
  return { size, steps: [1, step] };
}

function isPrime(number: number): boolean {
  for (let divisor = 2; divisor * divisor <= number; divisor++) if (number % divisor === 0) return false;
  return true;
}

/** The rule's worst error on periodic functions of bounded mixed derivative (Sloan and Joe, 1994), up to a constant. */
function worstError({ size, steps }: Rule): number {
  let sum = 0;
  for (let k = 0; k < size; k++) {
    let product = 1;
    for (const step of steps) {
      const x = ((k * step) % size) / size;
      product *= 1 + 2 * Math.PI ** 2 * (x * x - x + 1 / 6);
    }
    sum += product;
  }
  return sum;
}

function korobovRule(count: number): Rule {
  let size = Math.ceil(count);
  while (!isPrime(size)) size++;
  const rules = Array.from({ length: CANDIDATES }, (_, k): Rule => {
    const multiplier = 1 + Math.floor((k * size) / (2 * CANDIDATES));
    return { size, steps: [1, multiplier, multiplier ** 2 % size] };
  });
  const errors = rules.map(worstError);
  return rules[errors.indexOf(Math.min(...errors))];
}

const KOROBOV_RULES = new Map<number, Rule>();

/** At least `count` points in the unit cube of up to three dimensions. That of no dimension is one point. */
export function evenPoints(count: number, dimension: number): number[][] {
  if (dimension === 0) return [[]];
  let rule: Rule = { size: Math.ceil(count), steps: [1] };
  if (dimension === 2) rule = fibonacciRule(count);
  if (dimension === 3) rule = memo(KOROBOV_RULES, count, () => korobovRule(count));
  const { size, steps } = rule;
  return Array.from({ length: size }, (_, k) => steps.map((step) => (((k * step) % size) + 0.5) / size));
}

/** The axes along which a box is not flat. */
export const axesSpannedBy = ({ low, high }: Box): number[] => [...low.keys()].filter((axis) => high[axis] > low[axis]);

/** Places points of the unit cube in a box, which may be flat: they have one coordinate for each axis that it spans. */
export function placedIn(box: Box, points: readonly (readonly number[])[]): number[][] {
  const { low, high } = box;
  const axes = axesSpannedBy(box);
  return points.map((fractions) => {
    const point = [...low];
    axes.forEach((axis, k) => (point[axis] += fractions[k] * (high[axis] - low[axis])));
    return point;
  });
}

/** At least `count` points that cover a box evenly. */
export const evenPointsIn = (box: Box, count: number): number[][] =>
  placedIn(box, evenPoints(count, axesSpannedBy(box).length));
