import { entryName, permeabilityEntries, principalEntries, type Entry } from '../../results/cell-entries.js';
import { cellLengthUnit } from '../tables/cell-units.js';
import { squared, subscripted, type ShownUnit } from '../tables/units.js';
import type { CellResult } from '../../results/cell.js';
import { barChart } from './bar-chart.js';
import type { Figure } from './figure.js';
import { lineChart, type Series } from './line-chart.js';

const SEGMENTS = 120;
/** Beyond this ratio of the principal values, the ellipse would look like a line. */
const FLATTEST = 50;
const PLANES = [
  [0, 1],
  [0, 2],
  [1, 2],
];

function entryBars(entries: Entry[], caption: string, unit: ShownUnit): Figure {
  return barChart({
    name: 'tensor',
    title: 'Permeability',
    caption,
    axis: { title: { name: 'Permeability', unit } },
    bars: entries.map((entry) => ({
      label: subscripted(entryName(entry)),
      value: entry.value ?? 0,
      error: entry.error ?? 0,
    })),
  });
}

/** The image of the unit circle under K, in each plane of two axes. */
export function tensorFigure(result: CellResult, unit = squared(cellLengthUnit(result))): Figure {
  const { value, principal } = result.permeability;
  if (!principal)
    return entryBars(permeabilityEntries(result), 'The entries that were computed, with their errors.', unit);
  if (principal.value[0] > FLATTEST * principal.value[1])
    return entryBars(principalEntries(result), 'The principal values, with their errors.', unit);
  const isFlat = result.dimension === 2;
  const ellipses = PLANES.slice(0, isFlat ? 1 : 3).map(([a, b], plane): Series => {
    const points = Array.from({ length: SEGMENTS + 1 }, (_, k) => {
      const angle = (2 * Math.PI * k) / SEGMENTS;
      return [a, b].map((i) => (value[i][a] ?? 0) * Math.cos(angle) + (value[i][b] ?? 0) * Math.sin(angle));
    });
    return { label: `${'xyz'[a]}–${'xyz'[b]} plane`, points, style: ([undefined, 'dashed', 'dotted'] as const)[plane] };
  });
  const axes = principal.value.map((k, i): Series => {
    const points = [-k, k].map((reach) => principal.directions[i].map((entry) => reach * entry));
    return { label: subscripted(`axis of k${i + 1}`), points, style: 'dashed' };
  });
  const hasAxes = isFlat && principal.value[0] - principal.value[1] > principal.error[0] + principal.error[1];

  const reach = 1.1 * principal.value[0] || 1;
  const [x, y] = (isFlat ? ['x', 'y'] : ['the first axis', 'the second axis']).map((name) => ({
    title: { name: `K·e along ${name}`, unit },
    domain: [-reach, reach],
  }));
  return lineChart({
    name: 'tensor',
    title: 'The permeability ellipse',
    caption: 'The flux K·e as a unit force e turns through every direction in the plane.',
    x,
    y,
    series: [...ellipses, ...(hasAxes ? axes : [])],
    size: [300, 300],
  });
}
