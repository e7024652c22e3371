// The report of a study: its outputs against what it sweeps, and the spread of its samples.
import type { Study } from '../../study/plan/read.js';
import { StudyNames } from '../tables/study-names.js';
import { shownStudy } from '../tables/study-shown.js';
import { NO_UNIT } from '../tables/units.js';
import type { StudyGroup, StudyResult } from '../../study/results/result.js';
import type { FieldGrid } from '../../study/results/field-grid.js';
import { fieldStatistics } from '../../study/results/field-statistics.js';
import { groupsOf, runTable, summaryTables, wholeIndices, studyFailure, valueText } from '../tables/study.js';
import { LINE_COLOURS } from '../pictures/colours.js';
import { barChart } from './bar-chart.js';
import { fieldMap } from './field-map.js';
import type { Figure } from './figure.js';
import { markup, table } from './html.js';
import type { Report } from './page.js';
import { memo } from '../../base/memo.js';
import { upTo } from '../../base/combinations.js';
import { lineChart, type Axis, type Series, type LineChart } from './line-chart.js';

const MOST_ROWS = 200;
/** A longer table of runs is folded. */
const MOST_OPEN_ROWS = 20;
/** Further points of a sweep are in the tables and files only. */
const MOST_GROUPS = 4;

const MOST_SERIES = 8;
/** Positive values that span this ratio get a logarithmic axis. */
const LOG_RATIO = 50;

/** Lines within bands. A point is [x, y, the band's half-width], and `band` says what that width is. */
function bandChart(chart: LineChart, band: string): Figure {
  const { spec, ...figure } = lineChart(chart);
  const values = chart.series.flatMap(({ label, points }, k) =>
    points
      .filter(([, y, width]) => Number.isFinite(y + width))
      .map(([x, y, width]) => ({
        label,
        x,
        y: y - width,
        high: y + width,
        fill: LINE_COLOURS[k % LINE_COLOURS.length],
      })),
  );
  const layers = 'layer' in spec ? spec.layer : [];
  const area = {
    data: { values },
    mark: { type: 'area', opacity: 0.2, clip: true },
    // A scale of its own for the bands' colours would remove the lines' legend.
    encoding: {
      y2: { field: 'high' },
      detail: { field: 'label', type: 'nominal' },
      fill: { field: 'fill', type: 'nominal', scale: null },
    },
  } as const;
  return {
    ...figure,
    rows: figure.rows.with(0, [...figure.rows[0], band]),
    spec: { ...spec, layer: [area, ...layers] } as Figure['spec'],
  };
}

interface Point {
  inputs: Record<string, unknown>;
  value: unknown;
  width: number;
}

/** A name within a sentence, without its unit. */
const bare = (name: string): string => name.replace(/ \([^()]*\)$/, '');

const labelOf = (inputs: [string, unknown][]): string =>
  inputs.map(([name, value]) => `${name} = ${valueText(value)}`).join(', ');

function axisFor(title: string, values: number[]): Axis {
  const sorted = values.filter(Number.isFinite).sort((a, b) => a - b);
  return { title, isLog: sorted[0] > 0 && sorted[sorted.length - 1] >= LOG_RATIO * sorted[0] };
}

/** One run has no variance, and gets no band, as one of width 0 would claim that there is no spread. */
const deviationOf = (variance: unknown): number => (typeof variance === 'number' ? Math.sqrt(variance) : NaN);

function pointsOf(result: StudyResult, output: string): Point[] {
  if (!result.groups)
    return result.rows.map(({ inputs, outputs, errors }) => ({
      inputs,
      value: outputs[output],
      width: errors[output] ?? 0,
    }));
  return result.groups.map(({ inputs, statistics }) => {
    const { mean, variance } = statistics[output] ?? {};
    return { inputs, value: mean, width: deviationOf(variance) };
  });
}

/** Against the swept number that takes the most values, with a line for each value of the others. */
function sweepCurves(result: StudyResult, output: string, index: number): Figure[] {
  const points = pointsOf(result, output);
  if (result.statistics || !points.some(({ value }) => typeof value === 'number')) return [];
  const valuesOf = (name: string): unknown[] => [...new Set(points.map(({ inputs }) => inputs[name]))];
  const along = Object.keys(points[0].inputs)
    .filter((name) => valuesOf(name).length > 1 && valuesOf(name).every((value) => typeof value === 'number'))
    .sort((a, b) => valuesOf(b).length - valuesOf(a).length)
    .at(0);
  if (along === undefined) return [];

  const lines = new Map<string, Series>();
  for (const { inputs, value, width } of points.toSorted((a, b) => Number(a.inputs[along]) - Number(b.inputs[along]))) {
    const label = labelOf(Object.entries(inputs).filter(([name]) => name !== along)) || output;
    const line = memo(lines, label, (): Series => ({ label, points: [], style: 'marked' }));
    line.points.push([Number(inputs[along]), typeof value === 'number' ? value : NaN, width]);
  }
  const series = [...lines.values()].slice(0, MOST_SERIES);
  const drawn = series.flatMap((line) => line.points);
  const band = result.groups ? 'standard deviation' : 'estimated error';
  const reach = drawn.some(([, , width]) => width > 0) ? `The band reaches one ${band} to each side.` : '';
  const cut = lines.size > MOST_SERIES ? ` These are the first ${MOST_SERIES} of ${lines.size} lines.` : '';
  const chart = {
    name: `output-${index + 1}-curve`,
    title: `${bare(output)} against ${bare(along)}`,
    caption: `${result.groups ? 'The line is the mean. ' : ''}${reach}${cut}`,
    x: axisFor(
      along,
      drawn.map(([x]) => x),
    ),
    y: axisFor(
      output,
      drawn.flatMap(([, y, width]) => [y - width, y, y + width]),
    ),
    series,
  };
  return [bandChart(chart, band)];
}

/** The curves of an output that is a list, such as the velocities along a profile. */
function listCurves(result: StudyResult, output: string, index: number): Figure[] {
  const series = groupsOf(result).flatMap(({ inputs, statistics }) => {
    const { mean, variance } = statistics[output] ?? {};
    if (!Array.isArray(mean) || !Array.isArray(variance) || mean.some(Array.isArray)) return [];
    const points = mean.map((value, k) => [k, Number(value ?? NaN), deviationOf(variance[k])]);
    return [{ label: labelOf(Object.entries(inputs)) || output, points }];
  });
  if (series.length === 0) return [];
  const heading = {
    name: `output-${index + 1}-list`,
    title: `${bare(output)}: the mean`,
    caption: 'The band reaches one standard deviation to each side.',
  };
  const axes = { x: { title: 'Entry, counted from 0', isWhole: true }, y: { title: output } };
  return [bandChart({ ...heading, ...axes, series: series.slice(0, MOST_SERIES) }, 'standard deviation')];
}

/** The distribution of a Monte Carlo sample. */
function sampleCurves(result: StudyResult, output: string, index: number): Figure[] {
  const values = result.rows.map(({ outputs }) => outputs[output]).filter((value) => typeof value === 'number');
  if (result.method !== 'monte-carlo' || !result.statistics || values.length < 2) return [];
  values.sort((a, b) => a - b);
  const steps = Math.min(values.length, 500);
  const points = upTo(steps).flatMap((k) => {
    const value = values[Math.round((k * (values.length - 1)) / (steps - 1))];
    return [k, k + 1].map((below) => [value, below / steps]);
  });
  return [
    lineChart({
      name: `output-${index + 1}-distribution`,
      title: `${bare(output)}: the distribution`,
      caption: `Over ${values.length} runs.`,
      x: axisFor(output, values),
      y: { title: 'Cumulative probability', domain: [0, 1] },
      series: [{ label: output, points }],
    }),
  ];
}

function sensitivityBars({ inputs, statistics }: StudyGroup, group: number): Figure[] {
  return Object.entries(statistics).flatMap(([output, statistic], index) => {
    const bars = wholeIndices(statistic).map(([label, { total, error }]) => ({ label, value: total, error }));
    if (bars.length === 0) return [];
    const where = statistic.averaged ? ', averaged over the points' : '';
    return barChart({
      name: `sensitivity-${group + 1}-${index + 1}`,
      title: `${bare(output)}: what it depends on`,
      caption: `The fraction of the variance in which each input has a part${where}. ${labelOf(Object.entries(inputs))}`,
      axis: { title: 'Total Sobol index' },
      bars: bars.sort((a, b) => b.value - a.value),
    });
  });
}

/** The statistics of `group` are those that are stored, under their paths. */
function fieldMaps(grid: FieldGrid, group: StudyGroup, index: number, names: StudyNames): Figure[] {
  const { data, ...frame } = fieldStatistics(grid, group);
  return data.slice(1).flatMap((array, k) => {
    const pore = Uint8Array.from(array.values, (value) => Number(Number.isFinite(value)));
    if (!pore.includes(1)) return [];
    const [, path, statistic, input] = /^(\S+) (.*?)(?: of (.*))?$/s.exec(array.name) ?? [];
    const { name, unit } = names.output(path);
    const title = input
      ? { name: `Total Sobol index of ${names.input(input).name}`, unit: NO_UNIT }
      : { name: `${name}, ${statistic}`, unit };
    return fieldMap({
      name: `field-${index + 1}-${k + 1}`,
      title: input ? `${name}: its dependence on ${names.input(input).name}` : title.name,
      caption: labelOf(Object.entries(group.inputs)),
      picture: { ...frame, data: [{ ...data[0], values: pore }, array] },
      axisTitles: ['x', 'y'].map((axis) => ({ name: axis, unit: names.length })),
      field: { name: array.name, title },
    });
  });
}

export function studyReport(stored: StudyResult, study: Study): Report {
  const names = new StudyNames(study);
  const result = shownStudy(stored, names);
  const { input, fields, runs, method } = result;
  const groups = groupsOf(result).slice(0, MOST_GROUPS);
  const curves = Object.keys(result.rows[0].outputs).flatMap((output, index) =>
    [sweepCurves, listCurves, sampleCurves].flatMap((draw) => draw(result, output, index)),
  );
  const mapsOf = ({ inputs }: StudyGroup, k: number): Figure[] =>
    fields ? fieldMaps(fields, { ...groupsOf(stored)[k], inputs }, k, names) : [];
  const lead = markup`<p class="wide">${runs.total} runs of <code>${input.study.run}</code>, chosen by the method <code>${method}</code>. All are in <a href="table.csv">table.csv</a>.</p>`;
  return {
    title: `Study ${input.file ?? ''}`.trim(),
    description: input.study.description,
    failure: studyFailure(result),
    warnings: result.warnings,
    sections: [
      { title: 'Statistics', parts: summaryTables(result).map(table) },
      { title: 'Curves', parts: curves },
      { title: 'Sensitivity', parts: groups.flatMap(sensitivityBars) },
      { title: 'Fields', parts: groups.flatMap(mapsOf) },
      { title: 'Runs', parts: [lead, table(runTable(result, MOST_ROWS))], isFolded: runs.total > MOST_OPEN_ROWS },
    ],
  };
}
