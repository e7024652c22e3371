import type { Progress } from '../../base/progress.js';
import type { Figure } from './figure.js';
import { lineChart, type Series } from './line-chart.js';

/** The estimated error after each step of a run. Flow problems that differ only after a comma share a colour. */
export function convergenceFigures(history: Progress[], isIterative: boolean): Figure[] {
  const steps = history.flatMap(({ stage, error }) => (error ? [{ stage, error }] : []));
  if (steps.length === 0) return [];
  const series = new Map<string, Series>();
  steps.forEach(({ stage, error }, step) => {
    const label = isIterative ? stage.split(',')[0] : 'error';
    const line = series.get(label) ?? { label, points: [], style: steps.length < 40 ? 'marked' : undefined };
    if (isIterative && stage !== steps[step - 1]?.stage) line.points.push([NaN, NaN]);
    line.points.push([step + 1, error]);
    series.set(label, line);
  });
  const chart = lineChart({
    name: 'convergence',
    title: 'Convergence',
    caption: isIterative
      ? "The solver's estimated error in each flow problem. The discretisation error comes on top."
      : `The largest estimated error of any coefficient, from ${steps[0].stage} to ${steps[steps.length - 1].stage}.`,
    x: { title: isIterative ? 'solver step' : 'refinement step', isWhole: true, domain: [0, steps.length + 1] },
    y: { title: 'estimated relative error', isLog: true },
    series: [...series.values()],
  });
  const rows = steps.map(({ stage, error }, step) => [step + 1, stage, error]);
  return [{ ...chart, rows: [['step', 'stage', 'estimated relative error'], ...rows] }];
}
