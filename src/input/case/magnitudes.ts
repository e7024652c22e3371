// A bare number is SI. These warnings are for one that is far more likely to have lost its unit.
import { InputError } from '../../base/errors.js';
import { defaultUnit, readQuantity, type Quantity } from '../../base/units.js';
import type { FlowCase, PermeableBed } from '../../model/case.js';
import type { Box } from '../../geometry/box.js';
import { keyText } from '../../io/schema.js';
import { roundedText } from '../../io/text/digits.js';
import { quantitiesIn, type GivenQuantity } from '../../io/typed-input.js';
import { caseFile, type CaseDescription } from './schema.js';

/** A value of the case that is a single number. */
interface Magnitude extends Pick<GivenQuantity, 'path' | 'quantity'> {
  value: number;
  /** Empty for a bare number. */
  unit: string;
}

/** The SI values that bare numbers commonly have, and the unit that others are likely to be in. */
const PLAUSIBLE: Partial<Record<Quantity, { low: number; high: number; likelyUnit: string }>> = {
  permeability: { low: 0, high: 1e-3, likelyUnit: 'mD' },
  viscosity: { low: 0, high: 0.2, likelyUnit: 'cP' },
  density: { low: 20, high: Infinity, likelyUnit: 'g/cm3' },
  diffusivity: { low: 0, high: 1, likelyUnit: 'um2/s' },
};

/** Gases are less viscous than this, in Pa s, and may be as light as a density in g/cm³ would make a liquid. */
const GAS_VISCOSITY = 1e-4;

/** A bare number draws a warning if it differs by this factor from all values of its kind that have a unit. */
const OUTLIER_RATIO = 200;

/** With no unit in a case, K may be a dimensionless mobility, so only a √K of this many times the bed draws a warning. */
const DIMENSIONLESS_RATIO = 1000;

function magnitudesIn(description: CaseDescription): Magnitude[] {
  const constants = new Map(Object.entries(description.constants ?? {}));
  return quantitiesIn(caseFile, description).flatMap(({ given, inCellUnits, ...key }) => {
    const reading = readQuantity(String(constants.get(String(given)) ?? given), key.quantity);
    return inCellUnits || 'problem' in reading ? [] : [{ ...key, value: reading.value, unit: reading.unit }];
  });
}

function bareText({ path, quantity, value }: Magnitude, likelyUnit: string): [fact: string, hint: string] {
  const number = roundedText(value);
  return [
    `${keyText(path)} has no unit, so it is ${number} ${defaultUnit(quantity)}`,
    `Give its unit, as in "${number} ${likelyUnit}".`,
  ];
}

/** √K is of the order of a pore's width, so it must be far less than the bed. Undefined if it is. */
function excessText(K: number, { low, high }: Box, hasUnits: boolean): string | undefined {
  const extent = Math.min(...high.map((end, axis) => end - low[axis]));
  if (!(Math.sqrt(K) > extent * (hasUnits ? 1 : DIMENSIONLESS_RATIO))) return undefined;
  const [root, across] = [Math.sqrt(K), extent].map((length) => `${roundedText(length, 2)}${hasUnits ? ' m' : ''}`);
  return `√K = ${root} exceeds the bed, in a domain ${across} across`;
}

function permeabilityWarning(K: Magnitude, bounds: Box, hasUnits: boolean): string | undefined {
  const cause = excessText(K.value, bounds, hasUnits);
  const [fact, hint] = bareText(K, 'mD');
  return cause && (K.unit ? `${keyText(K.path)}: ${cause}. Check its unit.` : `${fact}. Then ${cause}. ${hint}`);
}

/** The median of K₁₁ along the diagonal of the bed's box, since a formula or a grid may hold a few open channels. */
function typicalPermeability({ permeability, top = Infinity }: PermeableBed, { low, high }: Box): number {
  const corner = high.with(-1, Math.min(top, high[high.length - 1]));
  const samples = [0.1, 0.3, 0.5, 0.7, 0.9].flatMap((t) => {
    try {
      return permeability(low.map((start, axis) => start + t * (corner[axis] - start)))[0];
    } catch (error) {
      // The point may lie outside the bed, where K need not be valid.
      if (error instanceof InputError) return [];
      throw error;
    }
  });
  return samples.sort((a, b) => a - b)[samples.length >> 1] ?? 0;
}

function rangeWarning(bare: Magnitude, isGas: boolean): string | undefined {
  const range = PLAUSIBLE[bare.quantity];
  if (!range || (bare.value >= range.low && bare.value <= range.high) || (isGas && bare.quantity === 'density'))
    return undefined;
  const [fact, hint] = bareText(bare, range.likelyUnit);
  return `${fact}, which is unusually ${bare.value > range.high ? 'high' : 'low'}. ${hint}`;
}

/** Compares a bare pressure with the other pressures, and a bare extent of the domain with its other extents. */
function outlierWarning(bare: Magnitude, all: Magnitude[]): string | undefined {
  const isComparable = ({ quantity, path }: Magnitude): boolean =>
    quantity === bare.quantity && (quantity === 'pressure' ? path[0] === 'boundary' : path[0] === 'domain');
  const others = all.filter((other) => isComparable(other) && other.unit !== '' && other.value !== 0);
  const isFar = ({ value }: Magnitude): boolean =>
    Math.abs(Math.log(Math.abs(bare.value / value))) > Math.log(OUTLIER_RATIO);
  if (!isComparable(bare) || others.length === 0 || !others.every(isFar)) return undefined;
  const [{ path, unit }] = others;
  const [fact, hint] = bareText(bare, unit);
  return unit === defaultUnit(bare.quantity) ? undefined : `${fact}, though ${keyText(path)} is in ${unit}. ${hint}`;
}

/** `bounds` are those of the domain. There is at most one warning for each key, with all its entries. */
export function magnitudeWarnings(description: CaseDescription, bounds: Box, beds: FlowCase['beds']): string[] {
  const all = magnitudesIn(description);
  const hasUnits = all.some(({ unit }) => unit !== '');
  const isGas = all.some(({ quantity, value }) => quantity === 'viscosity' && value < GAS_VISCOSITY);
  const warnings = new Map<string, string>();
  for (const magnitude of all) {
    let warning = magnitude.quantity === 'permeability' ? permeabilityWarning(magnitude, bounds, hasUnits) : undefined;
    if (hasUnits && magnitude.unit === '' && magnitude.value !== 0)
      warning ??= rangeWarning(magnitude, isGas) ?? outlierWarning(magnitude, all);
    const key = keyText(magnitude.path).replace(/(\[\d+\])+$/, '');
    if (warning && !warnings.has(key)) warnings.set(key, warning);
  }
  for (const bed of beds) {
    const key = `${bed.key}.permeability`;
    if (bed.kind !== 'permeability' || warnings.has(key)) continue;
    const cause = excessText(typicalPermeability(bed, bed.box ?? bounds), bounds, hasUnits);
    if (cause)
      warnings.set(
        key,
        `${key}: ${cause}. Bare numbers are in m²: give a grid its "unit", or a formula a constant with one.`,
      );
  }
  return [...warnings.values()];
}
