// The units in which a report shows its numbers. Results stay as they are stored, and are divided only to be shown.
// The viewer shares this file, so it uses nothing of Node's.
import { roundedText } from '../../io/text/digits.js';

export interface ShownUnit {
  /** Such as "mm/s". It is empty for a number that has no unit. */
  symbol: string;
  /** What one of this unit is in the stored numbers: 0.001 for mm, if they are in metres. */
  size: number;
}

export const NO_UNIT: ShownUnit = { symbol: '', size: 1 };

/** The name of an axis or a column. With a unit, its numbers are given as stored, and shown in that unit. */
export type Title = string | { name: string; unit: ShownUnit };

export const unitOfTitle = (title: Title): ShownUnit => (typeof title === 'string' ? NO_UNIT : title.unit);

/** Such as "x (mm)". */
export function titleText(title: Title): string {
  if (typeof title === 'string') return title;
  return title.unit.symbol ? `${title.name} (${title.unit.symbol})` : title.name;
}

/** A stored number in a unit. The rounding of the division is dropped, so that 0.0003 m is 0.3 mm. */
export const inUnit = (value: number, { size }: ShownUnit): number =>
  size === 1 ? value : Number((value / size).toPrecision(15));

/** A unit such as "case units" names a system, and is not written after a number. */
const suffixOf = ({ symbol }: ShownUnit): string =>
  symbol === '' || symbol.includes('units') ? '' : `\u00a0${symbol}`;

/** Such as "0.3 mm". */
export const measureText = (value: number, unit: ShownUnit, digits = 4): string =>
  roundedText(value / unit.size, digits) + suffixOf(unit);

/** Such as "(0.2, 1) mm". */
export const placeText = (point: readonly number[], unit: ShownUnit): string =>
  `(${point.map((coordinate) => roundedText(coordinate / unit.size)).join(', ')})${suffixOf(unit)}`;

export const squared = ({ symbol, size }: ShownUnit): ShownUnit => ({
  symbol: `${symbol === 'voxels' ? 'voxel' : symbol}²`,
  size: size ** 2,
});

/** A unit as it is printed, from its spelling in a file: "um2" is "µm²". */
export function printedSymbol(typed: string): string {
  return typed
    .replace(/(?<![a-z])u(?=(?:m|s|L|l|D|Pa|g)(?![a-z]))/g, 'µ')
    .replace(/(?<=[a-z])\^?2(?!\d)/g, '²')
    .replace(/(?<=[a-z])\^?3(?!\d)/g, '³');
}

/** "K12" becomes "K₁₂". */
export const subscripted = (name: string): string => name.replace(/\d/g, (digit) => '₀₁₂₃₄₅₆₇₈₉'[Number(digit)]);
