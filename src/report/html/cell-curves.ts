// Charts of the coefficients of a cell that are curves.
import { tensorEntries } from '../../results/cell-entries.js';
import { meanFlowText } from '../../results/cell-facts.js';
import { cellLengthUnit } from '../tables/cell-units.js';
import { squared } from '../tables/units.js';
import type { CellResult } from '../../results/cell.js';
import type { Figure } from './figure.js';
import { lineChart, type Series } from './line-chart.js';

const FIT_POINTS = 40;

export function dispersionFigures(result: CellResult): Figure[] {
  const points = result.dispersion?.filter(({ peclet }) => peclet > 0) ?? [];
  if (points.length === 0) return [];
  const axes = tensorEntries('D', points[0]).flatMap(({ indices: [i, j], value }) => (i === j && value ? [i] : []));
  const series = axes.map((i): Series => ({
    label: `along ${'xyz'[i]}`,
    points: points.map(({ peclet, value }) => [peclet, value[i][i] ?? NaN]),
    style: 'marked',
  }));
  return [
    lineChart({
      name: 'dispersion',
      title: 'Dispersion against the Péclet number',
      caption: `The diagonal of the tensor, per total area, with ${meanFlowText(result)}.`,
      x: { title: 'Péclet number Pe', isLog: true },
      y: { title: 'Dispersion D*/D₀', isLog: true },
      series,
    }),
  ];
}

export function inertiaFigures(result: CellResult): Figure[] {
  const { inertia, meanFlow } = result;
  if (!inertia?.forchheimer || !meanFlow) return [];
  const { darcy, points, forchheimer } = inertia;
  const steady = points.flatMap(({ reynolds, permeability: { value } }) =>
    value && reynolds ? [[reynolds, value]] : [],
  );
  const fitted = Array.from({ length: FIT_POINTS + 1 }, (_, k) => {
    const reynolds = (forchheimer.range[1] * k) / FIT_POINTS;
    return [reynolds, 1 / (1 / darcy.value + (forchheimer.value * reynolds) / meanFlow.grain)];
  });
  return [
    lineChart({
      name: 'inertia',
      title: 'Apparent permeability against the Reynolds number',
      caption: `With ${meanFlowText(result)}. The first correction to Darcy's law is cubic, so the curve starts level.`,
      x: { title: 'Reynolds number Re' },
      y: { title: { name: 'Apparent permeability', unit: squared(cellLengthUnit(result)) } },
      series: [
        { label: 'computed', points: [[0, darcy.value], ...steady], style: 'marked' },
        { label: "Forchheimer's law", points: fitted, style: 'dashed' },
      ],
    }),
  ];
}

export function morphologyFigures(result: CellResult): Figure[] {
  if (!result.morphology) return [];
  const { poreSizes, porosityProfiles } = result.morphology;
  const profiles = lineChart({
    name: 'porosity-profiles',
    title: 'Porosity along each axis',
    caption: 'The porosity of slices across the axis. The thin line is that of the whole.',
    x: { title: 'Position, as a fraction of the length' },
    y: { title: 'Porosity' },
    level: result.porosity,
    series: porosityProfiles.map((profile, axis) => ({
      label: `along ${'xyz'[axis]}`,
      points: profile.map((porosity, slice) => [(slice + 0.5) / profile.length, porosity]),
    })),
  });
  if (!poreSizes) return [profiles];
  const { diameter, fraction } = poreSizes.distribution;
  const sizes = lineChart({
    name: 'pore-sizes',
    title: 'Distribution of pore sizes',
    caption: 'The size at a point is the diameter of the largest ball that holds it and fits in the pores.',
    x: { title: { name: 'Pore diameter', unit: cellLengthUnit(result) } },
    y: { title: 'Fraction of the pore volume that is finer' },
    series: [{ label: 'pores', points: diameter.map((size, k) => [size, fraction[k]]), style: 'marked' }],
  });
  return [sizes, profiles];
}
