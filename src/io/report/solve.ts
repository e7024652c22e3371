import type { SampledFields } from '../../mesh/sampled.js';
import type { PoreResult } from '../pore/result.js';
import { poreRows } from '../pore/table.js';
import type { SolveResult } from '../solve/result.js';
import { solveRows } from '../solve/table.js';
import { flowMaps, profileCharts, uprightProfile, type FlowAt } from './case-flow.js';
import { table } from './html.js';
import type { Report } from './page.js';
import { transportCharts } from './transport.js';
import { uprightSlice } from './upright-slice.js';

export function solveReport(result: SolveResult | PoreResult, sampled: SampledFields, flowAt: FlowAt): Report {
  const isResolved = result.format === 'interstice/pore-result';
  const { fields, y } = sampled.tetrahedra ? uprightSlice(sampled, flowAt) : { fields: sampled, y: undefined };
  const profiles = result.profiles.length > 0 ? result.profiles : [uprightProfile(fields, flowAt, y)];
  return {
    title: `${isResolved ? 'Resolved' : 'Macroscale'} flow of ${result.input.file ?? 'a case'}`,
    description: result.input.case.description,
    converged: result.converged,
    warnings: result.warnings,
    sections: [
      { title: 'Results', parts: (isResolved ? poreRows(result) : solveRows(result)).map(table) },
      { title: 'Fields', parts: flowMaps(fields, result.interface?.height, y) },
      { title: 'Profiles', parts: profiles.flatMap(profileCharts) },
      ...(!isResolved && result.transport ? [{ title: 'Solute', parts: transportCharts(result.transport) }] : []),
    ],
  };
}
