import { LINE_COLOURS } from '../pictures/colours.js';
import { inUnit, titleText, unitOfTitle } from '../tables/units.js';
import type { Figure, Heading } from './figure.js';
import { encodingOf, type Axis } from './line-chart.js';

export interface BarChart extends Heading {
  axis: Axis;
  bars: { label: string; value: number; error: number }[];
}

/** Values with their error bars, from the top down. */
export function barChart({ axis, bars: stored, ...heading }: BarChart): Figure {
  const unit = unitOfTitle(axis.title);
  const bars = stored.map(({ label, value, error }) => ({
    label,
    value: inUnit(value, unit),
    error: inUnit(error, unit),
  }));
  const values = bars.map((bar) => ({ ...bar, low: bar.value - bar.error, high: bar.value + bar.error }));
  const highs = values.map(({ high }) => high);
  return {
    ...heading,
    isSingleValue: bars.length < 2,
    rows: [
      ['quantity', titleText(axis.title), 'error'],
      ...bars.map(({ label, value, error }) => [label, value, error]),
    ],
    spec: {
      width: 360,
      height: 44 * bars.length,
      data: { values },
      encoding: {
        y: {
          field: 'label',
          type: 'nominal',
          sort: null,
          title: null,
          axis: { labelLimit: 300 },
          scale: { padding: 0.35 },
        },
      },
      layer: [
        {
          mark: { type: 'bar', color: LINE_COLOURS[5] },
          encoding: { x: encodingOf('value', { ...axis, domain: [0, 1.05 * Math.max(...highs) || 1] }, highs) },
        },
        {
          mark: { type: 'rule', strokeWidth: 2, clip: true },
          encoding: { x: { field: 'low', type: 'quantitative' }, x2: { field: 'high' } },
        },
      ],
    },
  };
}
