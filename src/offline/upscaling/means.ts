// The bounds on an effective K that means of the cells give, with no flow solved.
import { total } from '../../linalg/vector.js';
import { cellCount, forEachCell, gridVolume, type PermeabilityGrid } from './grid.js';

export type Interval = [lower: number, upper: number];

export interface MeanBounds {
  /** The harmonic and the arithmetic mean (Wiener, 1912). */
  wiener: Interval;
  /** Rows of cells that exchange no fluid, and slices that each have one pressure (Cardwell and Parsons, 1945). */
  cardwellParsons: Interval;
}

export function meanBounds(grid: PermeabilityGrid, axis: number): MeanBounds {
  const [K, widths] = [grid.permeability[axis], grid.widths[axis]];
  const [first, second] = [(axis + 1) % 3, (axis + 2) % 3];
  const rowStride = grid.widths[first].length;
  const rowResistances = new Float64Array(cellCount(grid) / widths.length);
  const sliceConductances = new Float64Array(widths.length);
  let inverseSum = 0;
  forEachCell(grid, (cell, place, volume) => {
    const conductance = (K[cell] * volume) / widths[place[axis]] ** 2;
    rowResistances[place[first] + rowStride * place[second]] += 1 / conductance;
    sliceConductances[place[axis]] += conductance;
    inverseSum += volume / K[cell];
  });
  const volume = gridVolume(grid);
  const lengthOverArea = total(widths) ** 2 / volume;
  const arithmetic = total(sliceConductances.map((conductance, slice) => conductance * widths[slice] ** 2)) / volume;
  return {
    wiener: [volume / inverseSum, arithmetic],
    cardwellParsons: [
      lengthOverArea * total(rowResistances.map((resistance) => 1 / resistance)),
      lengthOverArea / total(sliceConductances.map((conductance) => 1 / conductance)),
    ],
  };
}
