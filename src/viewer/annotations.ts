// The axes and the colour bar. They are drawn on a canvas over the 3D window, so a saved picture has them too.
import type { Box } from '../geometry/box.js';
import { placeOn, type ColourScale } from '../report/pictures/colours.js';
import { linearTicks, logarithmicTicks, tickLabels } from '../report/pictures/ticks.js';
import { titleText, unitOfTitle, type ShownUnit, type Title } from '../report/tables/units.js';

export interface Annotations {
  box: Box;
  length: ShownUnit;
  scale: ColourScale;
  title: Title;
}

/** From a point of the sample to the page's pixels, from the top left. */
export type Projection = (point: readonly number[]) => number[];

type Pen = CanvasRenderingContext2D;

/** The room that a flat picture leaves for its axes and for the colour bar, in pixels. */
export const MARGINS = { left: 84, right: 130, top: 24, bottom: 60 };
const INK = '#1d2329';
const [TICK_LENGTH, TICK_DISTANCE] = [5, 90];

function line(pen: Pen, from: number[], to: number[]): void {
  pen.beginPath();
  pen.moveTo(from[0], from[1]);
  pen.lineTo(to[0], to[1]);
  pen.stroke();
}

function write(pen: Pen, text: string, [x, y]: number[], align: CanvasTextAlign = 'center', angle = 0): void {
  pen.save();
  pen.translate(x, y);
  pen.rotate(angle);
  pen.textAlign = align;
  pen.fillText(text, 0, 0);
  pen.restore();
}

/** An axis between two places on the page, over a range of stored lengths. `outward` is the unit vector to its labels. */
function drawAxis(pen: Pen, [from, to]: number[][], range: number[], outward: number[], title: Title): void {
  const pixels = Math.hypot(to[0] - from[0], to[1] - from[1]);
  if (pixels < TICK_DISTANCE / 2) return;
  const [low, high] = range.map((end) => end / unitOfTitle(title).size);
  const placeAt = (fraction: number, away: number): number[] =>
    [0, 1].map((k) => from[k] + fraction * (to[k] - from[k]) + away * outward[k]);
  const isUpright = Math.abs(outward[0]) > 0.8;
  const align = isUpright ? (outward[0] > 0 ? 'left' : 'right') : 'center';
  const ticks = linearTicks(low, high, Math.max(2, pixels / TICK_DISTANCE));
  const labels = tickLabels(ticks);
  line(pen, from, to);
  ticks.forEach((tick, k) => {
    const fraction = (tick - low) / (high - low);
    line(pen, placeAt(fraction, 0), placeAt(fraction, TICK_LENGTH));
    write(pen, labels[k], placeAt(fraction, isUpright ? 9 : 19), align);
  });
  const widest = Math.max(0, ...labels.map((label) => pen.measureText(label).width));
  const angle = Math.atan((to[1] - from[1]) / (to[0] - from[0]));
  write(
    pen,
    titleText(title),
    placeAt(0.5, isUpright ? widest + 26 : 44),
    'center',
    Math.abs(angle) > 1.4 ? -Math.abs(angle) : angle,
  );
}

/** The axes lie along the part of a flat sample that is in view, and what is beyond them is covered. */
function drawFlatAxes(pen: Pen, { box, length }: Annotations, project: Projection, [width, height]: number[]): void {
  const [low, high] = [box.low, box.high].map(project);
  const [left, bottom] = [Math.max(low[0], MARGINS.left), Math.min(low[1], height - MARGINS.bottom)];
  const [right, top] = [Math.min(high[0], width - MARGINS.right), Math.max(high[1], MARGINS.top)];
  pen.beginPath();
  pen.rect(0, 0, width, height);
  if (right > left && bottom > top) pen.rect(left, top, right - left, bottom - top);
  pen.fillStyle = '#fff';
  pen.fill('evenodd');
  pen.fillStyle = INK;
  if (right <= left || bottom <= top) return;
  pen.strokeRect(left, top, right - left, bottom - top);
  const rangeOf = (axis: number, ends: number[]): number[] =>
    ends.map(
      (pixel) => box.low[axis] + ((pixel - low[axis]) / (high[axis] - low[axis])) * (box.high[axis] - box.low[axis]),
    );
  const corner = [left, bottom];
  drawAxis(pen, [corner, [right, bottom]], rangeOf(0, [left, right]), [0, 1], { name: 'x', unit: length });
  drawAxis(pen, [corner, [left, top]], rangeOf(1, [bottom, top]), [-1, 0], { name: 'y', unit: length });
}

/** Of the four edges of a box along each axis, the outermost one below it or to its left bears the ticks. */
function drawSolidAxes(pen: Pen, { box: { low, high }, length }: Annotations, project: Projection): void {
  const centre = project(low.map((start, axis) => (start + high[axis]) / 2));
  for (const axis of [0, 1, 2]) {
    const edges = [0, 1, 2, 3].map((edge) => {
      const corner = low.map((start, k) => (k !== axis && (edge >> ((k + 2 - axis) % 3)) & 1 ? high[k] : start));
      const ends = [corner, corner.with(axis, high[axis])].map(project);
      const [dx, dy] = [0, 1].map((k) => ends[1][k] - ends[0][k]);
      const sign = Math.abs(dy) > 2 * Math.abs(dx) ? Math.sign(dy) : Math.sign(dx);
      const outward = [-dy, dx].map((part) => (sign * part) / Math.hypot(dx, dy));
      return { ends, outward, reach: outward[0] * (ends[0][0] - centre[0]) + outward[1] * (ends[0][1] - centre[1]) };
    });
    const { ends, outward } = edges.reduce((best, edge) => (edge.reach > best.reach ? edge : best));
    drawAxis(pen, ends, [low[axis], high[axis]], outward, { name: 'xyz'[axis], unit: length });
  }
}

/** The values at which the colour bar is marked, in the unit that is shown. */
function barTicks({ scale, title }: Annotations): number[] {
  const [low, high] = [scale.low, scale.high].map((end) => end / unitOfTitle(title).size);
  const decades = scale.isLog ? logarithmicTicks(low, high).values : undefined;
  return decades?.filter((tick) => tick >= low && tick <= high) ?? linearTicks(low, high, 5);
}

function drawColourBar(pen: Pen, annotations: Annotations, [width, height]: number[]): void {
  const { scale, title } = annotations;
  const [left, top, thickness, length] = [width - MARGINS.right + 22, 0.2 * height, 16, 0.6 * height];
  const gradient = pen.createLinearGradient(0, top + length, 0, top);
  scale.colours.forEach((colour, k) => gradient.addColorStop(k / (scale.colours.length - 1), colour));
  pen.fillStyle = gradient;
  pen.fillRect(left, top, thickness, length);
  pen.fillStyle = INK;
  const ticks = barTicks(annotations);
  const labels = tickLabels(ticks);
  ticks.forEach((tick, k) => {
    const y = top + length * (1 - placeOn(scale, tick * unitOfTitle(title).size));
    line(pen, [left + thickness, y], [left + thickness + TICK_LENGTH, y]);
    write(pen, labels[k], [left + thickness + 8, y], 'left');
  });
  const widest = Math.max(0, ...labels.map((label) => pen.measureText(label).width));
  write(
    pen,
    titleText(title),
    [Math.min(width - 10, left + thickness + widest + 24), height / 2],
    'center',
    Math.PI / 2,
  );
}

/** The same in words, for those who cannot see the canvas. */
function description(annotations: Annotations): string {
  const { box, length, scale, title } = annotations;
  const axes = box.low.map((_, axis) => titleText({ name: 'xyz'[axis], unit: length }));
  const ticks = tickLabels(barTicks(annotations)).join(', ');
  return `${titleText(title)} over ${axes.join(', ')}, on a ${scale.isLog ? 'logarithmic' : 'linear'} scale: ${ticks}`;
}

/** The canvas has `density` pixels for each of the page's. */
export function drawAnnotations(
  canvas: HTMLCanvasElement,
  annotations: Annotations,
  project: Projection,
  density: number,
): void {
  const size = [canvas.clientWidth, canvas.clientHeight];
  [canvas.width, canvas.height] = size.map((side) => Math.round(density * side));
  const pen = canvas.getContext('2d') as Pen;
  pen.scale(density, density);
  Object.assign(pen, {
    font: '14px Helvetica, Arial, sans-serif',
    textBaseline: 'middle',
    fillStyle: INK,
    strokeStyle: INK,
  });
  if (annotations.box.low.length === 2) drawFlatAxes(pen, annotations, project, size);
  else drawSolidAxes(pen, annotations, project);
  drawColourBar(pen, annotations, size);
  canvas.ariaLabel = description(annotations);
}
