import type { SampledFields } from '../../mesh/sampled.js';
import { labellerOf, type Labeller } from '../tables/units.js';
import type { PoreResult } from '../../results/pore.js';
import { poreFailure, poreTables } from '../tables/pore.js';
import type { SolveResult } from '../../results/solve.js';
import { solveFailure, solveTables } from '../tables/solve.js';
import { flowMaps, profileCharts, uprightProfile, type FlowAt } from './case-flow.js';
import { interfaceMaps, middleSlice } from './solid-flow.js';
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
  const level = result.interface?.height;
  const solid = sampled.tetrahedra && { ...sampled, tetrahedra: sampled.tetrahedra };
  // A box has its bed below, which one upright slice shows. A mesh may lie any way.
  const across = result.input.case.domain.mesh === undefined ? [1] : [1, 0, 2];
  const views = solid
    ? across.map((axis) => middleSlice(solid, axis, typeof level !== 'number'))
    : [{ fields: sampled, plane: undefined }];
  const profiles =
    result.profiles.length > 0 ? result.profiles : [uprightProfile(views[0].fields, flowAt, views[0].plane?.at)];
  const withUnit = labellerOf(result.input.case);
  const solute = isResolved ? undefined : result.transport;
  return {
    title: `${isResolved ? 'Resolved' : 'Macroscale'} flow of ${result.input.file ?? 'a case'}`,
    description: result.input.case.description,
    failure: isResolved ? poreFailure(result) : solveFailure(result),
    warnings: result.warnings,
    sections: [
      { title: 'Results', parts: (isResolved ? poreTables(result) : solveTables(result)).map(table) },
      { title: 'Fields', parts: views.flatMap(({ fields, plane }) => flowMaps(fields, withUnit, level, plane)) },
      { title: 'Interface', parts: solid ? interfaceMaps(solid, withUnit) : [] },
      { title: 'Profiles', parts: profiles.flatMap((profile, index) => profileCharts(profile, index, withUnit)) },
      { title: 'Solute', parts: solute ? transportCharts(solute, withUnit) : [] },
    ],
  };
}
