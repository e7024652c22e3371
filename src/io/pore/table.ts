import { columns, errorText } from '../text/digits.js';
import type { PoreResult } from './result.js';
import { flowRows } from '../solve/table.js';

function methodRows({ converged, method, iterations, error }: PoreResult): string[][] {
  const { name, resolution, unknowns } = method;
  const facts = [
    name,
    resolution && `resolution ${resolution}`,
    `${unknowns} unknowns`,
    iterations && `${iterations} sweeps`,
  ];
  return [
    ...(converged ? [] : [['NOT CONVERGED: the warnings say why']]),
    ['Method', facts.filter(Boolean).join(', ')],
    ['Mean relative error', `velocity ${errorText(error.velocity)}, pressure ${errorText(error.pressure)}`],
  ];
}

/** The tables of a result, for the terminal and the report. */
export function poreRows(result: PoreResult): string[][][] {
  return [methodRows(result), ...flowRows(result)];
}

export function poreTable(result: PoreResult): string {
  return poreRows(result).map(columns).join('\n');
}
