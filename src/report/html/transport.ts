import type { Labeller } from '../tables/units.js';
import { amountCurves, concentrationCurves, type NamedCurve, type TransportResult } from '../../results/transport.js';
import type { Figure, Heading } from './figure.js';
import { lineChart } from './line-chart.js';

/** The breakthrough curves and the mass balance. */
export function transportCharts(result: TransportResult, withUnit: Labeller): Figure[] {
  function chart(heading: Heading, title: string, curves: NamedCurve[]): Figure[] {
    const series = curves.map(([label, { value }]) => ({ label, points: result.times.map((t, k) => [t, value[k]]) }));
    return series.length > 0
      ? [lineChart({ ...heading, x: { title: withUnit('t', 'time') }, y: { title }, series })]
      : [];
  }
  const breakthrough = {
    name: 'breakthrough',
    title: 'Breakthrough curves',
    caption: 'The concentration of what leaves through each outlet, and that at each probe.',
  };
  const balance = {
    name: 'solute-balance',
    title: 'Mass balance',
    caption: 'The solute in each region, and the totals that have come and gone since the start.',
  };
  return [
    ...chart(breakthrough, 'concentration', concentrationCurves(result)),
    ...chart(balance, 'amount per unit depth', amountCurves(result)),
  ];
}
