import type { Figure } from './figure.js';
import { lineChart, type LineChart } from './line-chart.js';

/** Lines within bands. A point is [x, y, the band's half-width], and `band` says what that width is. */
export function bandChart(chart: LineChart, band: string): Figure {
  const { spec, ...figure } = lineChart(chart);
  const values = chart.series.flatMap(({ label, points }) =>
    points
      .filter(([, y, width]) => Number.isFinite(y + width))
      .map(([x, y, width]) => ({ label, x, y: y - width, high: y + width })),
  );
  const layers = 'layer' in spec ? spec.layer : [];
  const area = {
    data: { values },
    mark: { type: 'area', opacity: 0.2, clip: true },
    encoding: { y2: { field: 'high' }, fill: { field: 'label', type: 'nominal', sort: null, legend: null } },
  } as const;
  return {
    ...figure,
    rows: figure.rows.with(0, [...figure.rows[0], band]),
    spec: { ...spec, layer: [area, ...layers] } as Figure['spec'],
  };
}
