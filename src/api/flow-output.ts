import { join } from 'node:path';
import { writeWhole } from '../io/disk/files.js';
import type { PoreResult } from '../io/pore/result.js';
import type { FlowAt } from '../io/report/case-flow.js';
import { writeResult } from '../io/disk/result-file.js';
import { profileText, seriesText, type SolveResult } from '../io/solve/result.js';
import { breakthroughText } from '../io/transport/result.js';
import { writeVtu } from '../io/vtk/vtu.js';
import type { SampledFields } from '../mesh/sampled.js';

/** The result, the profiles, the fields and the report of a macroscale or a resolved flow. */
export async function writeFlow(
  folder: string,
  result: SolveResult | PoreResult,
  fields: SampledFields,
  flowAt: FlowAt,
): Promise<void> {
  writeResult(folder, result);
  for (const { name, points } of result.profiles)
    writeWhole(join(folder, `profile-${name}.csv`), [profileText(points)]);
  if ('time' in result && result.time) writeWhole(join(folder, 'series.csv'), [seriesText(result.time.series)]);
  if ('transport' in result && result.transport)
    writeWhole(join(folder, 'breakthrough.csv'), [breakthroughText(result.transport)]);
  writeVtu(join(folder, 'flow.vtu'), fields);
  const { solveReport, writeReport } = await import('../io/report/index.js');
  await writeReport(folder, solveReport(result, fields, flowAt));
}
