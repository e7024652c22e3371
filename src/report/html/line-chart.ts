import { largest } from '../../linalg/vector.js';
import { LINE_COLOURS } from '../pictures/colours.js';
import { inUnit, titleText, unitOfTitle, type Title } from '../tables/units.js';
import { logarithmicTicks } from '../pictures/ticks.js';
import { TICK_LABEL, tickFormat, type Figure, type Heading } from './figure.js';

export interface Axis {
  title: Title;
  isLog?: boolean;
  isWhole?: boolean;
  domain?: number[];
}

export interface Series {
  label: string;
  /** Joined in this order. A coordinate that is not a number breaks the line. Any third number is in the unit of y. */
  points: number[][];
  /** `marked` is a line with dots. `reference` is black, and lies beneath the others. */
  style?: 'dashed' | 'dotted' | 'marked' | 'reference';
}

export interface LineChart extends Heading {
  x: Axis;
  y: Axis;
  series: Series[];
  /** The height of a thin line across the plot. */
  level?: number;
  /** Width and height in pixels. */
  size?: number[];
}

const DASHES = { dashed: [7, 4], dotted: [2, 3], marked: [1, 0], reference: [1, 0] };

/** The values and the axis's domain are in the unit that is shown. */
export function encodingOf(field: string, { title, isLog, isWhole, domain }: Axis, values: number[]): object {
  const spanned = (domain ?? values).filter(Boolean);
  const reach = largest(spanned);
  const ticks = isLog
    ? logarithmicTicks(1 / largest(spanned.map((value) => 1 / value)), reach)
    : { format: isWhole ? 'd' : tickFormat(reach), ...(isWhole && { tickMinStep: 1 }) };
  const range = domain ? { domain, nice: false } : isLog ? { nice: false, padding: 12 } : { nice: true };
  return {
    field,
    type: 'quantitative',
    scale: { ...(isLog ? { type: 'log' } : { zero: false }), ...range },
    axis: { title: titleText(title), labelExpr: TICK_LABEL, ...ticks },
  };
}

/** The same chart, with its numbers in the units of its titles. */
function inShownUnits(chart: LineChart): LineChart {
  const [across, up] = [chart.x, chart.y].map(({ title }) => unitOfTitle(title));
  const [x, y] = [chart.x, chart.y].map((axis) => ({
    ...axis,
    domain: axis.domain?.map((end) => inUnit(end, unitOfTitle(axis.title))),
  }));
  const series = chart.series.map((line) => ({
    ...line,
    points: line.points.map((point) => point.map((value, k) => inUnit(value, k === 0 ? across : up))),
  }));
  return { ...chart, x, y, series, level: chart.level && inUnit(chart.level, up) };
}

export function lineChart(chart: LineChart): Figure {
  const { x, y, series, level, size = [420, 300], ...heading } = inShownUnits(chart);
  const drawable = (value: number, { isLog }: Axis): number | null =>
    Number.isFinite(value) && (!isLog || value > 0) ? value : null;
  const values = series.flatMap(({ label, points, style }) =>
    points.map((point, order) => ({ label, order, x: drawable(point[0], x), y: drawable(point[1], y), style })),
  );
  const numbers = (field: 'x' | 'y'): number[] => values.flatMap((value) => value[field] ?? []);
  const drawn = values.filter((value) => value.x !== null && value.y !== null);
  const domain = series.map(({ label }) => label);
  const longest = Math.max(...domain.map((label) => label.length));
  const columns = Math.max(1, Math.floor((size[0] + 40) / (45 + 8 * longest)));
  const legend =
    series.length > 1
      ? { title: null, orient: 'bottom' as const, columns, symbolType: 'stroke', symbolSize: 500 }
      : null;
  const others = series.filter(({ style }) => style !== 'reference');
  const colours = series.map((line) => LINE_COLOURS[others.indexOf(line) % LINE_COLOURS.length] ?? '#000000');
  const color = { field: 'label', type: 'nominal' as const, scale: { domain, range: colours }, legend };
  const dashes = series.map(({ style }) => DASHES[style ?? 'marked']);
  return {
    ...heading,
    isSingleValue: new Set(drawn.map(({ label }) => label)).size === drawn.length,
    rows: [
      ['series', titleText(x.title), titleText(y.title)],
      ...series.flatMap(({ label, points }) => points.map((at) => [label, ...at])),
    ],
    spec: {
      width: size[0],
      height: size[1],
      // A point with one coordinate must not widen the other axis.
      data: {
        values: values.map((value) => (value.x === null || value.y === null ? { ...value, x: null, y: null } : value)),
      },
      encoding: { x: encodingOf('x', x, numbers('x')), y: encodingOf('y', y, numbers('y')) },
      layer: [
        {
          data: { values: level === undefined ? [] : [{ y: level }] },
          mark: { type: 'rule', color: '#888' },
          encoding: { x: { value: 0 }, x2: { value: size[0] } },
        },
        {
          mark: { type: 'line', clip: true, invalid: 'break-paths-filter-domains' },
          encoding: {
            order: { field: 'order', type: 'quantitative' },
            strokeWidth: { condition: { test: 'datum.style === "reference"', value: 4.5 }, value: 2 },
            color,
            strokeDash: { field: 'label', type: 'nominal', scale: { domain, range: dashes }, legend },
          },
        },
        {
          transform: [{ filter: { field: 'style', equal: 'marked' } }],
          mark: { type: 'circle', size: 36, opacity: 1 },
          encoding: { color },
        },
      ],
    },
  };
}
