// Chooses the units of a case's report from those that its file uses.
import { defaultUnit, readQuantity, readUnit, type Quantity } from '../../base/units.js';
import { caseFile, type CaseDescription } from '../../input/case/schema.js';
import { quantitiesIn } from '../../io/typed-input.js';
import { NO_UNIT, printedSymbol, type ShownUnit, type Title } from './units.js';
import { recordOf } from '../../base/records.js';

const SI = {
  length: 'm',
  velocity: 'm/s',
  pressure: 'Pa',
  time: 's',
  permeability: 'm2',
  concentration: 'kg/m3',
  'volume rate': 'm3/s',
  'volume rate per depth': 'm2/s',
};

export type CaseQuantity = keyof typeof SI;
export type CaseUnits = Record<CaseQuantity, ShownUnit>;

const CASE_QUANTITIES = Object.keys(SI) as CaseQuantity[];
const CASE_UNITS: ShownUnit = { symbol: 'case units', size: 1 };

/** The viscosity holds length, time and mass. Without its unit, the numbers may be in any consistent system. */
export function isInSI({ fluid: { viscosity }, constants = {} }: CaseDescription): boolean {
  const given = String(Object.hasOwn(constants, viscosity) ? constants[viscosity] : viscosity);
  return Number.isNaN(Number(given)) && 'value' in readQuantity(given, 'viscosity');
}

/** The units of the stored result, which the terminal shows. */
export function storedUnits(description: CaseDescription): CaseUnits {
  return recordOf(CASE_QUANTITIES, (quantity) =>
    isInSI(description) ? { symbol: printedSymbol(SI[quantity]), size: 1 } : NO_UNIT,
  );
}

function shownUnit(symbol: string, quantity: Quantity): ShownUnit | undefined {
  const reading = readUnit(symbol, quantity);
  return 'value' in reading ? { symbol: printedSymbol(symbol), size: reading.value } : undefined;
}

/** The unit that most of these values have, if they are of that quantity. Of equally common ones, it is the first. */
function commonestUnit(values: unknown[], quantity: Quantity): string | undefined {
  const units = values.flatMap((value) => {
    // Asked for a time, the reader would take the darcy's "D" for days.
    const alone = readQuantity(String(value));
    if ('value' in alone && alone.quantity && defaultUnit(alone.quantity) !== defaultUnit(quantity)) return [];
    const reading = readQuantity(String(value), quantity);
    return 'unit' in reading && reading.unit ? [reading.unit] : [];
  });
  const count = (unit: string): number => units.filter((other) => other === unit).length;
  return [...new Set(units)].sort((a, b) => count(b) - count(a)).at(0);
}

/**
 * Each quantity has the unit in which the case gives it. A velocity or a flux that it does not give is made from its units
 * of length and time, and what is left is SI, or in "case units" if the case may be in any system.
 */
export function caseUnits(description: CaseDescription): CaseUnits {
  const given = quantitiesIn(caseFile, description);
  const constants = Object.values(description.constants ?? {});
  const valuesUnder = (key: string): unknown[] => given.filter(({ path }) => path[0] === key).map((own) => own.given);
  const everyValue = [...given.map((own) => own.given), ...constants];
  const typed = (quantity: Quantity, ...preferred: unknown[][]): string | undefined =>
    [...preferred, everyValue].map((values) => commonestUnit(values, quantity)).find(Boolean);

  // A grain or a thin layer may be in µm, and a time step in ms, so the domain and the duration come first.
  const isSI = isInSI(description);
  const length = commonestUnit(valuesUnder('domain'), 'length') ?? commonestUnit(constants, 'length');
  const durations = given.filter(({ path }) => path.at(-1) === 'end').map((own) => own.given);
  const velocity = typed('velocity', valuesUnder('boundary'), constants);
  const perTime = velocity?.split('/').at(1) ?? (isSI ? 's' : undefined);
  const rateOf = (power: string): string | undefined => perTime && `${length ?? 'm'}${power}/${perTime}`;
  const symbols = {
    length,
    velocity: velocity ?? rateOf(''),
    pressure: typed('pressure', valuesUnder('boundary')),
    time: typed('time', durations),
    permeability: typed('permeability'),
    concentration: commonestUnit(valuesUnder('transport'), 'concentration'),
    'volume rate': typed('volume rate') ?? rateOf('3'),
    'volume rate per depth': commonestUnit(valuesUnder('boundary'), 'volume rate per depth') ?? rateOf('2'),
  };
  return recordOf(CASE_QUANTITIES, (quantity) => {
    // Bare concentrations are often fractions of that at the inlet.
    if (quantity === 'concentration' && !symbols.concentration) return NO_UNIT;
    const candidates = [symbols[quantity], isSI ? SI[quantity] : undefined];
    return candidates.map((symbol) => symbol && shownUnit(symbol, quantity)).find(Boolean) || CASE_UNITS;
  });
}

/** Gives a name with the unit of its kind of quantity, such as "x (mm)". */
export type Labeller = (name: string, quantity: CaseQuantity) => Exclude<Title, string>;

export function labellerOf(description: CaseDescription): Labeller {
  const units = caseUnits(description);
  return (name, quantity) => ({ name, unit: units[quantity] });
}
