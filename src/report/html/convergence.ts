// The estimated error after each step of a run.
import { memo } from '../../base/memo.js';
import type { Progress } from '../../base/progress.js';
import type { Figure } from './figure.js';
import { lineChart, type Series } from './line-chart.js';

type Step = Required<Pick<Progress, 'stage' | 'error'>>;

/** More dots than this would hide their line. */
const MOST_MARKS = 40;

const stepsOf = (history: Progress[]): Step[] =>
  history.flatMap(({ stage, error }) => (error ? [{ stage, error }] : []));

function convergenceChart(steps: Step[], stepName: string, caption: string, series: Series[]): Figure {
  const chart = lineChart({
    name: 'convergence',
    title: 'Convergence',
    caption,
    x: { title: stepName, isWhole: true, domain: [0, steps.length + 1] },
    y: { title: 'Estimated relative error', isLog: true },
    series,
  });
  const rows = steps.map(({ stage, error }, step) => [step + 1, stage, error]);
  return {
    ...chart,
    isSingleValue: chart.isSingleValue || steps.length < 2,
    rows: [['step', 'stage', 'estimated relative error'], ...rows],
  };
}

/** The convergence on a mesh that is refined until it meets the tolerance, which the first one often does. */
export function refinementFigures(history: Progress[], tolerance: number): Figure[] {
  const steps = stepsOf(history);
  if (steps.length === 0) return [];
  const [first, last] = [steps[0].stage, steps[steps.length - 1].stage];
  const series: Series[] = [
    { label: 'error', points: steps.map(({ error }, step) => [step + 1, error]), style: 'marked' },
    { label: 'tolerance', points: [0, steps.length + 1].map((step) => [step, tolerance]), style: 'dashed' },
  ];
  return [
    convergenceChart(
      steps,
      'Refinement step',
      `The largest estimated error of any coefficient, from ${first} to ${last}.`,
      series,
    ),
  ];
}

/** The convergence of an iterative solver. Problems that differ only in their grid, or in Pe or Re, share a colour. */
export function iterationFigures(history: Progress[]): Figure[] {
  // A problem that is solved in one step would be a lone dot.
  const steps = stepsOf(history).filter(({ stage }, k, all) =>
    [k - 1, k + 1].some((near) => all[near]?.stage === stage),
  );
  if (steps.length === 0) return [];
  const style = steps.length < MOST_MARKS ? 'marked' : undefined;
  const series = new Map<string, Series>();
  steps.forEach(({ stage, error }, step) => {
    const label = stage.split(',')[0].replace(/ at (Pe|Re) .*/, ' at each $1');
    const { points } = memo(series, label, (): Series => ({ label, points: [], style }));
    if (stage !== steps[step - 1]?.stage) points.push([NaN, NaN]);
    points.push([step + 1, error]);
  });
  const caption = "The solver's estimated error in each cell problem. The discretisation error comes on top.";
  return [convergenceChart(steps, 'Solver step', caption, [...series.values()])];
}
