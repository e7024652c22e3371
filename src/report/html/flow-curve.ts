import type { CellResult } from '../../results/cell.js';
import type { Figure } from './figure.js';
import { lineChart } from './line-chart.js';

export function flowCurveFigures({ flowCurve = [], length }: CellResult): Figure[] {
  const byDirection = new Map<number, number[][]>();
  for (const { gradient, flux } of flowCurve) {
    const degrees = Math.round((Math.atan2(-gradient[1], -gradient[0]) * 180) / Math.PI + 360) % 360;
    const point = [Math.hypot(...gradient), Math.hypot(...flux.value)];
    if (point[1] > 0) byDirection.set(degrees, [...(byDirection.get(degrees) ?? []), point]);
  }
  if (byDirection.size === 0) return [];
  const chart = lineChart({
    name: 'flow-curve',
    title: 'Flux against pressure gradient',
    caption: 'One line for each direction in which the pressure falls. A Newtonian fluid has the slope 1.',
    x: { title: `pressure gradient${length === null ? '' : ' (Pa/m)'}`, isLog: true },
    y: { title: `flux${length === null ? '' : ' (m/s)'}`, isLog: true },
    series: [...byDirection].map(([degrees, points]) => ({
      label: `${degrees}°`,
      points: points.sort((a, b) => a[0] - b[0]),
      style: 'marked',
    })),
  });
  return [chart];
}
