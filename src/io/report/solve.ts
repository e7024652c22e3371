import type { SampledFields } from '../../mesh/sampled.js';
import type { PoreResult } from '../pore-result.js';
import { poreRows } from '../pore-table.js';
import type { SolveResult } from '../solve-result.js';
import { solveRows } from '../solve-table.js';
import { flowMaps, profileCharts, uprightProfile, type FlowAt } from './case-flow.js';
import { table } from './html.js';
import type { Report } from './page.js';

export function solveReport(result: SolveResult | PoreResult, fields: SampledFields, flowAt: FlowAt): Report {
  const isResolved = result.format === 'interstice/pore-result';
  const profiles = result.profiles.length > 0 ? result.profiles : [uprightProfile(fields, flowAt)];
  return {
    title: `${isResolved ? 'Resolved' : 'Macroscale'} flow of ${result.input.file ?? 'a case'}`,
    description: result.input.case.description,
    converged: result.converged,
    warnings: result.warnings,
    sections: [
      { title: 'Results', parts: (isResolved ? poreRows(result) : solveRows(result)).map(table) },
      { title: 'Fields', parts: flowMaps(fields, result.interface?.height) },
      { title: 'Profiles', parts: profiles.flatMap(profileCharts) },
    ],
  };
}
