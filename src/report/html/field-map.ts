import { encode } from 'fast-png';
import { sideLengths, type Box } from '../../geometry/box.js';
import { pixelsFor } from '../pictures/raster.js';
import type { CsvCell } from '../../io/text/csv.js';
import { paint, scaleFor, valueAt, type ColourScale } from '../pictures/colours.js';
import { arrayOf, sizesOf, sliceOf, type GridFields } from '../../geometry/grid-fields.js';
import { streamlines, type Streamline } from '../pictures/streamlines.js';
import { inUnit, titleText, unitOfTitle, type Title } from '../tables/units.js';
import { logarithmicTicks } from '../pictures/ticks.js';
import { TICK_LABEL, tickFormat, type Figure, type Heading } from './figure.js';
import { encodingOf } from './line-chart.js';

export interface FieldMap extends Heading {
  /** A flat grid. */
  picture: GridFields;
  axisTitles: Title[];
  /** The array that gives the colour; a vector also gives streamlines. Without one, only the solid is drawn. */
  field?: { name: string; title: Title; isLog?: boolean };
  /** The height of a dashed line. */
  level?: number;
  /** The colours, for maps that share them. By default they span the map's own values. */
  scale?: ColourScale;
  /** The map's size on the page, relative to the usual one. */
  zoom?: number;
}

/** Pixels along the longer side of a picture: about twice what a screen shows. */
export const PICTURE_PIXELS = 800;
/** On the page a map has the area of a square of this side, as far as the limits allow. A very thin one is stretched. */
const SIDE = 360;
const LARGEST = [900, 560];
const SHORTEST = 170;
const STRETCHED = { side: 220, longest: 640 };
const SAVED_SIDE = 100;
const LINES_ACROSS = 19;
const BLANK: ColourScale = { low: 0, high: 1, isLog: false, colours: ['#ffffff', '#ffffff'], ink: '#000000' };

/** An SVG image of pixels whose first row is the lowest. */
export function imageOf(pixels: Uint8Array, [columns, rows]: number[], [width, height]: number[]): string {
  const png = Buffer.from(encode({ width: columns, height: rows, data: pixels, channels: 4 })).toString('base64');
  const rendering = columns < width ? ' style="image-rendering:pixelated"' : '';
  const place = `width="${width}" height="${height}" transform="matrix(1 0 0 -1 0 ${height})" preserveAspectRatio="none"`;
  return `<image ${place}${rendering} xlink:href="data:image/png;base64,${png}"/>`;
}

/** Lines whose points are in pixels, each with an arrowhead half way along. */
function pathsOf(lines: Streamline[], ink: string): string {
  const pair = (x: number, y: number): string => `${x.toFixed(1)},${y.toFixed(1)}`;
  const strokes = lines.map((line) => {
    const kept = line.filter((_, i) => i % 3 === 0 || i === line.length - 1);
    return `M${kept.map(([x, y]) => pair(x, y)).join(' ')}`;
  });
  const heads = lines.map((line) => {
    const [[x0, y0], [x, y]] = line.slice((line.length >> 1) - 1);
    const [dx, dy] = [x - x0, y - y0].map((part) => (2.2 * part) / Math.hypot(x - x0, y - y0));
    return `M${pair(x + 2 * dx, y + 2 * dy)} ${pair(x - dx - dy, y - dy + dx)} ${pair(x - dx + dy, y - dy - dx)}z`;
  });
  const style = `fill="none" stroke="${ink}" stroke-opacity="0.75" stroke-width="0.8"`;
  return `<path ${style} d="${strokes.join('')}"/><path fill="${ink}" d="${heads.join('')}"/>`;
}

/** The edges between pixels of different beds, as a path in the page's units. */
function bedOutline({ shape: [columns, rows], data }: GridFields, [width, height]: number[]): string {
  const beds = data.find(({ name }) => name === 'bed')?.values;
  if (!beds) return '';
  const differs = (a: number, b: number): boolean => Math.round(beds[a]) !== Math.round(beds[b]);
  const [dx, dy] = [width / columns, height / rows];
  const strokes: string[] = [];
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      const pixel = column + columns * row;
      const corner = (): string => `M${(column * dx).toFixed(1)},${(height - row * dy).toFixed(1)}`;
      if (row > 0 && differs(pixel, pixel - columns)) strokes.push(`${corner()}h${dx.toFixed(2)}`);
      if (column > 0 && differs(pixel, pixel - 1)) strokes.push(`${corner()}v${(-dy).toFixed(2)}`);
    }
  }
  return `<path stroke="#000" stroke-linecap="square" d="${strokes.join('')}"/>`;
}

function rowsOf({ picture, axisTitles, field }: FieldMap): CsvCell[][] {
  const thinned = sliceOf(picture, 2, 0, SAVED_SIDE);
  const { shape, spacing, origin } = thinned;
  const values = field && sizesOf(arrayOf(thinned, field.name));
  const shown = (value: number, title: Title, digits: number): number =>
    Number((value / unitOfTitle(title).size).toPrecision(digits));
  const rows = Array.from(arrayOf(thinned, 'pore').values, (pore, pixel) => {
    const place = [pixel % shape[0], Math.floor(pixel / shape[0])];
    const point = place.map((index, axis) => shown(origin[axis] + (index + 0.5) * spacing[axis], axisTitles[axis], 9));
    return [...point, values ? (pore ? shown(values[pixel], field.title, 6) : null) : pore];
  });
  return [[...axisTitles, field?.title ?? 'pore'].map(titleText), ...rows];
}

/** Vega's encoding of the field `value` as a colour, which draws the colour bar. */
export function legendOf(scale: ColourScale, title: Title, height: number): object {
  const { isLog, colours } = scale;
  const domain = colours.map((_, i) => inUnit(valueAt(scale, i / (colours.length - 1)), unitOfTitle(title)));
  const [low, high] = [domain[0], domain[domain.length - 1]];
  const ticks = isLog ? logarithmicTicks(low, high) : { format: tickFormat(Math.max(-low, high)) };
  return {
    field: 'value',
    type: 'quantitative',
    scale: { type: isLog ? 'log' : 'linear', domain, range: colours, interpolate: 'rgb' },
    legend: {
      title: titleText(title),
      titleOrient: 'right',
      titlePadding: 10,
      gradientLength: height,
      gradientOpacity: 1,
      offset: 12,
      labelOffset: 4,
      tickCount: 5,
      format: ticks.format,
      ...(ticks.values && { values: ticks.values.filter((tick) => tick >= low && tick <= high) }),
      labelExpr: TICK_LABEL,
    },
  };
}

/** The width and height on the page of a map with these extents, and whether that distorts it. */
function sizeOnPage(extents: number[]): { size: number[]; isStretched: boolean } {
  const fit = Math.min(SIDE / Math.sqrt(extents[0] * extents[1]), LARGEST[0] / extents[0], LARGEST[1] / extents[1]);
  const size = extents.map((extent) => fit * extent);
  if (Math.min(...size) >= SHORTEST) return { size, isStretched: false };
  const stretched = size.map((side) => (side < SHORTEST ? STRETCHED.side : Math.min(side, STRETCHED.longest)));
  return { size: stretched, isStretched: true };
}

/** The pixels of a picture of a frame. They are square on the page, so a thin layer that is stretched keeps its detail. */
export function pixelsOfMap(frame: Box): number[] {
  return pixelsFor({ low: [0, 0], high: sizeOnPage(sideLengths(frame)).size }, PICTURE_PIXELS);
}

export function fieldMap(map: FieldMap): Figure {
  const { picture, axisTitles, field, level, scale: sharedScale, zoom = 1, ...heading } = map;
  const { shape, spacing, origin } = picture;
  const extents = [0, 1].map((axis) => shape[axis] * spacing[axis]);
  const page = sizeOnPage(extents);
  const size = page.size.map((side) => Math.round(zoom * side));
  const toPixels = ([x, y]: number[]): number[] => [
    (size[0] * (x - origin[0])) / extents[0],
    size[1] * (1 - (y - origin[1]) / extents[1]),
  ];

  const pore = arrayOf(picture, 'pore').values;
  const array = field && arrayOf(picture, field.name);
  const values = array ? sizesOf(array) : pore;
  const scale = sharedScale ?? (field ? scaleFor(values, pore, field.isLog) : BLANK);
  const lines = array?.components === 3 ? streamlines(picture, array.name, LINES_ACROSS) : [];
  const underlay = [
    imageOf(paint(scale, values, pore), shape, size),
    pathsOf(
      lines.map((line) => line.map(toPixels)),
      scale.ink,
    ),
    bedOutline(picture, size),
  ];
  underlay.push(`<rect x="0.5" y="0.5" width="${size[0]}" height="${size[1]}" fill="none" stroke="#444"/>`);
  if (level !== undefined) {
    underlay.push(`<path stroke="#000" stroke-dasharray="7 4" d="M0,${toPixels([0, level])[1]}h${size[0]}"/>`);
  }

  const [x, y] = ['x', 'y'].map((name, axis) => {
    const domain = [origin[axis], origin[axis] + extents[axis]].map((end) =>
      inUnit(end, unitOfTitle(axisTitles[axis])),
    );
    return encodingOf(name, { title: axisTitles[axis], domain }, domain);
  });
  return {
    ...heading,
    caption: page.isStretched ? `${heading.caption} The axes have different scales.` : heading.caption,
    underlay: underlay.join(''),
    rows: rowsOf(map),
    spec: {
      width: size[0],
      height: size[1],
      config: { axis: { grid: false } },
      data: { values: [] },
      mark: { type: 'circle', size: 0, opacity: 1 },
      encoding: { x, y, ...(field && { color: legendOf(scale, field.title, size[1]) }) },
    },
  };
}
