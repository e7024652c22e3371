// Draws a 3D sample without a graphics card. A ray is cast through the voxels for each pixel, and streamlines are drawn
// as tubes wherever they lie in front of what the rays met.
import type { Box } from '../../geometry/box.js';
import type { GridFields } from '../../geometry/grid-fields.js';
import { cross, dot, normalised } from '../../linalg/vector.js';
import { channelsOf } from './colours.js';
import { poreFractions, smoothed } from './pore-fractions.js';

/** The direction to the eye, which sees the faces at high x, low y and high z; and the direction to the light. */
const TO_EYE = normalised([0.62, -1, 0.6]);
const TO_LIGHT = normalised([-0.05, -1, 1.15]);
const RIGHT = normalised(cross([0, 0, 1], TO_EYE));
const UP = cross(TO_EYE, RIGHT);
const GRAIN_COLOUR = channelsOf('#e3d9c6');
const MOST_VOXELS = 2.2e6;
/** The step along a ray, in voxels, and the halvings that then find the wall. */
const [STEP, HALVINGS] = [0.8, 4];
/** A wall is darker the more solid lies at these distances in front of it, in voxels. */
const OCCLUSION_DISTANCES = [2, 4, 7, 11];

/** A parallel projection onto pixels, whose first row is the lowest. */
export interface Camera {
  shape: number[];
  pixelsPerUnit: number;
  /** The column and the row of a point, and how near to the eye it is, in pixels too. */
  project(point: number[]): number[];
  /** The point of a pixel at the nearness 0. */
  pointAt(column: number, row: number): number[];
}

export const cornersOf = ({ low, high }: Box): number[][] =>
  Array.from({ length: 8 }, (_, corner) => low.map((start, axis) => ((corner >> axis) & 1 ? high[axis] : start)));

/** The camera that fits a box into `longest` pixels. */
export function cameraOn(box: Box, longest: number): Camera {
  const spans = [RIGHT, UP].map((direction) => cornersOf(box).map((corner) => dot(corner, direction)));
  const starts = spans.map((span) => Math.min(...span));
  const sides = spans.map((span, k) => Math.max(...span) - starts[k]);
  const pixelsPerUnit = longest / Math.max(...sides);
  return {
    shape: sides.map((side) => Math.max(1, Math.round(side * pixelsPerUnit))),
    pixelsPerUnit,
    project: (point) => [RIGHT, UP, TO_EYE].map((along, k) => (dot(point, along) - (starts[k] ?? 0)) * pixelsPerUnit),
    pointAt: (column, row) =>
      RIGHT.map((right, axis) => right * (starts[0] + column / pixelsPerUnit) + UP[axis] * (starts[1] + row / pixelsPerUnit)),
  };
}

export interface Canvas {
  camera: Camera;
  /** Red, green, blue and opacity. */
  pixels: Uint8ClampedArray;
  /** How near to the eye the surface in each pixel is. */
  nearness: Float32Array;
}

export function blankCanvas(camera: Camera): Canvas {
  const count = camera.shape[0] * camera.shape[1];
  return { camera, pixels: new Uint8ClampedArray(4 * count), nearness: new Float32Array(count).fill(-Infinity) };
}

function setPixel({ pixels, nearness }: Canvas, pixel: number, near: number, colour: number[], light: number): void {
  nearness[pixel] = near;
  for (let k = 0; k < 3; k++) pixels[4 * pixel + k] = light * colour[k];
  pixels[4 * pixel + 3] = 255;
}

type Field = (x: number, y: number, z: number) => number;

/** Trilinear interpolation, at a point in voxels from the grid's corner. Beyond the outer centres it is constant. */
function interpolated(values: Float32Array, [nx, ny, nz]: number[]): Field {
  return (x, y, z) => {
    const u = Math.min(nx - 1, Math.max(0, x - 0.5));
    const v = Math.min(ny - 1, Math.max(0, y - 0.5));
    const w = Math.min(nz - 1, Math.max(0, z - 0.5));
    const at = (u | 0) + nx * ((v | 0) + ny * (w | 0));
    const a = u - (u | 0);
    const b = v - (v | 0);
    const c = w - (w | 0);
    const dx = a > 0 ? 1 : 0;
    const dy = b > 0 ? nx : 0;
    const above = at + (c > 0 ? nx * ny : 0);
    const lower = (1 - b) * ((1 - a) * values[at] + a * values[at + dx]) + b * ((1 - a) * values[at + dy] + a * values[at + dy + dx]);
    const upper = (1 - b) * ((1 - a) * values[above] + a * values[above + dx]) + b * ((1 - a) * values[above + dy] + a * values[above + dy + dx]);
    return (1 - c) * lower + c * upper;
  };
}

/** Where the ray start + t · step is within a box that has its corner at the origin. */
function spanWithin(start: number[], step: number[], sides: number[]): { enter: number; leave: number; axis: number } {
  const ends = start.map((from, axis) => [-from / step[axis], (sides[axis] - from) / step[axis]]);
  const entries = ends.map(([a, b]) => Math.min(a, b));
  const enter = Math.max(...entries);
  return { enter, leave: Math.min(...ends.map(([a, b]) => Math.max(a, b))), axis: entries.indexOf(enter) };
}

/** Draws the solid of a grid, but for the voxels at whose centres `isHidden` holds. */
export function drawSolid(canvas: Canvas, grid: GridFields, isHidden?: (point: number[]) => boolean): void {
  const { shape, spacing, origin, values } = poreFractions(grid, MOST_VOXELS);
  for (let voxel = 0; isHidden && voxel < values.length; voxel++) {
    const place = [voxel % shape[0], Math.floor(voxel / shape[0]) % shape[1], Math.floor(voxel / shape[0] / shape[1])];
    if (values[voxel] < 1 && isHidden(place.map((index, axis) => origin[axis] + (index + 0.5) * spacing[axis]))) values[voxel] = 1;
  }
  const soft = smoothed(values, shape);
  const poreAt = interpolated(values.map((own, voxel) => (own + soft[voxel]) / 2), shape);
  // Normals are taken from a smoother copy, in which the steps of the voxels do not show.
  const softAt = interpolated(smoothed(smoothed(soft, shape), shape), shape);
  const edge = Math.min(...spacing);
  const step = TO_EYE.map((part, axis) => (-STEP * edge * part) / spacing[axis]);

  function normalAt([x, y, z]: number[]): number[] {
    const gradient = [
      (softAt(x + 1, y, z) - softAt(x - 1, y, z)) / spacing[0],
      (softAt(x, y + 1, z) - softAt(x, y - 1, z)) / spacing[1],
      (softAt(x, y, z + 1) - softAt(x, y, z - 1)) / spacing[2],
    ];
    return gradient.some(Boolean) ? normalised(gradient) : TO_EYE;
  }

  function opennessAt(point: number[], normal: number[]): number {
    let sum = 0;
    for (const distance of OCCLUSION_DISTANCES) {
      const ahead = point.map((place, axis) => place + distance * normal[axis]);
      sum += ahead.every((place, axis) => place > 0 && place < shape[axis]) ? softAt(ahead[0], ahead[1], ahead[2]) : 1;
    }
    return sum / OCCLUSION_DISTANCES.length;
  }

  /** The first t in a span at which the ray is in the solid. */
  function firstSolid([x, y, z]: number[], enter: number, leave: number): number | undefined {
    const isSolid = (t: number): boolean => poreAt(x + t * step[0], y + t * step[1], z + t * step[2]) < 0.5;
    let t = enter;
    while (t < leave && !isSolid(t)) t++;
    if (t >= leave) return undefined;
    for (let k = 0, back = 0.5; t > enter && k < HALVINGS; k++, back /= 2) if (isSolid(t - back)) t -= back;
    return t;
  }

  const { camera } = canvas;
  for (let pixel = 0; pixel < canvas.nearness.length; pixel++) {
    const onScreen = camera.pointAt((pixel % camera.shape[0]) + 0.5, Math.floor(pixel / camera.shape[0]) + 0.5);
    const start = onScreen.map((place, axis) => (place - origin[axis]) / spacing[axis]);
    const { enter, leave, axis: face } = spanWithin(start, step, shape);
    const t = firstSolid(start, enter, leave);
    if (t === undefined) continue;
    const point = start.map((place, axis) => place + t * step[axis]);
    const normal = t === enter ? TO_EYE.map((part, axis) => (axis === face ? Math.sign(part) : 0)) : normalAt(point);
    const direct = 0.36 + 0.48 * Math.max(0, dot(normal, TO_LIGHT)) + 0.28 * Math.max(0, dot(normal, TO_EYE));
    const light = direct * (0.4 + 0.6 * opennessAt(point, normal));
    setPixel(canvas, pixel, -t * STEP * edge * camera.pixelsPerUnit, GRAIN_COLOUR, light);
  }
}

/** Draws a tube through points that each have a colour, as a close row of balls. The radius is in pixels. */
export function drawTube(canvas: Canvas, points: number[][], colours: number[][], radius: number): void {
  const [width, height] = canvas.camera.shape;
  function drawBall([x, y, near]: number[], colour: number[]): void {
    for (let row = Math.max(0, Math.floor(y - radius)); row < Math.min(height, y + radius); row++) {
      for (let column = Math.max(0, Math.floor(x - radius)); column < Math.min(width, x + radius); column++) {
        const facing = Math.sqrt(1 - ((column + 0.5 - x) ** 2 + (row + 0.5 - y) ** 2) / radius ** 2);
        const pixel = column + width * row;
        if (near + radius * facing > canvas.nearness[pixel]) setPixel(canvas, pixel, near + radius * facing, colour, 0.5 + 0.55 * facing);
      }
    }
  }
  const projected = points.map((point) => canvas.camera.project(point));
  for (let k = 1; k < projected.length; k++) {
    const [from, to] = [projected[k - 1], projected[k]];
    const balls = Math.ceil((2 * Math.hypot(...from.map((start, axis) => to[axis] - start))) / radius);
    for (let ball = 0; ball < balls; ball++) {
      drawBall(from.map((start, axis) => start + ((to[axis] - start) * ball) / balls), colours[k]);
    }
  }
}
