import { cellFacts } from '../io/cell-facts.js';
import type { CellResult } from '../io/cell-result.js';
import { cellRows } from '../io/cell-rows.js';
import { columns } from '../io/digits.js';

export function cellTable(result: CellResult): string {
  const banner = result.converged ? '' : 'NOT CONVERGED: the errors below exceed the tolerance\n';
  return banner + columns(cellFacts(result)) + columns(cellRows(result));
}
