import type { SampledFields } from '../../mesh/sampled.js';
import { labellerOf, type Labeller } from '../tables/units.js';
import type { PoreResult } from '../../results/pore.js';
import { poreFailure, poreTables } from '../tables/pore.js';
import type { SolveResult } from '../../results/solve.js';
import { solveFailure, solveTables } from '../tables/solve.js';
import { flowMaps, profileCharts, uprightProfile, uprightSlice, type FlowAt } from './case-flow.js';
import { table } from './html.js';
import type { Report } from './page.js';
import { amountCurves, concentrationCurves, type NamedCurve, type TransportResult } from '../../results/transport.js';
import type { Figure, Heading } from './figure.js';
import { lineChart } from './line-chart.js';

/** The breakthrough curves and the mass balance. */
function transportCharts(result: TransportResult, withUnit: Labeller): Figure[] {
  function chart(heading: Heading, title: string, curves: NamedCurve[]): Figure[] {
    const series = curves.map(([label, { value }]) => ({ label, points: result.times.map((t, k) => [t, value[k]]) }));
    return series.length > 0
      ? [lineChart({ ...heading, x: { title: withUnit('t', 'time') }, y: { title }, series })]
      : [];
  }
  const breakthrough = {
    name: 'breakthrough',
    title: 'Breakthrough curves',
    caption: 'The concentration of what leaves through each outlet, and that at each probe.',
  };
  const balance = {
    name: 'solute-balance',
    title: 'Mass balance',
    caption: 'The solute in each region, and the totals that have come and gone since the start.',
  };
  return [
    ...chart(breakthrough, 'concentration', concentrationCurves(result)),
    ...chart(balance, 'amount per unit depth', amountCurves(result)),
  ];
}

export function solveReport(result: SolveResult | PoreResult, sampled: SampledFields, flowAt: FlowAt): Report {
  const isResolved = result.format === 'interstice/pore-result';
  const { fields, y } = sampled.tetrahedra ? uprightSlice(sampled, flowAt) : { fields: sampled, y: undefined };
  const profiles = result.profiles.length > 0 ? result.profiles : [uprightProfile(fields, flowAt, y)];
  const withUnit = labellerOf(result.input.case);
  const solute = isResolved ? undefined : result.transport;
  return {
    title: `${isResolved ? 'Resolved' : 'Macroscale'} flow of ${result.input.file ?? 'a case'}`,
    description: result.input.case.description,
    failure: isResolved ? poreFailure(result) : solveFailure(result),
    warnings: result.warnings,
    sections: [
      { title: 'Results', parts: (isResolved ? poreTables(result) : solveTables(result)).map(table) },
      { title: 'Fields', parts: flowMaps(fields, withUnit, result.interface?.height, y) },
      { title: 'Profiles', parts: profiles.flatMap((profile, index) => profileCharts(profile, index, withUnit)) },
      { title: 'Solute', parts: solute ? transportCharts(solute, withUnit) : [] },
    ],
  };
}
