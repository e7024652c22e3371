// The units in which the viewer shows a folder's fields. They are those of its report.
import type { CellResult } from '../../results/cell.js';
import type { PoreResult } from '../../results/pore.js';
import type { SolveResult } from '../../results/solve.js';
import { caseUnits } from '../tables/case-units.js';
import { cellLengthUnit } from '../tables/cell-units.js';
import { squared, type ShownUnit } from '../tables/units.js';

export interface ViewUnits {
  length: ShownUnit;
  /** By the name of an array: its unit, and the words after its name that say how it is scaled, such as "/ shear rate". */
  fields: Record<string, { scaling: string; unit: ShownUnit } | undefined>;
}

function ofCell(result: CellResult): ViewUnits {
  const length = cellLengthUnit(result);
  const driven = [...'xyz'].flatMap((axis) => [
    [`velocity_${axis}`, { scaling: '× μ/|∇p|', unit: squared(length) }],
    [`pressure_${axis}`, { scaling: '/ |∇p|', unit: length }],
  ]);
  const sheared = {
    velocity_shear: { scaling: '/ shear rate', unit: length },
    pressure_shear: { scaling: '/ shear stress', unit: { symbol: '', size: 1 } },
  };
  return { length, fields: { ...(Object.fromEntries(driven) as ViewUnits['fields']), ...sheared } };
}

/** Undefined for a result of any other kind. */
export function viewUnits(result: CellResult | SolveResult | PoreResult): ViewUnits | undefined {
  if (result.format === 'interstice/cell-result') return ofCell(result);
  if (!result.input.case) return undefined;
  const { length, velocity, pressure, concentration } = caseUnits(result.input.case);
  const units = { velocity, pressure, concentration, head: length, matrixVelocity: velocity, matrixPressure: pressure };
  return {
    length,
    fields: Object.fromEntries(Object.entries(units).map(([key, unit]) => [key, { scaling: '', unit }])),
  };
}
