import { MILLIDARCY } from '../../base/units.js';
import { axesIn } from '../../geometry/grid-fields.js';
import { total } from '../../linalg/vector.js';
import { stepAt } from '../../model/gridded.js';
import { AXES, pickValues, shapeOfGrid, startsOf, type RockGrid } from '../../offline/upscaling/grid.js';
import type { UpscaleResult } from '../../results/upscale.js';
import { upscaleFailure, upscaleTables } from '../tables/upscale.js';
import { exportList } from './cell.js';
import { fieldMap, PICTURE_PIXELS } from './field-map.js';
import type { Figure } from './figure.js';
import { table } from './html.js';
import type { Report } from './page.js';
import { tensorFigure } from './tensor.js';

/** K along the first axis of the middle plane across `normal`, on even pixels. */
function planeMap(grid: RockGrid, normal: number): Figure[] {
  const [u, v] = axesIn(normal);
  const pixels = PICTURE_PIXELS / 2;
  const sizes = grid.widths.map((along) => total(along) / pixels);
  const indices = AXES.map((axis) => {
    if (axis === normal) return [grid.widths[axis].length >> 1];
    const lines = startsOf(grid.widths[axis]);
    return Array.from({ length: pixels }, (_, pixel) => stepAt(lines, (pixel + 0.5) * sizes[axis]));
  });
  const values = pickValues(grid.permeability[u], shapeOfGrid(grid), indices).map((K) => K / MILLIDARCY);
  if (values.every((K) => K === 0)) return [];
  const data = [
    { name: 'pore', components: 1, values: Uint8Array.from(values, (K) => Number(K > 0)) },
    { name: 'K', components: 1, values },
  ];
  const map = fieldMap({
    name: `grid-${'xyz'[u]}${'xyz'[v]}`,
    title: `K along ${'xyz'[u]}`,
    caption:
      grid.dimension === 2 ? 'The given cells.' : `The given cells, in the middle plane across ${'xyz'[normal]}.`,
    picture: { shape: [pixels, pixels, 1], spacing: [sizes[u], sizes[v], 1], origin: [0, 0, 0], data },
    axisTitles: [u, v].map((axis) => `${'xyz'[axis]} (m)`),
    field: { name: 'K', title: 'K (mD)', isLog: true },
  });
  return [map];
}

export function upscaleReport(result: UpscaleResult, grid: RockGrid): Report {
  return {
    title: `Effective permeability of ${result.input.file ?? 'a grid'}`,
    failure: upscaleFailure(result),
    warnings: result.warnings,
    sections: [
      { title: 'Results', parts: upscaleTables(result).map(table) },
      { title: 'Grid', parts: (grid.dimension === 2 ? [2] : [2, 1]).flatMap((normal) => planeMap(grid, normal)) },
      { title: 'Tensor', parts: [tensorFigure(result, { symbol: 'mD', size: MILLIDARCY })] },
      { title: 'Exports', parts: [exportList(result)] },
    ],
  };
}
