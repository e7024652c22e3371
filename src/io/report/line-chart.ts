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
  style?: 'dashed' | 'dotted' | 'marked';
}

export interface LineChart extends Heading {
  x: Axis;
  y: Axis;
  series: Series[];
  /** Width and height in pixels. */
  size?: number[];
}

const DASHES = { dashed: [7, 4], dotted: [2, 3], marked: [1, 0] };

export function encodingOf(field: string, { title, isLog, isWhole, domain }: Axis, values: number[]): object {
  const largest = values.reduce((most, value) => Math.max(most, Math.abs(value) || 0), 0);
  const format = isLog ? (values.every((value) => value > 0.005) ? '~r' : '.0e') : isWhole ? 'd' : tickFormat(largest);
  return {
    field,
    type: 'quantitative',
    scale: { ...(isLog ? { type: 'log' } : { zero: false }), nice: !domain, ...(domain && { domain }) },
    axis: { title, format, labelExpr: 'datum.value === 0 ? "0" : datum.label', ...(isWhole && { tickMinStep: 1 }) },
  };
}

export function lineChart({ x, y, series, size = [420, 300], ...heading }: LineChart): Figure {
  const drawable = (value: number, { isLog }: Axis): number | null =>
    Number.isFinite(value) && (!isLog || value > 0) ? value : null;
  const values = series.flatMap(({ label, points, style }) =>
    points.map((point, order) => ({ label, order, x: drawable(point[0], x), y: drawable(point[1], y), style })),
  );
  const numbers = (field: 'x' | 'y'): number[] => values.flatMap((value) => value[field] ?? []);
  const domain = series.map(({ label }) => label);
  const longest = Math.max(...domain.map((label) => label.length));
  const columns = Math.max(1, Math.floor((size[0] + 40) / (40 + 6.5 * longest)));
  const legend =
    series.length > 1
      ? { title: null, orient: 'bottom' as const, columns, symbolType: 'stroke', symbolSize: 500 }
      : null;
  const color = { field: 'label', type: 'nominal' as const, scale: { domain }, legend };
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
          mark: { type: 'line', clip: true, strokeWidth: 2, invalid: 'break-paths-filter-domains' },
          encoding: {
            order: { field: 'order', type: 'quantitative' },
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
