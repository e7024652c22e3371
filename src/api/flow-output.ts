import { join } from 'node:path';
import { writeWhole } from '../io/disk/drafts.js';
import type { OutputFolder } from '../io/disk/output-folder.js';
import { headOf, type Hydraulics } from '../model/head.js';
import type { PoreResult } from '../results/pore.js';
import type { FlowAt } from '../report/html/case-flow.js';
import { profileText, seriesText } from '../report/tables/flow-csv.js';
import type { SolveResult } from '../results/solve.js';
import { breakthroughText } from '../results/transport.js';
import type { GridFields } from '../geometry/grid-fields.js';
import { writeVti } from '../io/vtk/vti.js';
import { writeVtu } from '../io/vtk/vtu.js';
import type { SampledFields } from '../mesh/sampled.js';

function withHead(fields: SampledFields, hydraulics: Hydraulics): SampledFields {
  const heads = fields.data
    .filter(({ name }) => name === 'pressure')
    .map((pressure) => ({
      ...pressure,
      name: 'head',
      values: pressure.values.map((value, point) => headOf(hydraulics, value, fields.points.subarray(3 * point))),
    }));
  return { ...fields, data: [...fields.data, ...heads] };
}

/** The result, the profiles, the fields and the report of a macroscale or a resolved flow. */
export function saveFlow(
  output: OutputFolder,
  result: SolveResult | PoreResult,
  flow: { fields(): SampledFields | GridFields; at: FlowAt },
  hydraulics?: Hydraulics,
): Promise<void> {
  return output.save(result, async (draft) => {
    const writeTable = (name: string, text: string): void => writeWhole(join(draft, `${name}.csv`), [text]);
    for (const { name, points } of result.profiles) writeTable(`profile-${name}`, profileText(points));
    if ('time' in result && result.time) writeTable('series', seriesText(result.time.series));
    if ('transport' in result && result.transport) writeTable('breakthrough', breakthroughText(result.transport));
    const fields = flow.fields();
    const { solveReport, voxelFlowReport, writeReport } = await import('../report/html/index.js');
    if (!('shape' in fields)) {
      writeVtu(join(draft, 'flow.vtu'), hydraulics ? withHead(fields, hydraulics) : fields);
      await writeReport(draft, solveReport(result, fields, flow.at));
    } else if (result.format === 'interstice/pore-result') {
      writeVti(join(draft, 'flow.vti'), fields);
      await writeReport(draft, voxelFlowReport(result, fields, flow.at));
    }
  });
}
