import { cellFacts } from './facts.js';
import type { CellResult } from './result.js';
import { cellRows } from './rows.js';
import { columns } from '../text/digits.js';

export function cellTable(result: CellResult): string {
  const banner = result.converged ? '' : 'NOT CONVERGED: the errors below exceed the tolerance\n';
  return banner + columns(cellFacts(result)) + columns(cellRows(result));
}
