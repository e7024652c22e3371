import type { InputError } from '../../base/errors.js';
import { evaluator, type Expression } from '../../base/expression/expression.js';
import { ExpressionError, isReserved, parseExpression } from '../../base/expression/parse.js';
import { isUnit, readQuantity, type Misreading, type Quantity } from '../../base/units.js';
import { pointText, uniform, type Field } from '../../model/case.js';
import { checkLimit } from '../../io/limits.js';
import { errorAt, keyText, misreadingText, shown } from '../../io/schema.js';
import { spellingHint, splitNumberHint } from '../../io/text/hints.js';

export type Given = number | string;
export type Path = readonly (string | number)[];

/** A formula takes the time as a fourth coordinate. */
const TIME_AXIS = 3;

/** Whether a text starts as a number with a unit does, and has no operator that a unit could not hold. */
const looksLikeQuantity = (text: string): boolean =>
  /^[-+−\d.,]+(e[-+]?\d+)?\s*(\p{L}|[°%]|1\/)[^+<>]*$/iu.test(text.trim());

/** Reads the numbers, units and formulas of one case file, and names the key that is wrong. */
export class Values {
  /** The constants, and t for data that change in time. */
  private readonly names = new Map<string, Expression>();
  private readonly constantsWithUnits = new Map<string, string>();

  constructor(
    readonly source: string,
    readonly dimension: number,
    private readonly givenConstants: Record<string, Given> = {},
    private readonly endTime?: number,
    /** Where the keys stand that the readers of a bed name under `bed`. */
    private readonly bedPath: Path = ['bed'],
    /** The key that gives the bed's K, which its readers name `permeability`. */
    private readonly keyOfK = 'permeability',
  ) {
    const constants = Object.entries(givenConstants);
    checkLimit('constants', constants.length, source);
    for (const [name, given] of constants) {
      const path = ['constants', name];
      if (isReserved(name) || !/^[\p{L}_][\p{L}\d_]*$/u.test(name))
        throw this.error(path, 'cannot name a constant. Take a word that is no coordinate or function, nor t or pi');
      const value = this.number(given, path);
      const reading = readQuantity(String(given));
      if ('value' in reading && reading.unit && reading.value === value)
        this.constantsWithUnits.set(name, String(given));
      this.names.set(name, value);
    }
    if (endTime) this.names.set('t', { axis: TIME_AXIS });
  }

  /** The same, for the data that may change in time: their formulas take t, if the run has an end. */
  following(endTime: number | undefined): Values {
    return new Values(this.source, this.dimension, this.givenConstants, endTime, this.bedPath);
  }

  /** The same, for the bed at this place in the file. */
  forBed(path: Path): Values {
    return new Values(this.source, this.dimension, this.givenConstants, this.endTime, path);
  }

  /** The same, for a bed that gives its K as a conductivity. */
  forConductivity(): Values {
    return new Values(this.source, this.dimension, this.givenConstants, this.endTime, this.bedPath, 'conductivity');
  }

  private placeOf(path: Path): Path {
    if (path[0] !== 'bed') return path;
    return [
      ...this.bedPath,
      ...path.slice(1).map((step, k) => (k === 0 && step === 'permeability' ? this.keyOfK : step)),
    ];
  }

  /** A key as it stands in a message. */
  keyOf(path: Path): string {
    return keyText(this.placeOf(path));
  }

  error(path: Path, message: string): InputError {
    return errorAt(this.source, this.placeOf(path), message);
  }

  /** With no `quantity`, a unit of any dimension is read, and gives an SI value. */
  number(given: Given, path: Path, quantity?: Quantity): number {
    const { constant } = this.field(given, path, quantity);
    if (constant === undefined)
      throw this.error(
        path,
        `${shown(given)} varies with position${this.endTime ? ' or time' : ''}. Give a single value`,
      );
    return constant;
  }

  positive(given: Given, path: Path, quantity: Quantity): number {
    const value = this.number(given, path, quantity);
    if (value <= 0) throw this.error(path, `must be positive, not ${shown(given)}`);
    return value;
  }

  notNegative(given: Given, path: Path, quantity: Quantity): number {
    const value = this.number(given, path, quantity);
    if (value < 0) throw this.error(path, `must be 0 or more, not ${shown(given)}`);
    return value;
  }

  interval(given: readonly Given[], path: Path): [number, number] {
    const [from, to] = given.map((end, k) => this.number(end, [...path, k], 'length'));
    if (from >= to) throw this.error(path, `must rise, and [${from}, ${to}] does not. Give the lower end first`);
    return [from, to];
  }

  field(given: Given, path: Path, quantity?: Quantity): Field {
    const expression = this.expression(given, path, quantity);
    if (typeof expression === 'number') {
      if (!Number.isFinite(expression)) throw this.error(path, `${shown(given)} has no finite value`);
      return uniform(expression);
    }
    const evaluate = evaluator(expression);
    const { endTime } = this;
    const field: Field = (point, time = endTime) => {
      const value = evaluate(endTime ? [point[0], point[1], point[2] ?? 0, time ?? endTime] : point);
      if (Number.isFinite(value)) return value;
      const place = `${pointText(point)}${endTime ? ` and t = ${time}` : ''}`;
      throw this.error(path, `${shown(given)} has no finite value at ${place}. Mend the formula`);
    };
    return Object.assign(field, { formulas: [{ key: this.keyOf(path), expression }] });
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
    throw this.error(path, `must have ${this.dimension} entries, one for each axis, not ${given.length}${hint}`);
  }

  /** With the constants put in. A formula comes first, so "1/h" divides by the constant h if there is one. */
  expression(given: Given, path: Path, quantity?: Quantity): Expression {
    if (typeof given === 'number') return given;
    try {
      return this.constantAs(given.trim(), path, quantity) ?? parseExpression(given, this.dimension, this.names);
    } catch (error) {
      if (!(error instanceof ExpressionError)) throw error;
      const reading = readQuantity(given, quantity);
      if ('value' in reading) return reading.value;
      throw this.error(path, this.unreadableText(given, reading, error));
    }
  }

  /** The value of a constant with a unit that stands alone at a key. Its unit must then suit that key. */
  private constantAs(name: string, path: Path, quantity?: Quantity): number | undefined {
    const given = this.constantsWithUnits.get(name);
    if (given === undefined) return undefined;
    const reading = readQuantity(given, quantity);
    if ('value' in reading) return reading.value;
    throw this.error(path, `the constant ${name} = ${misreadingText(given, reading)}`);
  }

  /** The message for a text that is neither a formula nor the wanted quantity, by which of them it seems meant as. */
  private unreadableText(given: string, reading: Misreading, error: ExpressionError): string {
    const words = given.match(/(?<![\d.]\s*(?=e[-+]?\d))\p{L}[\p{L}\d_]*/giu) ?? [];
    const isName = (word: string): boolean => this.names.has(word) || isReserved(word);
    const isMistypedNumber = reading.problem === 'no number' && spellingHint(given) !== '';
    const isMistypedUnit =
      reading.problem === 'unknown unit'
        ? !words.some(isName) && looksLikeQuantity(given)
        : reading.problem !== 'no number';
    if (isMistypedNumber || isMistypedUnit) return misreadingText(given, reading);
    const hasUnit = words.some((word) => !isName(word) && isUnit(word));
    const hint = hasUnit ? '. A formula holds no unit: name the quantity under "constants"' : spellingHint(given);
    return `cannot read ${shown(given)}: ${error.message}${hint}`;
  }
}
