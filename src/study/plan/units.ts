// The units in an entry of `vary`. The schema of the study's input says what the varied key measures.
import * as z from 'zod/mini';
import { defaultUnit, readQuantity, readUnit, type Measure, type Misreading, type Quantity } from '../../base/units.js';
import type { CaseDescription } from '../../input/case/schema.js';
import { hasWholeFluxes } from '../../input/case/sweep.js';
import { CELL_SETTINGS } from '../../input/cell/settings.js';
import { errorAt, keys, misreadingText, shown } from '../../io/schema.js';
import { cellUnitIn, quantitiesIn, quantityAt, toCellUnits, UNKNOWN_CELL_UNIT } from '../../io/typed-input.js';
import { onPath, valueAt } from './paths.js';
import { inputSchema, placeOf, type Study } from './read.js';
import { packKeys } from './schema.js';

/** The keys of a variation that hold values of the varied key, and those that hold more such keys. */
const VALUE_KEYS = ['from', 'to', 'uniform', 'normal', 'within', 'median', 'minimum'];
const NESTED_KEYS = ['lognormal', 'field'];

/** A bare number beside one with a unit is SI only if it would differ by more than this factor in that unit. */
const ABSURD_RATIO = 1e6;

/** A part of a study's setup, with its schema and the steps from there to a varied key. */
interface Scope {
  schema: z.core.$ZodType;
  document: unknown;
  steps: string[];
}

/** The whole setup; or, for a key of a cell that is written out in a case, that cell. */
function scopeOf(study: Study, path: string): Scope {
  const { base, description } = study;
  const steps = onPath(study.name, 'vary', path, () => placeOf(study, path));
  const cellEnd = steps.includes('cells') ? steps.indexOf('cells') + 2 : steps.indexOf('cell') + 1;
  if (description.run !== 'cell' && cellEnd > 0 && cellEnd < steps.length) {
    const cell = onPath(study.name, 'vary', path, () => valueAt(base, steps.slice(0, cellEnd)));
    return { schema: inputSchema('cell', cell), document: cell, steps: steps.slice(cellEnd) };
  }
  const schema = z.object({
    input: inputSchema(description.run, base.input),
    options: keys(CELL_SETTINGS),
    pack: packKeys,
  });
  return { schema, document: base, steps };
}

const VARIED_CELL_UNIT =
  'has a unit, but this key is in cell units, and the study varies the size of one. Give a bare number';

function variesCellUnit(study: Study, { schema, document }: Scope): boolean {
  const scopes = Object.keys(study.description.vary ?? {}).map((path) => scopeOf(study, path));
  const varied = scopes.filter((other) => other.document === document).map(({ steps }) => quantityAt(schema, steps));
  return varied.some((key) => key?.isCellUnit ?? key?.scalesCellUnit);
}

/** A constant measures what its unit in the case says. */
function constantQuantity({ document, steps }: Scope): Quantity | undefined {
  if (steps[1] !== 'constants') return undefined;
  const reading = readQuantity(String(valueAt(document, steps)));
  return 'value' in reading ? reading.quantity : undefined;
}

/** A rate is per unit depth in plain 2D. */
function rateQuantity({ base, meshDimension }: Study): Quantity {
  const { domain = {} } = base.input as Partial<CaseDescription>;
  return hasWholeFluxes(domain, meshDimension) ? 'volume rate' : 'volume rate per depth';
}

/** Reads the values of one varied key as numbers in the unit that a bare number has at that key. */
export class VariedKey {
  /** What the key measures. Undefined until a unit tells it, if the schema does not. */
  private quantity: Quantity | undefined;
  private readonly inCellUnits: boolean;
  private readonly takesText: boolean;
  private readonly isCellUnitVaried: boolean;
  /** Metres in one cell unit, if that is the same in every run. */
  private readonly cellUnit: number | undefined;
  private hasUnits = false;

  /** `source` names the entry of `vary` in messages. */
  constructor(
    study: Study,
    path: string,
    private readonly source: string,
  ) {
    const scope = scopeOf(study, path);
    const key = quantityAt(scope.schema, scope.steps);
    this.quantity = key?.quantity === 'volume rate' ? rateQuantity(study) : (key?.quantity ?? constantQuantity(scope));
    this.inCellUnits = key?.inCellUnits ?? false;
    this.takesText = key?.takesText ?? scope.steps[1] === 'constants';
    this.isCellUnitVaried = this.inCellUnits && variesCellUnit(study, scope);
    if (this.inCellUnits && !this.isCellUnitVaried)
      this.cellUnit = cellUnitIn(quantitiesIn(scope.schema, scope.document));
  }

  /** What the key measures, as far as that is known. */
  get measures(): { quantity?: Quantity; inCellUnits: boolean } {
    return { quantity: this.quantity, inCellUnits: this.inCellUnits };
  }

  /** Reads a number with a unit, or with `isUnitAlone` gives what 1 of a unit is. */
  read(text: string, isUnitAlone = false): Measure | Misreading {
    const reading = (isUnitAlone ? readUnit : readQuantity)(text, this.quantity);
    if ('problem' in reading || reading.unit === '') return reading;
    if (this.inCellUnits && this.cellUnit === undefined)
      return { problem: 'wrong dimension', cause: this.isCellUnitVaried ? VARIED_CELL_UNIT : UNKNOWN_CELL_UNIT };
    this.quantity ??= reading.quantity;
    this.hasUnits = true;
    if (this.cellUnit === undefined || this.quantity === undefined) return reading;
    return { ...reading, value: toCellUnits(reading.value, this.quantity, this.cellUnit) };
  }

  /** A value as it goes into the input. If it came with a unit it keeps one, so that no run warns of a bare number. */
  written(value: unknown): unknown {
    const keepsUnit = typeof value === 'number' && this.hasUnits && this.takesText && !this.inCellUnits;
    return keepsUnit && this.quantity ? `${value} ${defaultUnit(this.quantity)}` : value;
  }

  /** Refuses a bare number that may be meant in the unit of its neighbours, as the 100 of "from 100 to 300 mD" is. */
  private checkBareNumbers(measures: Measure[]): void {
    const withUnit = measures.filter(({ unit }) => unit !== '');
    const last = withUnit.findLast(({ value }) => value !== 0) ?? withUnit.at(-1);
    const oneUnit = last && this.read(last.unit, true);
    if (!last || !oneUnit || 'problem' in oneUnit || oneUnit.value === 1) return;
    const distance = (value: number): number => Math.abs(Math.log(Math.abs(value / (last.value || oneUnit.value))));
    const isClearlyBare = (value: number): boolean =>
      distance(value * oneUnit.value) > Math.max(Math.log(ABSURD_RATIO), distance(value));
    const ambiguous = measures.find(({ value, unit }) => unit === '' && value !== 0 && !isClearlyBare(value));
    if (!ambiguous) return;
    const cause = `${ambiguous.value} has no unit, but the value beside it is in ${last.unit}`;
    throw errorAt(this.source, [], `${cause}. Give each its unit, as in "${ambiguous.value} ${last.unit}"`);
  }

  /** A copy of a range or a distribution, with numbers for its values. */
  readVariation(variation: object): object {
    const measures: Measure[] = [];
    const readValue = (given: unknown, key: string): unknown => {
      if (Array.isArray(given)) return given.map((entry) => readValue(entry, key));
      if (typeof given === 'number') measures.push({ value: given, unit: '' });
      if (typeof given !== 'string') return given;
      const reading = this.read(given);
      if ('problem' in reading) throw errorAt(this.source, [key], misreadingText(given, reading));
      measures.push(reading);
      return reading.value;
    };
    const readKeys = (given: unknown): unknown => {
      if (typeof given !== 'object' || given === null || Array.isArray(given)) return given;
      const entries = Object.entries(given).map(([key, value]: [string, unknown]) => {
        if (NESTED_KEYS.includes(key)) return [key, readKeys(value)];
        return [key, VALUE_KEYS.includes(key) ? readValue(value, key) : value];
      });
      return Object.fromEntries(entries);
    };
    const read = readKeys(variation) as object;
    this.checkBareNumbers(measures);
    return read;
  }

  /** The entries of a list. They stay as typed if the key takes text, since they may also be formulas or names. */
  readList(list: unknown[]): unknown[] {
    if (this.quantity === undefined && !this.takesText) return list;
    const measures: Measure[] = [];
    const values = list.map((given) => {
      if (typeof given === 'number') measures.push({ value: given, unit: '' });
      if (typeof given !== 'string' || (this.takesText && /^[\d.e\s+-]+[/(]/i.test(given))) return given;
      const reading = this.read(given);
      if ('value' in reading) measures.push(reading);
      if ('value' in reading) return this.takesText ? given : reading.value;
      const mayBeOtherText = reading.problem === 'no number' || (this.takesText && reading.problem === 'unknown unit');
      if (mayBeOtherText) return given;
      throw errorAt(this.source, [], `${shown(given)} ${reading.cause}`);
    });
    this.checkBareNumbers(measures);
    return values;
  }
}
