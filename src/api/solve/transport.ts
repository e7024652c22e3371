import { unreachable } from '../../base/errors.js';
import { byRegion } from '../../macro/meshes/coupled-mesh.js';
import type { Transport } from '../../model/transport.js';
import type { OutputFolder } from '../../io/disk/output-folder.js';
import { transportResult, type TransportResult } from '../../results/transport.js';
import { seriesWriter } from '../../io/vtk/vtu.js';
import { OutOfMemoryError } from '../../kernels/arena.js';
import type { Workspace } from '../../kernels/dense.js';
import type { ErrorEstimate } from '../../macro/accuracy/estimate.js';
import { missedWarnings } from '../../macro/physics/time-sampling.js';
import { estimateCurves, worstSupply } from '../../macro/transport/estimate.js';
import { historyOf } from '../../macro/transport/history.js';
import { isTight, type Flow, type SoluteCase } from '../../macro/transport/on-flow.js';
import type { SolveProgress } from './progress.js';
import { percentText } from '../../io/text/digits.js';

interface TransportJob {
  workspace: Workspace;
  /** That of the bed's cell. */
  porosity?: number;
  /** The flow's own. Without it, the solute gets none. */
  estimate?: ErrorEstimate;
  output?: OutputFolder;
  progress: SolveProgress;
  warnings: string[];
}

const NOTABLE = { defect: 1e-3, undershoot: 0.05 };

function soluteWarnings({ massDefect, range, boundary }: TransportResult, given: Transport): string[] {
  const warnings: string[] = [];
  if (massDefect > NOTABLE.defect) {
    const hint = isTight(given.method)
      ? 'Refine the mesh, or take a scheme that conserves mass at each point, such as hdiv-hdg'
      : 'Shorten transport.time.step, or take the monolithic coupling with its default penalty';
    warnings.push(`The solute's balance is off by ${percentText(massDefect)}. ${hint}.`);
  }
  const [lowest, highest] = range;
  if (lowest < -NOTABLE.undershoot * Math.abs(highest))
    warnings.push(
      `The concentration falls to ${lowest.toPrecision(2)}. Unless the data are negative, a front is too steep for the mesh or the time step.`,
    );
  boundary.forEach(({ name, out }, k) => {
    const condition = given.boundary[k];
    if (condition?.kind === 'inflow' && condition.value.constant !== 0 && out.value.every((amount) => amount >= 0))
      warnings.push(`On balance no solute enters through ${name}. An inflow acts only where the fluid enters.`);
  });
  return warnings;
}

/** Carries a case's solute on its flow, and adds to the job's warnings. */
export function transportOn(flow: Flow, given: Transport, job: TransportJob): TransportResult {
  const { workspace, estimate, output, progress, warnings } = job;
  const media = byRegion((region) => {
    const porosity = given.media[region].porosity ?? job.porosity ?? unreachable('the bed has no porosity');
    return { ...given.media[region], porosity };
  });
  const solute: SoluteCase = { ...given, media };
  const writeFrame = output && seriesWriter(output, 'solute');
  progress.begin('carrying the solute');
  const history = historyOf(workspace, flow, solute, (time, fields) => writeFrame?.(time, fields()));

  const sampling = worstSupply(flow, solute);
  let errorsOf: ReturnType<typeof estimateCurves> | undefined;
  try {
    progress.begin("estimating the solute's error");
    errorsOf = estimate && estimateCurves(workspace, flow, solute, history, estimate.comparisons, sampling.missed);
  } catch (error) {
    if (!(error instanceof OutOfMemoryError)) throw error;
    warnings.push('The solute has no error estimate, as the further runs that it takes do not fit in memory.');
  }
  const result = transportResult(flow, solute, history, errorsOf);
  warnings.push(...soluteWarnings(result, given), ...missedWarnings(sampling, 'transport.time.step'));
  warnings.push(...(media.bed.dispersion?.warnings() ?? []));
  return result;
}
