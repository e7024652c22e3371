// Pictures of a cell's geometry and flows.
import type { PlaneFields } from '../../offline/plane/fields.js';
import { cellLengthUnit } from '../tables/cell-units.js';
import type { CellResult } from '../../results/cell.js';
import { arrayOf, axesIn, sizesOf, sliceOf, type GridFields } from '../../geometry/grid-fields.js';
import { frameOf, pixelsFor, rasterise } from '../pictures/raster.js';
import { measureText, squared, type Title } from '../tables/units.js';
import { fieldMap, PICTURE_PIXELS } from './field-map.js';
import type { Figure } from './figure.js';
import { lineChart } from './line-chart.js';
import { placeOfPlane, planeThroughGrains } from '../pictures/planes.js';

const PROFILE_POINTS = 200;

function axisTitles(result: CellResult, normal: number): Title[] {
  return axesIn(normal).map((axis) => ({ name: 'xyz'[axis], unit: cellLengthUnit(result) }));
}

/** The speed over the pressure gradient, times the viscosity, is an area whose mean is the permeability. */
export const mobilityTitle = (result: CellResult): Title => ({
  name: 'Speed × μ/|∇p|',
  unit: squared(cellLengthUnit(result)),
});

function planeText(result: CellResult, grid: GridFields, normal: number, index: number): string {
  if (grid.shape[2] === 1) return '';
  const place = placeOfPlane(grid, normal, index);
  return `, in the plane ${'xyz'[normal]}\u00a0=\u00a0${measureText(place, cellLengthUnit(result))}`;
}

/** The plane nearest the middle in which something flows. */
function flowingPlane(grid: GridFields, normal: number, name: string): number {
  const middle = grid.shape[normal] >> 1;
  const planes = Array.from({ length: grid.shape[normal] }, (_, index) => index);
  const flows = (index: number): boolean => sizesOf(arrayOf(sliceOf(grid, normal, index), name)).some(Boolean);
  return planes.sort((a, b) => Math.abs(a - middle) - Math.abs(b - middle)).find(flows) ?? middle;
}

function flowFigure(result: CellResult, grid: GridFields, axis: string): Figure {
  const name = `velocity_${axis}`;
  const isFlat = result.dimension === 2;
  const normal = isFlat || axis === 'x' ? 2 : axis === 'y' ? 0 : 1;
  const index = flowingPlane(grid, normal, name);
  return fieldMap({
    name: `flow-${axis}`,
    title: `Flow driven along ${axis}`,
    caption:
      `Under a mean pressure gradient ∇p${planeText(result, grid, normal, index)}. ` +
      (isFlat ? 'The lines are streamlines.' : 'The lines follow the part of the velocity in that plane.'),
    picture: sliceOf(grid, normal, index, PICTURE_PIXELS),
    axisTitles: axisTitles(result, normal),
    field: { name, title: mobilityTitle(result) },
  });
}

/** The axes along which a flow was solved, and passes. */
export function drivenAxes(result: CellResult, grid: GridFields): string[] {
  return [...'xyz'].filter(
    (axis, i) => result.percolates[i] && grid.data.some(({ name }) => name === `velocity_${axis}`),
  );
}

export function flowFigures(result: CellResult, grid: GridFields): Figure[] {
  const index = planeThroughGrains(grid, 2);
  const geometry = fieldMap({
    name: 'geometry',
    title: 'Geometry',
    caption: `Solid is grey and pore is white${planeText(result, grid, 2, index)}.`,
    picture: sliceOf(grid, 2, index, PICTURE_PIXELS),
    axisTitles: axisTitles(result, 2),
  });
  return [geometry, ...drivenAxes(result, grid).map((axis) => flowFigure(result, grid, axis))];
}

export function cellPicture({ cell, size }: PlaneFields): GridFields {
  const frame = { low: [0, 0], high: size };
  return rasterise(cell, frame, pixelsFor(frame, PICTURE_PIXELS), [...size]);
}

/** The mean of u over each row of pixels, with zero in the solid. */
function meanProfile(picture: GridFields): number[][] {
  const { shape, spacing, origin } = picture;
  const { values } = arrayOf(picture, 'velocity_shear');
  return Array.from({ length: shape[1] }, (_, row) => {
    let sum = 0;
    for (let column = 0; column < shape[0]; column++) sum += values[3 * (column + shape[0] * row)];
    return [sum / shape[0], origin[1] + (row + 0.5) * spacing[1]];
  });
}

export function boundaryLayerFigures(result: CellResult, { bed, size }: PlaneFields): Figure[] {
  if (result.dimension !== 2 || !result.interface || !bed) return [];
  const { stripe, top: bedTop } = bed;
  const [width, height] = size;
  const level = bedTop + result.interface.offset;
  const slip = -result.interface.N.value;
  const grainSpacing = Math.min(width, Math.sqrt((width * height) / (result.input.cell?.solids.length ?? 1)));
  const top = bedTop + Math.min(Math.max(0, level - bedTop), width) + grainSpacing / 2;
  const low = [0, Math.max(frameOf(stripe).low[1], bedTop - Math.max(1.5 * grainSpacing, 0.6 * width))];
  const periods = Math.max(1, Math.round((top - low[1]) / width));
  const frame = { low, high: [periods * width, top] };
  const [titles, unit] = [axisTitles(result, 2), cellLengthUnit(result)];

  const shear = fieldMap({
    name: 'shear-flow',
    title: 'Shear flow over the bed',
    caption: 'On a logarithmic scale. The dashed line is the interface.',
    picture: rasterise(stripe, frame, pixelsFor(frame, PICTURE_PIXELS), [width, 0]),
    axisTitles: titles,
    field: { name: 'velocity_shear', title: { name: 'Speed / shear rate', unit }, isLog: true },
    level: level < top && level > low[1] ? level : undefined,
  });
  const onePeriod = { low: [0, Math.max(low[1], bedTop - grainSpacing / 2)], high: [width, top - grainSpacing / 4] };
  const profile = meanProfile(rasterise(stripe, onePeriod, [2 * PICTURE_PIXELS, PROFILE_POINTS], [width, 0]));
  const [bottom, summit] = [onePeriod.low[1], onePeriod.high[1]];
  const law = (y: number): number[] => [y - level + slip, y];
  const chart = lineChart({
    name: 'boundary-layer',
    title: 'The boundary-layer profile',
    caption:
      'The mean velocity along the bed. The straight line that it joins gives the slip length, −N, at the interface.',
    x: { title: { name: 'Mean velocity / shear rate', unit } },
    y: { title: titles[1], domain: [bottom, summit] },
    series: [
      { label: 'resolved', points: profile },
      { label: 'slip law', points: [level - slip, summit].map(law), style: 'dashed' },
      { label: 'interface', points: [0, law(summit)[0]].map((u) => [u, level]), style: 'dotted' },
    ],
    size: [420, 360],
  });
  return [shear, chart];
}
