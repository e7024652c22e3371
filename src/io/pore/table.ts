import { flowTables } from '../flow/tables.js';
import { errorText } from '../text/digits.js';
import { screenText, type Table } from '../text/table.js';
import type { PoreResult } from './result.js';

function methodTable({ method, iterations, error }: PoreResult): Table {
  const { name, resolution, unknowns } = method;
  const facts = [
    name,
    resolution && `resolution ${resolution}`,
    `${unknowns} unknowns`,
    iterations && `${iterations} sweeps`,
  ];
  const rows = [
    ['Method', facts.filter(Boolean).join(', ')],
    ['Mean relative error', `velocity ${errorText(error.velocity)}, pressure ${errorText(error.pressure)}`],
  ];
  return { rows };
}

export function poreFailure({ converged }: PoreResult): string | null {
  return converged ? null : 'the warnings say why';
}

export function poreTables(result: PoreResult): Table[] {
  return [methodTable(result), ...flowTables(result)];
}

export function poreTable(result: PoreResult): string {
  return screenText(poreFailure(result), poreTables(result));
}
