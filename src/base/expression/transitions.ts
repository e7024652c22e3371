// Where a formula changes quickly. It can do so only through a few operations: it jumps or has a kink where the operand
// of a comparison, an abs or the like changes sign, and it has a thin smooth layer where the operand of an exp, a tanh,
// a quotient or the like runs through its range within a short distance. Interval arithmetic finds all such places.
import { memo } from '../memo.js';
import { apply, evaluator, isOperation, type Expression, type Operation } from './expression.js';
import { enclosure, holdsZero, hull, magnitude, type Interval } from './interval.js';
import { combinations } from '../combinations.js';

/** Undefined unless the formula's part varies along one direction only. Then it is that unit vector. */
type Direction = number[] | undefined;

/** A step or a kink, which lies where the operand changes sign. */
export interface Step {
  operand: Expression;
  direction: Direction;
}

export interface SmoothTransition {
  /** How many elements it takes to follow the formula across a box. */
  elementsIn(box: readonly Interval[]): number;
  direction: Direction;
}

export type Transition = Step | SmoothTransition;

/** An operand through which a formula changes smoothly, and the elements that it takes while that runs through a range. */
interface SmoothOperand {
  operand: Expression;
  elementsOver(range: Interval): number;
}

const COMPARISONS = ['<', '<=', '>', '>='];
const JUMPS = [...COMPARISONS, 'sign', 'floor'];
const EXPONENTIALS = ['exp', 'sinh', 'cosh'];
const MAX_BRANCHES = 32;

function holds(expression: Expression, test: (part: Expression) => boolean): boolean {
  return test(expression) || (isOperation(expression) && expression.operands.some((part) => holds(part, test)));
}

/** Undefined unless the expression is affine in the coordinates. */
function gradientOf(expression: Expression): number[] | undefined {
  if (typeof expression === 'number') return [0, 0, 0, 0];
  if ('axis' in expression) return [0, 0, 0, 0].with(expression.axis, 1);
  const { operation, operands } = expression;
  const [a, b] = operands;
  if (operation === '*' && typeof a === 'number') return gradientOf(b)?.map((slope) => a * slope);
  if (operation === '*' && typeof b === 'number') return gradientOf(a)?.map((slope) => slope * b);
  if (operation === '/' && typeof b === 'number') return gradientOf(a)?.map((slope) => slope / b);
  if (operation !== '+' && operation !== '-') return undefined;
  const [first, second] = operands.map(gradientOf);
  return second && first?.map((slope, axis) => (operation === '+' ? slope + second[axis] : slope - second[axis]));
}

/** The unit gradients of the largest affine parts, each with its largest entry positive. */
function directionsIn(expression: Expression): number[][] {
  const gradient = gradientOf(expression);
  if (!gradient) return (expression as Operation).operands.flatMap(directionsIn);
  const steepest = gradient.reduce((most, slope) => (Math.abs(slope) > Math.abs(most) ? slope : most));
  const length = Math.sign(steepest) * Math.hypot(...gradient);
  return length === 0 ? [] : [gradient.map((slope) => slope / length + 0)];
}

function directionOf(expression: Expression): number[] | undefined {
  const [first, ...others] = directionsIn(expression);
  return others.every((other) => other.every((entry, axis) => Math.abs(entry - first[axis]) < 1e-12))
    ? first
    : undefined;
}

/** The smooth expressions that one with abs, min and max equals in turn. */
function branchesOf(expression: Expression): Expression[] {
  if (!isOperation(expression) || JUMPS.includes(expression.operation)) return [expression];
  const { operation } = expression;
  const lists = expression.operands.map(branchesOf);
  if (operation === 'abs') return lists[0].flatMap((branch) => [branch, apply('*', -1, branch)]);
  if (operation === 'min' || operation === 'max') return lists.flat();
  if (lists.reduce((count, { length }) => count * length, 1) > MAX_BRANCHES) return [expression];
  return combinations(lists).map((operands) => apply(operation, ...operands));
}

function isPiecewiseConstant(expression: Expression): boolean {
  if (!isOperation(expression)) return typeof expression === 'number';
  return JUMPS.includes(expression.operation) || expression.operands.every(isPiecewiseConstant);
}

/** Expressions that change sign wherever this one does. They vary along one direction each, if they can be told apart. */
function signChanges(operand: Expression): Expression[] {
  if (directionOf(operand) || !isOperation(operand)) return [operand];
  if (operand.operation === '*') return operand.operands.flatMap(signChanges);
  if (operand.operation === '-' && operand.operands[1] === 0) return signChanges(operand.operands[0]);
  return [...(isPiecewiseConstant(operand) ? [] : branchesOf(operand)), ...jumpsIn(operand)];
}

/** Expressions that change sign wherever this one jumps. */
function jumpsIn(expression: Expression): Expression[] {
  if (!isOperation(expression)) return [];
  const { operation, operands } = expression;
  const [a, b] = operands;
  const atWholeNumbers = (value: Expression): Expression[] => signChanges(apply('sin', apply('*', Math.PI, value)));
  if (COMPARISONS.includes(operation)) return signChanges(apply('-', a, b));
  if (operation === 'sign') return signChanges(a);
  if (operation === 'floor') return atWholeNumbers(a);
  if (operation === 'mod' && !isPiecewiseConstant(expression)) return atWholeNumbers(apply('/', a, b));
  return operands.flatMap(jumpsIn);
}

function kinksOf({ operation, operands: [a, b] }: Operation): Expression[] {
  if (operation === 'abs') return signChanges(a);
  return operation === 'min' || operation === 'max' ? signChanges(apply('-', a, b)) : [];
}

/** An element follows an exponential over this many e-folds, and a wave over this many radians. */
const PER_ELEMENT = 3;
/** Beyond this many e-folds, the tail of an exponential is negligible. */
const TAIL = 12;
/** An element follows a power law while its base changes by this factor. */
const RATIO = 3;

function ofExponential([low, high]: Interval): number {
  return Math.max(0, Math.min(high, TAIL) - Math.max(low, -TAIL)) / PER_ELEMENT;
}

function ofPowerLaw(range: Interval): number {
  const [least, most] = magnitude(range);
  return most === 0 ? 0 : Math.log(most / least) / Math.log(RATIO);
}

/** For a quantity whose ratios matter, such as a permeability or a divisor. */
function inRatio(operand: Expression): SmoothOperand[] {
  if (isOperation(operand) && ['*', '/'].includes(operand.operation)) return operand.operands.flatMap(inRatio);
  if (isOperation(operand) && operand.operation === 'if') return operand.operands.slice(1).flatMap(inRatio);
  return jumpsIn(operand).length > 0 ? [] : [{ operand, elementsOver: ofPowerLaw }];
}

function smoothOperandsOf({ operation, operands: [a, b] }: Operation): SmoothOperand[] {
  const exponential = (operand: Expression): SmoothOperand[] => [{ operand, elementsOver: ofExponential }];
  if (EXPONENTIALS.includes(operation)) return exponential(a);
  if (operation === 'tanh') return exponential(apply('*', 2, a));
  if (['sin', 'cos', 'tan'].includes(operation))
    return [{ operand: a, elementsOver: ([low, high]) => (high - low) / PER_ELEMENT }];
  if (operation === 'atan') return [{ operand: a, elementsOver: ([low, high]) => Math.asinh(high) - Math.asinh(low) }];
  // An exponential grows by any ratio, and has a transition of its own where that matters, as in 1/(1 + exp).
  const isExponential = (part: Expression): boolean => isOperation(part) && EXPONENTIALS.includes(part.operation);
  const powerLaw = (operand: Expression): SmoothOperand[] => (holds(operand, isExponential) ? [] : inRatio(operand));
  if (operation === 'log' || operation === 'log10') return powerLaw(a);
  if (operation === '/') return powerLaw(b);
  if (operation !== '^') return [];
  if (typeof b === 'number' && b <= TAIL / 2) return b < 0 ? powerLaw(a) : [];
  return exponential(apply('*', b, apply('log', apply('abs', a))));
}

/** All operations but those within a comparison or the like, of which only the outcome matters. */
function continuousOperationsIn(expression: Expression): Operation[] {
  if (!isOperation(expression) || JUMPS.includes(expression.operation)) return [];
  return [expression, ...expression.operands.flatMap(continuousOperationsIn)];
}

/**
 * Each step of a formula, and one smooth transition for each direction. `dimension` is that of space: what moves with a
 * further coordinate, the time, is left out. With `isPositive`, the formula's own ratios matter too.
 */
export function transitionsOf(expression: Expression, dimension: number, isPositive = false): Transition[] {
  const isTime = (part: Expression): boolean => typeof part === 'object' && 'axis' in part && part.axis >= dimension;
  const isFixedInSpace = (operand: Expression): boolean => typeof operand !== 'number' && !holds(operand, isTime);
  const directionIn = (operand: Expression): Direction => directionOf(operand)?.slice(0, dimension);
  const operations = continuousOperationsIn(expression);

  const signs = [...jumpsIn(expression), ...operations.flatMap(kinksOf)].filter(isFixedInSpace);
  const distinct = new Map(signs.map((operand) => [JSON.stringify(operand), operand]));
  const steps = [...distinct.values()].map((operand) => ({ operand, direction: directionIn(operand) }));

  const byDirection = new Map<string, SmoothOperand[]>();
  for (const one of [...operations.flatMap(smoothOperandsOf), ...(isPositive ? inRatio(expression) : [])]) {
    // An operand that only jumps runs through its range at once, which its step accounts for.
    if (isFixedInSpace(one.operand) && !isPiecewiseConstant(one.operand))
      memo(byDirection, String(directionIn(one.operand)), () => []).push(one);
  }
  const smooth = [...byDirection.values()].map((list): SmoothTransition => {
    const bounds = list.map(({ operand }) => enclosure(operand));
    const elementsIn = (box: readonly Interval[]): number =>
      Math.max(...list.map(({ elementsOver }, k) => elementsOver(bounds[k](box))));
    return { direction: directionIn(list[0].operand), elementsIn };
  });
  return [...steps, ...smooth];
}

/** A search gives up beyond this many intervals. */
const MAX_INTERVALS = 200_000;
/** The shortest interval that is looked at, as a fraction of the range: for a sign change, and for a smooth layer. */
const SHORTEST = { step: 1e-14, smooth: 1e-7 };

/** The box around the points s × direction. */
const boxAlong = (direction: number[], [from, to]: Interval): Interval[] =>
  direction.map((entry) => hull([entry * from, entry * to]));

/** The distances along `direction` at which an operand changes sign, rising. Undefined if they are too many to find. */
export function stepsAlong(operand: Expression, direction: number[], range: Interval): number[] | undefined {
  const [valueAt, boundsOver] = [evaluator(operand), enclosure(operand)];
  const signAt = (distance: number): number => Math.sign(valueAt(direction.map((entry) => entry * distance)));
  const shortest = SHORTEST.step * Math.max(range[1] - range[0], ...range.map(Math.abs));
  const steps: number[] = [];
  const pending = [range];
  for (let count = 0; count < MAX_INTERVALS; count++) {
    const interval = pending.pop();
    if (!interval) return steps;
    const [[from, to], bounds] = [interval, boundsOver(boxAlong(direction, interval))];
    const middle = (from + to) / 2;
    if (!holdsZero(bounds) || bounds[0] === bounds[1]) continue;
    if (to - from > shortest) pending.push([middle, to], [from, middle]);
    else if (signAt(from) !== signAt(to) && from > (steps.at(-1) ?? -Infinity) + 4 * shortest) steps.push(middle);
  }
  return undefined;
}

/** Beside a much shorter element, one is cut at these multiples of that one's length, to hold the layer's tail. */
const TAIL_CUTS = [2, 8];

/**
 * The ends of the elements shorter than `longest` that a smooth transition needs along `direction`, rising. Undefined if
 * they are too many to find.
 */
export function layersAlong(
  { elementsIn }: SmoothTransition,
  direction: number[],
  [start, end]: Interval,
  longest: number,
): number[] | undefined {
  const shortest = SHORTEST.smooth * (end - start);
  // A rise and a fall add up, so a peak counts twice.
  function fitsOneElement(from: number, length: number): boolean {
    let sum = 0;
    for (let part = 0; part < 4 && sum <= 1; part++)
      sum += elementsIn(boxAlong(direction, [from + (part * length) / 4, from + ((part + 1) * length) / 4]));
    return sum <= 1;
  }
  const elements: { from: number; length: number }[] = [];
  let count = 0;
  for (let from = start; from < end - shortest;) {
    let length = end - from;
    while (length > shortest && !fitsOneElement(from, length)) {
      if (count++ > MAX_INTERVALS) return undefined;
      length *= 0.8;
    }
    elements.push({ from, length });
    from += length;
  }
  return elements.flatMap(({ from, length }, k) => {
    const [before, after] = [k - 1, k + 1].map((other) => elements[other]?.length ?? Infinity);
    const cutsBeside = (other: number): number[] =>
      TAIL_CUTS.map((factor) => factor * other).filter((cut) => cut < Math.min(longest, length / 3));
    const own = k > 0 && Math.min(before, k + 1 < elements.length ? length : Infinity) < longest ? [from] : [];
    return [
      ...own,
      ...cutsBeside(before).map((cut) => from + cut),
      ...cutsBeside(after)
        .reverse()
        .map((cut) => from + length - cut),
    ];
  });
}
