import { largest } from '../../linalg/vector.js';
import { LINE_COLOURS } from '../pictures/colours.js';
import { tickFormat, type Figure, type Heading } from './figure.js';

export interface Axis {
  title: string;
  isLog?: boolean;
  isWhole?: boolean;
  domain?: number[];
}

export interface Series {
  label: string;
  /** Joined in this order. A coordinate that is not a number breaks the line. */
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

export function encodingOf(field: string, { title, isLog, isWhole, domain }: Axis, values: number[]): object {
  const reach = largest(values.filter(Boolean));
  const format = isLog ? (values.every((value) => value > 0.005) ? '~r' : '.0e') : isWhole ? 'd' : tickFormat(reach);
  return {
    field,
    type: 'quantitative',
    scale: { ...(isLog ? { type: 'log' } : { zero: false }), nice: !domain, ...(domain && { domain }) },
    axis: { title, format, labelExpr: 'datum.value === 0 ? "0" : datum.label', ...(isWhole && { tickMinStep: 1 }) },
  };
}

export function lineChart({ x, y, series, level, size = [420, 300], ...heading }: LineChart): Figure {
  const drawable = (value: number, { isLog }: Axis): number | null =>
    Number.isFinite(value) && (!isLog || value > 0) ? value : null;
  const values = series.flatMap(({ label, points, style }) =>
    points.map((point, order) => ({ label, order, x: drawable(point[0], x), y: drawable(point[1], y), style })),
  );
  const numbers = (field: 'x' | 'y'): number[] => values.flatMap((value) => value[field] ?? []);
  const domain = series.map(({ label }) => label);
  const longest = Math.max(...domain.map((label) => label.length));
  const columns = Math.max(1, Math.floor((size[0] + 40) / (45 + 9 * longest)));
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
    rows: [['series', x.title, y.title], ...series.flatMap(({ label, points }) => points.map((at) => [label, ...at]))],
    spec: {
      width: size[0],
      height: size[1],
      data: { values },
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
