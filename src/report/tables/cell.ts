import { screenText, type Table } from './layout.js';
import { cellFacts } from '../../results/cell-facts.js';
import type { CellResult } from '../../results/cell.js';
import { flowCurveRows, interfaceRows, permeabilityRows } from './cell-rows.js';

export function cellFailure({ converged }: CellResult): string | null {
  return converged ? null : 'the errors below exceed the tolerance';
}

export function cellTables(result: CellResult): Table[] {
  const parts = [cellFacts, permeabilityRows, interfaceRows, flowCurveRows].map((rowsOf) => rowsOf(result));
  return parts.filter((rows) => rows.length > 0).map((rows) => ({ rows }));
}

export function cellTable(result: CellResult): string {
  return screenText(cellFailure(result), cellTables(result));
}
