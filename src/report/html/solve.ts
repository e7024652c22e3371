import type { SampledFields } from '../../mesh/sampled.js';
import { caseUnits, labellerOf } from '../tables/case-units.js';
import type { PoreResult } from '../../results/pore.js';
import { poreFailure, poreTables } from '../tables/pore.js';
import type { SolveResult } from '../../results/solve.js';
import { solveFailure, solveTables } from '../tables/solve.js';
import { flowMaps, profileCharts, uprightProfile, type FlowAt } from './case-flow.js';
import { interfaceMaps, middleSlice } from './solid-flow.js';
import { measureText } from '../tables/units.js';
import { table } from './html.js';
import type { Report } from './page.js';
import { flowHistoryCharts, transportCharts } from './time-series.js';

export function solveReport(result: SolveResult | PoreResult, sampled: SampledFields, flowAt: FlowAt): Report {
  const isResolved = result.format === 'interstice/pore-result';
  const level = result.interface?.height;
  const solid = sampled.tetrahedra && { ...sampled, tetrahedra: sampled.tetrahedra };
  // A box has its bed below, which one upright slice shows. A mesh may lie any way.
  const across = result.input.case.domain.mesh === undefined ? [1] : [1, 0, 2];
  const views = solid
    ? across.map((axis) => middleSlice(solid, axis, typeof level !== 'number'))
    : [{ fields: sampled, plane: undefined }];
  const units = caseUnits(result.input.case);
  const profiles =
    result.profiles.length > 0
      ? result.profiles
      : [uprightProfile(views[0].fields, flowAt, units.length, views[0].plane?.at)];
  const withUnit = labellerOf(result.input.case);
  const time = isResolved ? undefined : result.time;
  const when = time ? ` at t = ${measureText(time.reached, units.time)}` : '';
  return {
    title: `${isResolved ? 'Resolved' : 'Macroscale'} flow of ${result.input.file ?? 'a case'}`,
    description: result.input.case.description,
    failure: isResolved ? poreFailure(result) : solveFailure(result),
    warnings: result.warnings,
    sections: [
      { title: 'Results', parts: (isResolved ? poreTables(result, units) : solveTables(result, units)).map(table) },
      { title: `Fields${when}`, parts: views.flatMap(({ fields, plane }) => flowMaps(fields, withUnit, level, plane)) },
      { title: 'Interface', parts: solid ? interfaceMaps(solid, withUnit) : [] },
      {
        title: `Profiles${when}`,
        parts: profiles.flatMap((profile, index) => profileCharts(profile, index, withUnit)),
      },
      { title: 'In time', parts: isResolved ? [] : flowHistoryCharts(result, units) },
      { title: 'Solute', parts: isResolved ? [] : transportCharts(result, units) },
    ],
  };
}
