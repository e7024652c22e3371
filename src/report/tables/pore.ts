import { storedUnits } from './case-units.js';
import { flowTables, sweepFacts } from './flow.js';
import { errorText } from '../../io/text/digits.js';
import { screenText, type Table } from './layout.js';
import type { PoreResult } from '../../results/pore.js';

function methodTable({ method, iterations, error, input }: PoreResult): Table {
  const { name, resolution, unknowns, reason } = method;
  const facts = [
    name,
    resolution && `resolution ${resolution}`,
    `${unknowns} unknowns`,
    iterations && `${iterations} sweeps`,
  ];
  const rows = [
    ...sweepFacts(input.case.domain),
    ['Method', facts.filter(Boolean).join(', ')],
    ...(reason ? [['Chosen because', reason]] : []),
    ['Mean relative error', `velocity ${errorText(error.velocity)}, pressure ${errorText(error.pressure)}`],
  ];
  return { rows };
}

export function poreFailure({ converged }: PoreResult): string | null {
  return converged ? null : 'the warnings say why';
}

export function poreTables(result: PoreResult, units = storedUnits(result.input.case)): Table[] {
  return [methodTable(result), ...flowTables(result, units)];
}

export function poreTable(result: PoreResult): string {
  return screenText(poreFailure(result), poreTables(result));
}
