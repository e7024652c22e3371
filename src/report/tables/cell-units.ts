// Chooses the unit of length of a cell's report.
import { readQuantity, readUnit } from '../../base/units.js';
import { lengthText } from '../../results/cell-facts.js';
import type { CellResult } from '../../results/cell.js';
import { printedSymbol, type ShownUnit } from './units.js';

/** The unit in which the cell's length or the voxel was given. Its size is in cell units, as the stored numbers are. */
export function cellLengthUnit({ length, image, input }: CellResult): ShownUnit {
  if (length === null) return { symbol: image ? 'voxels' : 'cell units', size: 1 };
  const [given] = String(input.options.voxel ?? input.cell?.length ?? input.options.unit ?? '').split(/,\s*(?=[\d.])/);
  const reading = readQuantity(given, 'length');
  const symbol = ('unit' in reading && reading.unit) || lengthText(length).split(' ')[1];
  const metres = readUnit(symbol, 'length');
  return 'value' in metres
    ? { symbol: printedSymbol(symbol), size: metres.value / length }
    : { symbol: 'm', size: 1 / length };
}
