import type { Calibration } from '../../study/validation/calibration.js';
import type { Pictures } from '../../study/validation/pictures.js';
import type { Measured, ValidationResult } from '../../study/validation/result.js';
import { QUANTITIES } from '../../study/validation/ranking.js';
import { fittedText } from '../../study/validation/verdict.js';
import { caseUnits, labellerOf } from '../tables/case-units.js';
import {
  calibrationTable,
  isDetermined,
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
import { comparisonMaps, rankingChart } from './validation-figures.js';

/** A close view reaches this many rows of grains below the interface, and a third as many above. */
const CLOSE_ROWS = 2;
/** Over the whole height more laws than this would only hide each other. */
const BEST_SHOWN = 3;

type Component = 'u' | 'v' | 'w' | 'p';

function profileCharts(result: ValidationResult, index: number, quantity: Component): Figure[] {
  const { laws, reference, bed, input } = result;
  const withUnit = labellerOf(input.case);
  const { isLevel = true } = bed;
  const heights = reference.heights[index];
  const seriesOf = (label: string, { sections }: Measured, style: Series['style']): Series => ({
    label,
    style,
    points: heights.map((y, i) => [sections[index][quantity]?.[i] ?? NaN, y]),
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
      y: { title: withUnit(reference.sections[index].w ? 'z' : 'y', 'length') },
      series,
      level: isLevel ? bed.interface : undefined,
      size: [270, 300],
    });
  return [
    chart('', `${quantity} by the best laws`, quantity, [resolved, ...models.slice(0, BEST_SHOWN)]),
    ...(isLevel
      ? [chart('-interface', `${quantity} near the interface`, quantity, [resolved, ...models].map(close))]
      : []),
    chart('-error', `The error of ${quantity}`, `${quantity} − resolved ${quantity}`, models.map(departure)),
  ];
}

function profileSection(result: ValidationResult, index: number): Section {
  const section = result.reference.sections[index];
  const components: Component[] = section.w ? ['u', 'v', 'w', 'p'] : ['u', 'v', 'p'];
  const notes =
    result.bed.isLevel === false ? [] : [markup`<p class="note wide">The thin grey line is the interface.</p>`];
  return {
    title: `Profiles at ${sectionName(section, caseUnits(result.input.case).length)}`,
    parts: [...notes, ...components.flatMap((quantity) => profileCharts(result, index, quantity))],
    isFolded: true,
  };
}

function calibrationChart(name: string, title: string, x: Axis, fit: Calibration): Figure[] {
  const { curve, value } = fit;
  if (curve.length === 0) return [];
  const chart = lineChart({
    name,
    title,
    caption: isDetermined(fit) ? `The best fit is at ${fittedText(value)}.` : 'The data determine no best value.',
    x: { ...x, domain: [curve[0].value, curve[curve.length - 1].value] },
    y: { title: 'Relative error', isLog: true },
    series: [
      { label: 'velocity', points: curve.map((point) => [point.value, point.velocity]) },
      { label: 'pressure', points: curve.map((point) => [point.value, point.pressure]), style: 'dashed' },
    ],
  });
  return [chart];
}

function calibrationParts(result: ValidationResult): Section['parts'] {
  if (!result.calibration) return [];
  const { law, alpha, offset } = result.calibration;
  return [
    ...calibrationChart('error-alpha', `The error of ${law} against α`, { title: 'α', isLog: true }, alpha),
    ...calibrationChart(
      'error-offset',
      "The same against the interface's height",
      { title: 'Offset (cell units)' },
      offset,
    ),
    table(calibrationTable(result.calibration)),
  ];
}

export function validationReport(result: ValidationResult, pictures?: Pictures): Report {
  const notes = [referenceText(result), ...rankingNotes(result)].map((note) => markup`<p class="note">${note}</p>`);
  const ranking = markup`<div class="wide">${table(rankingTable(result))}${notes}</div>`;
  return {
    title: `Interface laws against the resolved flow of ${result.input.file ?? 'a case'}`,
    description: result.input.case.description,
    conclusion: result.verdict?.text,
    failure: validationFailure(result),
    warnings: result.warnings,
    sections: [
      { title: 'Ranking', parts: [rankingChart(result)] },
      ...QUANTITIES.map((quantity) => ({
        title: `The ${quantity}, resolved and under the best law`,
        parts: pictures ? comparisonMaps(result, pictures, quantity) : [],
      })),
      { title: 'The errors in numbers', parts: [ranking] },
      { title: 'Calibration', parts: calibrationParts(result), isFolded: true },
      ...result.reference.sections.map((_, index) => profileSection(result, index)),
    ],
  };
}
