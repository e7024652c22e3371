import type { Calibration } from '../../study/validation/calibration.js';
import { labellerOf } from '../tables/units.js';
import type { Measured, ValidationResult } from '../../study/validation/result.js';
import {
  calibrationTable,
  fittedText,
  lawName,
  rankingNotes,
  rankingTable,
  referenceText,
  sectionName,
  validationFailure,
} from '../tables/validation.js';
import type { Figure } from './figure.js';
import { markup, table } from './html.js';
import { lineChart, type Axis, type Series } from './line-chart.js';
import type { Report, Section } from './page.js';

/** A close view reaches this many rows of grains below the interface, and a third as many above. */
const CLOSE_ROWS = 2;
/** Over the whole height more laws than this would only hide each other. */
const BEST_SHOWN = 3;
const QUANTITIES = ['u', 'v', 'p'] as const;

function profileCharts(result: ValidationResult, index: number, quantity: (typeof QUANTITIES)[number]): Figure[] {
  const { laws, reference, bed, input } = result;
  const withUnit = labellerOf(input.case);
  const heights = reference.heights[index];
  const seriesOf = (label: string, { sections }: Measured, style: Series['style']): Series => ({
    label,
    style,
    points: heights.map((y, i) => [sections[index][quantity][i] ?? NaN, y]),
  });
  const resolved = seriesOf('resolved', reference, 'reference');
  const models = laws.map((law, k) => seriesOf(lawName(law), law, k % 2 ? 'dashed' : undefined));

  const reach = CLOSE_ROWS * bed.rowHeight;
  const close = (line: Series): Series => ({
    ...line,
    points: line.points.filter(([, y]) => y > bed.interface - reach && y < bed.interface + reach / 3),
  });
  const departure = (line: Series): Series => ({
    ...line,
    points: line.points.map(([value, y], i) => [value - resolved.points[i][0], y]),
  });
  const chart = (view: string, title: string, axis: string, series: Series[]): Figure =>
    lineChart({
      name: `section-${index + 1}-${quantity}${view}`,
      title,
      caption: '',
      x: { title: withUnit(axis, quantity === 'p' ? 'pressure' : 'velocity') },
      y: { title: withUnit('y', 'length') },
      series,
      level: bed.interface,
      size: [270, 300],
    });
  return [
    chart('', `${quantity} by the best laws`, quantity, [resolved, ...models.slice(0, BEST_SHOWN)]),
    chart('-interface', `${quantity} near the interface`, quantity, [resolved, ...models].map(close)),
    chart('-error', `The error of ${quantity}`, `${quantity} − resolved ${quantity}`, models.map(departure)),
  ];
}

function profileSection(result: ValidationResult, index: number): Section {
  const note = markup`<p class="note wide">The thin grey line is the interface.</p>`;
  return {
    title: `Profiles at ${sectionName(result.reference.sections[index])}`,
    parts: [note, ...QUANTITIES.flatMap((quantity) => profileCharts(result, index, quantity))],
  };
}

function calibrationChart(name: string, title: string, x: Axis, { curve, value, atLimit }: Calibration): Figure {
  return lineChart({
    name,
    title,
    caption: atLimit ? 'The error still falls at the end of the search.' : `The best fit is at ${fittedText(value)}.`,
    x: { ...x, domain: [curve[0].value, curve[curve.length - 1].value] },
    y: { title: 'relative error', isLog: true },
    series: [
      { label: 'velocity', points: curve.map((point) => [point.value, point.velocity]) },
      { label: 'pressure', points: curve.map((point) => [point.value, point.pressure]), style: 'dashed' },
    ],
  });
}

function calibrationParts(result: ValidationResult): Section['parts'] {
  if (!result.calibration) return [];
  const { law, alpha, offset } = result.calibration;
  return [
    calibrationChart('error-alpha', `The error of ${law} against α`, { title: 'α', isLog: true }, alpha),
    calibrationChart(
      'error-offset',
      "The same against the interface's height",
      { title: 'offset (cell units)' },
      offset,
    ),
    table(calibrationTable(result.calibration)),
  ];
}

export function validationReport(result: ValidationResult): Report {
  const notes = [referenceText(result), ...rankingNotes(result)].map((note) => markup`<p class="note">${note}</p>`);
  return {
    title: `Interface laws against the resolved flow of ${result.input.file ?? 'a case'}`,
    description: result.input.case.description,
    failure: validationFailure(result),
    warnings: result.warnings,
    sections: [
      { title: 'Ranking', parts: [markup`<div>${table(rankingTable(result))}${notes}</div>`] },
      { title: 'Calibration', parts: calibrationParts(result) },
      ...result.reference.sections.map((_, index) => profileSection(result, index)),
    ],
  };
}
