import { InputError } from '../../base/errors.js';
import type { Progress } from '../../base/progress.js';
import type { PlaneFields } from '../../offline/plane/fields.js';
import { cellName } from '../../results/cell-facts.js';
import type { CellResult } from '../../results/cell.js';
import { PLANE_TOLERANCE } from '../../input/cell/settings.js';
import { cellFailure, cellTables } from '../tables/cell.js';
import { TARGET_NAMES, type TargetName } from '../../export/names.js';
import { TARGETS, writeExport } from '../../export/targets.js';
import type { GridFields } from '../../geometry/grid-fields.js';
import { dispersionFigures, inertiaFigures, morphologyFigures } from './cell-curves.js';
import { boundaryLayerFigures, cellPicture, flowFigures } from './cell-flow.js';
import { iterationFigures, refinementFigures } from './convergence.js';
import { markup, table, type Html } from './html.js';
import { cellLengthUnit } from '../tables/cell-units.js';
import type { ScanSummary } from '../../scan/summary.js';
import { sampleViews } from './sample-view.js';
import { scanParts } from './scan.js';
import type { Report } from './page.js';
import { tensorFigure } from './tensor.js';
import type { Figure } from './figure.js';
import { lineChart } from './line-chart.js';

function flowCurveFigures({ flowCurve = [], length }: CellResult): Figure[] {
  const byDirection = new Map<number, number[][]>();
  for (const { gradient, flux } of flowCurve) {
    const degrees = Math.round((Math.atan2(-gradient[1], -gradient[0]) * 180) / Math.PI + 360) % 360;
    const point = [Math.hypot(...gradient), Math.hypot(...flux.value)];
    if (point[1] > 0) byDirection.set(degrees, [...(byDirection.get(degrees) ?? []), point]);
  }
  if (byDirection.size === 0) return [];
  const chart = lineChart({
    name: 'flow-curve',
    title: 'Flux against pressure gradient',
    caption: 'One line for each direction in which the pressure falls. A Newtonian fluid has the slope 1.',
    x: { title: `Pressure gradient${length === null ? ' (cell units)' : ' (Pa/m)'}`, isLog: true },
    y: { title: `Flux${length === null ? ' (cell units)' : ' (m/s)'}`, isLog: true },
    series: [...byDirection].map(([degrees, points]) => ({
      label: `${degrees}°`,
      points: points.sort((a, b) => a[0] - b[0]),
      style: 'marked',
    })),
  });
  return [chart];
}

function exportText(result: CellResult, target: TargetName): Html {
  try {
    return markup`<button>Copy</button><pre>${writeExport(result, target).text}</pre>`;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return markup`<p class="note"><code>interstice export result.json --to ${target}</code>: ${error.message}</p>`;
  }
}

export function exportList(result: CellResult): Html {
  const entries = TARGET_NAMES.map(
    (target) =>
      markup`<details id="${target}"><summary>${TARGETS[target].title}</summary>${exportText(result, target)}</details>\n`,
  );
  return markup`<div class="wide">${entries}</div>`;
}

export function cellReport(
  result: CellResult,
  fields: PlaneFields | GridFields,
  history: Progress[],
  exported = result,
  scan?: ScanSummary,
): Report {
  const isMesh = 'cell' in fields;
  const { tol = PLANE_TOLERANCE } = result.input.options;
  const convergence = isMesh ? refinementFigures(history, tol) : iterationFigures(history);
  return {
    title: `Coefficients of ${cellName(result)}`,
    description: result.input.cell?.description,
    failure: cellFailure(result),
    warnings: result.warnings.filter((warning) => !scan?.findings.includes(warning)),
    sections: [
      {
        title: 'Results',
        parts: cellTables(result, result.length === null ? undefined : cellLengthUnit(result)).map(table),
      },
      {
        title: 'The sample',
        parts: [...(isMesh ? [] : sampleViews(result, fields, scan)), ...(scan ? scanParts(scan) : [])],
      },
      { title: 'Non-Newtonian flow', parts: flowCurveFigures(result) },
      { title: 'Dispersion and inertia', parts: [...dispersionFigures(result), ...inertiaFigures(result)] },
      { title: 'Morphology', parts: morphologyFigures(result) },
      { title: 'Geometry and flow', parts: flowFigures(result, isMesh ? cellPicture(fields) : fields) },
      { title: 'Boundary layer', parts: isMesh ? boundaryLayerFigures(result, fields) : [] },
      { title: 'Tensor', parts: [tensorFigure(result)] },
      { title: 'Convergence', parts: convergence },
      { title: 'Exports', parts: [exportList(exported)] },
    ],
  };
}
