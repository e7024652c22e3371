// Follows a schema through a document, to learn what each key measures and to bring what people type to one spelling.
import type * as z from 'zod/mini';
import { parseLength, readQuantity, type Quantity } from '../base/units.js';
import { checkedSize } from './limits.js';
import { errorAt, KEY_QUANTITIES, misreadingText, shown, validate, type KeyQuantity } from './schema.js';
import { knownSpelling } from './text/words.js';

type Schema = z.core.$ZodType;
type Path = (string | number)[];
type Keyed = Record<string, unknown>;

/** One of the forms that a value may take: a schema that is no union or wrapper. */
interface Form {
  definition: z.core.$ZodTypes['_zod']['def'];
  measures?: KeyQuantity;
}

const isKeyed = (value: unknown): value is Keyed =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

function formsOf(schema: Schema, outer?: KeyQuantity): Form[] {
  const definition = (schema as z.core.$ZodTypes)._zod.def;
  const measures = outer ?? KEY_QUANTITIES.get(schema);
  if ('innerType' in definition) return formsOf(definition.innerType, measures);
  if (definition.type === 'pipe') return formsOf(definition.in, measures);
  if (definition.type === 'union') return definition.options.flatMap((option) => formsOf(option, measures));
  return [{ definition, measures }];
}

/** The forms one step further in. A step that is no known key is an entry of a list, by its position or its name. */
function formsWithin(forms: Form[], step: string | number): Form[] {
  const atKey = forms.flatMap(({ definition }) =>
    definition.type === 'object' && Object.hasOwn(definition.shape, step) ? formsOf(definition.shape[step]) : [],
  );
  if (atKey.length > 0) return atKey;
  return forms.flatMap(({ definition }) => {
    let inner: Schema | undefined;
    if (definition.type === 'record') inner = definition.valueType;
    if (definition.type === 'array') inner = definition.element;
    if (definition.type === 'tuple') inner = definition.items[Number(step) || 0];
    return inner ? formsOf(inner) : [];
  });
}

const hasForm = (forms: Form[], ...types: string[]): boolean =>
  forms.some(({ definition }) => types.includes(definition.type));

function wordsOf(forms: Form[]): string[] {
  const values = forms.flatMap(({ definition }): unknown[] =>
    definition.type === 'enum'
      ? Object.values(definition.entries)
      : definition.type === 'literal'
        ? definition.values
        : [],
  );
  return [...new Set(values.filter((value) => typeof value === 'string'))];
}

/** An empty description, or a list or a section whose lines are all commented out. */
function isLeftEmpty(key: string, value: unknown, forms: Form[]): boolean {
  const isSection = forms.length > 0 && forms.every((form) => hasForm([form], 'object', 'record', 'array'));
  return value === null && (isSection || key === 'description');
}

function respelt(forms: Form[], value: unknown): unknown {
  if (typeof value === 'string') return knownSpelling(value, wordsOf(forms)) ?? value;
  if (Array.isArray(value) && hasForm(forms, 'array', 'tuple'))
    return value.map((entry, k) => (typeof entry === 'number' ? entry : respelt(formsWithin(forms, k), entry)));
  if (!isKeyed(value) || !hasForm(forms, 'object', 'record')) return value;
  const known = [
    ...new Set(forms.flatMap(({ definition }) => ('shape' in definition ? Object.keys(definition.shape) : []))),
  ];
  const result = new Map<string, unknown>();
  for (const [typed, entry] of Object.entries(value)) {
    const spelling = knownSpelling(typed, known) ?? typed;
    // A key that is given in two spellings keeps both, and the schema then refuses one.
    const key = Object.hasOwn(value, spelling) || result.has(spelling) ? typed : spelling;
    const inner = formsWithin(forms, key);
    if (!isLeftEmpty(key, entry, inner)) result.set(key, respelt(inner, entry));
  }
  return Object.fromEntries(result);
}

/** A copy with the schema's spelling of each key and word, so that `Centre` becomes `center`. It judges nothing. */
export function withKnownSpellings(schema: Schema, document: unknown, source: string): unknown {
  checkedSize(document, source);
  return respelt(formsOf(schema), document);
}

/** What a key measures, and whether its schema takes a text, such as a formula, as well as a number. */
export interface QuantityKey extends KeyQuantity {
  takesText: boolean;
}

function quantityKeyOf(forms: Form[]): QuantityKey | undefined {
  const measures = forms.find((form) => form.measures)?.measures;
  return measures && { ...measures, takesText: hasForm(forms, 'string') };
}

/** What the key at these steps measures. A number with no dimension is a ratio. Undefined if the schema does not say. */
export function quantityAt(schema: Schema, steps: readonly (string | number)[]): QuantityKey | undefined {
  const forms = steps.reduce(formsWithin, formsOf(schema));
  const isPlainNumber = hasForm(forms, 'number') && !hasForm(forms, 'string');
  return quantityKeyOf(forms) ?? (isPlainNumber ? { quantity: 'ratio', takesText: false } : undefined);
}

/** A value in a document whose key measures something. */
export interface GivenQuantity extends QuantityKey {
  path: Path;
  given: number | string;
}

export function quantitiesIn(schema: Schema, document: unknown): GivenQuantity[] {
  const found: GivenQuantity[] = [];
  function visit(forms: Form[], value: unknown, path: Path): void {
    if (typeof value === 'number' || typeof value === 'string') {
      const key = quantityKeyOf(forms);
      if (key) found.push({ ...key, path, given: value });
    } else if (typeof value === 'object' && value !== null && forms.length > 0) {
      // A row of a large table is not worth a visit to each number.
      if (Array.isArray(value) && value.length > 9 && value.every((entry) => typeof entry === 'number')) return;
      const entries = Array.isArray(value) ? value.entries() : Object.entries(value);
      for (const [step, entry] of entries) visit(formsWithin(forms, step), entry, [...path, step]);
    }
  }
  visit(formsOf(schema), document, []);
  return found;
}

/** Metres in one cell unit, if the document gives just one such length. */
export function cellUnitIn(quantities: GivenQuantity[]): number | undefined {
  const sectionOf = ({ path }: GivenQuantity): string => path.slice(0, -1).join('.');
  const metresOf = (unit: GivenQuantity): number | undefined => {
    const factor = quantities.find((key) => key.scalesCellUnit && sectionOf(key) === sectionOf(unit))?.given ?? 1;
    const metres = parseLength(String(unit.given));
    return metres && metres * Number(factor);
  };
  const lengths = new Set(quantities.filter((key) => key.isCellUnit).map(metresOf));
  return lengths.size === 1 ? [...lengths][0] : undefined;
}

/** A length or an area in SI as a number of cell units, rounded so that 0.3 mm in 1 mm is 0.3. */
export function toCellUnits(value: number, quantity: Quantity, cellUnit: number): number {
  return Number((value / cellUnit ** (quantity === 'permeability' ? 2 : 1)).toPrecision(15));
}

export const UNKNOWN_CELL_UNIT =
  'has a unit, but this key is in cell units, and the size of one is not given beside it. Give a bare number, or ' +
  'add the "length" of a cell, the "scale" of a bed or the "voxel" of an image';

/** A cell unit that an entry of a list gives, as one of several beds does, holds only within that entry. */
function servesKey(unit: Path, key: Path): boolean {
  const entry = unit.slice(0, 1 + unit.findIndex((step) => typeof step === 'number'));
  return entry.every((step, k) => step === key[k]);
}

/** Replaces each text at a key that takes only a number, such as "45°", by that number. It changes the document. */
function readUnits(schema: Schema, document: unknown, source: string, knownCellUnit?: number): void {
  const quantities = quantitiesIn(schema, document);
  const cellUnits = quantities.filter(({ isCellUnit, scalesCellUnit }) => isCellUnit || scalesCellUnit);
  for (const { path, given, quantity, inCellUnits, takesText } of quantities) {
    if (takesText || typeof given === 'number') continue;
    const reading = readQuantity(given, quantity);
    if ('problem' in reading) throw errorAt(source, path, misreadingText(given, reading));
    let { value } = reading;
    if (inCellUnits && reading.unit) {
      const cellUnit = knownCellUnit ?? cellUnitIn(cellUnits.filter((unit) => servesKey(unit.path, path)));
      if (cellUnit === undefined) throw errorAt(source, path, `${shown(given)} ${UNKNOWN_CELL_UNIT}`);
      value = toCellUnits(value, quantity, cellUnit);
    }
    const holder = path.slice(0, -1).reduce((outer, step) => outer[step] as Keyed, document as Keyed);
    holder[path[path.length - 1]] = value;
  }
}

/**
 * As `validate`, for what a person typed: other spellings of a key or a word pass, and so does a unit on a number.
 * `cellUnit` is in metres, and is needed only if the document does not give it.
 */
export function validateTyped<Typed extends z.ZodMiniType>(
  schema: Typed,
  document: unknown,
  source: string,
  cellUnit?: number,
): z.output<Typed> {
  const copy = withKnownSpellings(schema, document, source);
  readUnits(schema, copy, source, cellUnit);
  return validate(schema, copy, source);
}
