import type { InputError } from '../../base/errors.js';
import { evaluator, type Expression } from '../../base/expression/expression.js';
import { ExpressionError, isReserved, parseExpression } from '../../base/expression/parse.js';
import { commonUnits, parseQuantity, QUANTITIES, type Quantity } from '../../base/units.js';
import { pointText, uniform, type Field } from '../../model/case.js';
import { checkLimit } from '../../io/limits.js';
import { faultAt, shown } from '../../io/schema.js';
import { spellingHint, splitNumberHint } from '../../io/text/slips.js';

export type Given = number | string;
export type Path = readonly (string | number)[];

/** A formula takes the time as a fourth coordinate. */
const TIME_AXIS = 3;

const quantityOf = (text: string): Quantity | undefined =>
  QUANTITIES.find((quantity) => parseQuantity(text, quantity) !== undefined);

/** Reads the numbers, units and formulas of one case file, and names the key at fault. */
export class Values {
  /** The constants, and t for data that change in time. */
  private readonly names = new Map<string, Expression>();

  constructor(
    readonly source: string,
    readonly dimension: number,
    private readonly givenConstants: Record<string, Given> = {},
    private readonly endTime?: number,
  ) {
    const constants = Object.entries(givenConstants);
    checkLimit('constants', constants.length, source);
    for (const [name, given] of constants) {
      const path = ['constants', name];
      if (isReserved(name) || !/^[\p{L}_][\p{L}\d_]*$/u.test(name))
        throw this.fault(path, 'cannot name a constant. Take a word that is no coordinate or function, nor t or pi');
      this.names.set(name, this.number(given, path, quantityOf(String(given)) ?? 'length'));
    }
    if (endTime) this.names.set('t', { axis: TIME_AXIS });
  }

  /** The same, for the data that may change in time: their formulas take t, if the run has an end. */
  following(endTime: number | undefined): Values {
    return new Values(this.source, this.dimension, this.givenConstants, endTime);
  }

  fault(path: Path, message: string): InputError {
    return faultAt(this.source, path, message);
  }

  number(given: Given, path: Path, quantity: Quantity): number {
    const { constant } = this.field(given, path, quantity);
    if (constant === undefined)
      throw this.fault(
        path,
        `${shown(given)} varies with position${this.endTime ? ' or time' : ''}. Give a single value`,
      );
    return constant;
  }

  positive(given: Given, path: Path, quantity: Quantity): number {
    const value = this.number(given, path, quantity);
    if (value <= 0) throw this.fault(path, `must be positive, not ${shown(given)}`);
    return value;
  }

  notNegative(given: Given, path: Path, quantity: Quantity): number {
    const value = this.number(given, path, quantity);
    if (value < 0) throw this.fault(path, `must be 0 or more, not ${shown(given)}`);
    return value;
  }

  interval(given: readonly Given[], path: Path): [number, number] {
    const [from, to] = given.map((end, k) => this.number(end, [...path, k], 'length'));
    if (from >= to) throw this.fault(path, `must rise, and [${from}, ${to}] does not. Give the lower end first`);
    return [from, to];
  }

  field(given: Given, path: Path, quantity: Quantity): Field {
    const expression = this.expression(given, path, quantity);
    if (typeof expression === 'number') {
      if (!Number.isFinite(expression)) throw this.fault(path, `${shown(given)} has no finite value`);
      return uniform(expression);
    }
    const evaluate = evaluator(expression);
    const { endTime } = this;
    return (point, time = endTime) => {
      const value = evaluate(endTime ? [point[0], point[1], point[2] ?? 0, time ?? endTime] : point);
      if (Number.isFinite(value)) return value;
      const place = `${pointText(point)}${endTime ? ` and t = ${time}` : ''}`;
      throw this.fault(path, `${shown(given)} has no finite value at ${place}. Mend the formula`);
    };
  }

  vectorField(given: readonly Given[], path: Path, quantity: Quantity): Field[] {
    return this.perAxis(given, path).map((entry, axis) => this.field(entry, [...path, axis], quantity));
  }

  vector(given: readonly Given[], path: Path, quantity: Quantity): number[] {
    return this.perAxis(given, path).map((entry, axis) => this.number(entry, [...path, axis], quantity));
  }

  perAxis<Entry>(given: readonly Entry[], path: Path): readonly Entry[] {
    if (given.length === this.dimension) return given;
    const hint = given.length > this.dimension ? splitNumberHint(given) : '';
    throw this.fault(path, `must have ${this.dimension} entries, one for each axis, not ${given.length}${hint}`);
  }

  /** With the constants put in. */
  expression(given: Given, path: Path, quantity: Quantity): Expression {
    if (typeof given === 'number') return given;
    const value = parseQuantity(given, quantity);
    if (value !== undefined) return value;
    const units = `Units of ${quantity}: ${commonUnits(quantity)}`;
    const other = quantityOf(given);
    if (other) throw this.fault(path, `${shown(given)} is in a unit of ${other}. ${units}`);
    try {
      return parseExpression(given, this.dimension, this.names);
    } catch (error) {
      if (!(error instanceof ExpressionError)) throw error;
      const looksLikeUnit = /^[-+\d.eE]+\s*\p{L}/u.test(given.trim());
      const hint = spellingHint(given) || (looksLikeUnit ? `. ${units}` : '');
      throw this.fault(path, `cannot read ${shown(given)}: ${error.message}${hint}`);
    }
  }
}
