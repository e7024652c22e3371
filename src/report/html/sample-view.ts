// A scan or a 3D cell as a solid body, with the streamlines of one of its flows.
import { boxCorners, middleOf, sideLengths, type Box } from '../../geometry/box.js';
import { arrayOf, sizesOf, type GridFields } from '../../geometry/grid-fields.js';
import type { CellResult } from '../../results/cell.js';
import type { ScanSummary } from '../../scan/summary.js';
import { paint, scaleFor, type ColourScale } from '../pictures/colours.js';
import { blankCanvas, cameraOn, drawSolid, drawTube, type Canvas } from '../pictures/ray-casting.js';
import { streamlines, voxelAt } from '../pictures/streamlines.js';
import { cellLengthUnit } from '../tables/cell-units.js';
import { measureText, titleText, unitOfTitle, type ShownUnit } from '../tables/units.js';
import { drivenAxes, mobilityTitle } from './cell-flow.js';
import { imageOf, legendOf } from './field-map.js';
import type { Figure } from './figure.js';
import { markup } from './html.js';

/** The longer side of the picture on the page, and the room around it for the labels. */
const [SIDE, MARGIN] = [480, 30];
const PIXELS = { perVoxel: 24, most: 900 };
/** The boxes along the longest side in which a streamline may start, and the most that are drawn. */
const LINES = { scan: [20, 170], shapes: [8, 70] };
/** Streamlines keep to the faster paths, so their colours span only this ratio. */
const SPEED_RANGE = 50;
/** A tube's radius, as a fraction of the picture's longer side. */
const TUBE_RADIUS = 1 / 330;

/** Draws the streamlines of a flow, coloured by its speed. Returns their colours, and the speed along each. */
function drawFlow(
  canvas: Canvas,
  grid: GridFields,
  name: string,
  [density, most]: number[],
): { scale: ColourScale; points: number[][] } {
  const speeds = sizesOf(arrayOf(grid, name));
  const whole = scaleFor(speeds, arrayOf(grid, 'pore').values, true);
  const scale = { ...whole, low: Math.max(whole.low, whole.high / SPEED_RANGE) };
  const radius = Math.max(1, TUBE_RADIUS * Math.max(...canvas.camera.shape));
  const points = streamlines(grid, name, density, most).flatMap((line, number) => {
    const values = line.map((point) => speeds[voxelAt(grid, point)]);
    const painted = paint(scale, values);
    drawTube(
      canvas,
      line,
      values.map((_, k) => [...painted.subarray(4 * k, 4 * k + 3)]),
      radius,
    );
    return line.map((point, k) => [number + 1, ...point, values[k]]).filter((_, k) => k % 8 === 0);
  });
  return { scale, points };
}

/** The two lower front edges and the left upright one, each with its axis and its length. `place` gives page units. */
function labelledEdges(box: Box, unit: ShownUnit, place: (point: number[]) => number[]): string {
  const corners = boxCorners(box).map(place);
  const edges = [
    [0, 1],
    [1, 3],
    [0, 4],
  ].map(([from, to], axis) => {
    const [[x0, y0], [x1, y1]] = [corners[from], corners[to]];
    const degrees = (Math.atan2(y1 - y0, x1 - x0) * 180) / Math.PI;
    const turned = `translate(${(x0 + x1) / 2} ${(y0 + y1) / 2}) rotate(${degrees})`;
    const length = measureText(sideLengths(box)[axis], unit, 3);
    const text = `${'xyz'[axis]} →  ${length}${unit.symbol === 'cell units' ? ' cell units' : ''}`.replace(
      / 1 cell units/,
      ' 1 cell unit',
    );
    return markup`<path d="M${x0},${y0} ${x1},${y1}" stroke="#444"/><text transform="${turned}" y="${axis === 2 ? -9 : 19}">${text}</text>`;
  });
  return markup`<g font-family="Helvetica, Arial, sans-serif" font-size="14" fill="#000" text-anchor="middle">${edges}</g>`
    .markup;
}

export function sampleViews(result: CellResult, grid: GridFields, scan?: ScanSummary): Figure[] {
  if (result.dimension !== 3) return [];
  const { shape, spacing, origin } = grid;
  const box = { low: origin, high: origin.map((start, axis) => start + shape[axis] * spacing[axis]) };
  const camera = cameraOn(box, Math.min(PIXELS.most, PIXELS.perVoxel * Math.max(...shape)));
  const canvas = blankCanvas(camera);
  const middle = middleOf(box);
  // The margin of a voxel removes the rim that the mask leaves.
  const cutAway = (point: number[]): number =>
    Math.max(Math.min(point[0] - middle[0], middle[1] - point[1]), (scan?.beyondCore?.(point) ?? -Infinity) + 1);
  drawSolid(canvas, grid, scan && cutAway);

  // Upright streamlines show best in the quarter that is cut away.
  const axis = drivenAxes(result, grid).at(scan ? -1 : 0);
  const flow = axis ? drawFlow(canvas, grid, `velocity_${axis}`, scan ? LINES.scan : LINES.shapes) : undefined;

  const zoom = SIDE / Math.max(...camera.shape);
  const size = camera.shape.map((pixels) => Math.round(zoom * pixels));
  const place = (point: number[]): number[] => {
    const [column, row] = camera.project(point);
    return [zoom * column, size[1] - zoom * row].map((coordinate) => Number(coordinate.toFixed(1)));
  };
  const [unit, title] = [cellLengthUnit(result), mobilityTitle(result)];
  const picture = imageOf(new Uint8Array(canvas.pixels.buffer), camera.shape, size) + labelledEdges(box, unit, place);
  const sizes = [1, unit.size, unit.size, unit.size, unitOfTitle(title).size];
  const lines = flow ? `, with streamlines of the flow driven along ${axis}` : '';
  return [
    {
      name: 'sample',
      title: 'The sample in 3D',
      caption: `The solid${scan ? '' : " on the solver's finest grid"}${lines}.${scan ? ' The nearest quarter of the solid is cut away.' : ''}`,
      underlay: `<g transform="translate(${MARGIN} 0)">${picture}</g>`,
      rows: [
        ['streamline', ...[...'xyz'].map((name) => titleText({ name, unit })), titleText(title)],
        ...(flow?.points ?? []).map((row) => row.map((value, k) => Number((value / sizes[k]).toPrecision(5)))),
      ],
      spec: {
        width: size[0] + MARGIN,
        height: size[1] + MARGIN / 2,
        view: { stroke: null },
        data: { values: [] },
        mark: { type: 'circle', size: 0, opacity: 1 },
        encoding: flow ? { color: legendOf(flow.scale, title, Math.max(160, 0.7 * size[1])) } : {},
      },
    },
  ];
}
