// Draws a 3D sample without a graphics card. A ray is cast through the voxels for each pixel, and streamlines are drawn
// as tubes wherever they lie in front of what the rays met.
import type { Box } from '../../geometry/box.js';
import type { GridFields } from '../../geometry/grid-fields.js';
import { cross, dot, normalised } from '../../linalg/vector.js';
import { channelsOf } from './colours.js';
import { poreFractions, smoothed } from './pore-fractions.js';
import { boxCorners } from '../../geometry/box.js';

/** The direction to the eye, which sees the faces at high x, low y and high z; and the direction to the light. */
const TO_EYE = normalised([0.62, -1, 0.6]);
const TO_LIGHT = normalised([-0.05, -1, 1.15]);
const RIGHT = normalised(cross([0, 0, 1], TO_EYE));
const UP = cross(TO_EYE, RIGHT);
const GRAIN_COLOUR = channelsOf('#ecdfc4');
const MOST_VOXELS = 2.2e6;
/** The step along a ray, in voxels, and the halvings that then find the wall. */
const [STEP, HALVINGS] = [1, 4];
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

/** The camera that fits a box into `longest` pixels. */
export function cameraOn(box: Box, longest: number): Camera {
  const spans = [RIGHT, UP].map((direction) => boxCorners(box).map((corner) => dot(corner, direction)));
  const starts = spans.map((span) => Math.min(...span));
  const sides = spans.map((span, k) => Math.max(...span) - starts[k]);
  const pixelsPerUnit = longest / Math.max(...sides);
  return {
    shape: sides.map((side) => Math.max(1, Math.round(side * pixelsPerUnit))),
    pixelsPerUnit,
    project: (point) => [RIGHT, UP, TO_EYE].map((along, k) => (dot(point, along) - (starts[k] ?? 0)) * pixelsPerUnit),
    pointAt: (column, row) =>
      RIGHT.map(
        (right, axis) => right * (starts[0] + column / pixelsPerUnit) + UP[axis] * (starts[1] + row / pixelsPerUnit),
      ),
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
    const lower =
      (1 - b) * ((1 - a) * values[at] + a * values[at + dx]) +
      b * ((1 - a) * values[at + dy] + a * values[at + dy + dx]);
    const upper =
      (1 - b) * ((1 - a) * values[above] + a * values[above + dx]) +
      b * ((1 - a) * values[above + dy] + a * values[above + dy + dx]);
    return (1 - c) * lower + c * upper;
  };
}

/** The fraction of pore, sharp enough to find the wall and soft enough that the steps of the voxels do not show in its normals. */
function poreFields(grid: GridFields, cutAway?: CutAway): Omit<GridFields, 'data'> & Record<'sharp' | 'soft', Field> {
  const { values, ...frame } = poreFractions(grid, MOST_VOXELS);
  const { shape, spacing, origin } = frame;
  const centre = [0, 0, 0];
  for (let voxel = 0; cutAway && voxel < values.length; voxel++) {
    if (values[voxel] === 1) continue;
    for (let axis = 0, rest = voxel; axis < 3; rest = Math.floor(rest / shape[axis++])) {
      centre[axis] = origin[axis] + ((rest % shape[axis]) + 0.5) * spacing[axis];
    }
    values[voxel] = Math.max(values[voxel], Math.min(1, 0.5 + cutAway(centre) / (2 * spacing[0])));
  }
  const once = smoothed(values, shape);
  const sharp = values.map((own, voxel) => (own + once[voxel]) / 2);
  return {
    ...frame,
    sharp: interpolated(sharp, shape),
    soft: interpolated(smoothed(smoothed(once, shape), shape), shape),
  };
}

/** How far a point lies within the part that is not drawn. It is negative outside it. */
export type CutAway = (point: number[]) => number;

/** Draws the solid of a grid. This loop runs for each pixel, so it makes no arrays. */
export function drawSolid(canvas: Canvas, grid: GridFields, cutAway?: CutAway): void {
  const { shape, spacing, origin, sharp, soft } = poreFields(grid, cutAway);
  const stride = STEP * Math.min(...spacing);
  // The ray at hand is start + t · step, in voxels from the grid's corner.
  const [start, normal] = [0, 1].map(() => [0, 0, 0]);
  const step = TO_EYE.map((part, axis) => (-stride * part) / spacing[axis]);
  const isSolid = (t: number): boolean =>
    sharp(start[0] + t * step[0], start[1] + t * step[1], start[2] + t * step[2]) < 0.5;

  /** The first t in a span at which the ray is in the solid; NaN if there is none. */
  function firstSolid(enter: number, leave: number): number {
    let t = enter;
    while (t < leave && !isSolid(t)) t++;
    if (t >= leave) return NaN;
    for (let k = 0, back = 0.5; t > enter && k < HALVINGS; k++, back /= 2) if (isSolid(t - back)) t -= back;
    return t;
  }

  /** The brightness of the wall at a point. `face` is the axis of the grid's face on which it lies, or −1. */
  function lightAt(x: number, y: number, z: number, face: number): number {
    normal[0] = (soft(x + 1, y, z) - soft(x - 1, y, z)) / spacing[0];
    normal[1] = (soft(x, y + 1, z) - soft(x, y - 1, z)) / spacing[1];
    normal[2] = (soft(x, y, z + 1) - soft(x, y, z - 1)) / spacing[2];
    const length = Math.sqrt(dot(normal, normal)) || 1;
    for (let axis = 0; axis < 3; axis++) {
      normal[axis] = face < 0 ? normal[axis] / length : Number(axis === face) * Math.sign(TO_EYE[axis]);
    }
    let openness = 0;
    for (const distance of OCCLUSION_DISTANCES) {
      const u = x + distance * normal[0];
      const v = y + distance * normal[1];
      const w = z + distance * normal[2];
      const isInside = Math.min(u, v, w, shape[0] - u, shape[1] - v, shape[2] - w) > 0;
      openness += (isInside ? soft(u, v, w) : 1) / OCCLUSION_DISTANCES.length;
    }
    const direct = 0.42 + 0.42 * Math.max(0, dot(normal, TO_LIGHT)) + 0.3 * Math.max(0, dot(normal, TO_EYE));
    return direct * (0.4 + 0.6 * openness);
  }

  const { camera } = canvas;
  const corner = camera.pointAt(0.5, 0.5);
  for (let pixel = 0; pixel < canvas.nearness.length; pixel++) {
    const across = (pixel % camera.shape[0]) / camera.pixelsPerUnit;
    const up = Math.floor(pixel / camera.shape[0]) / camera.pixelsPerUnit;
    let enter = -Infinity;
    let leave = Infinity;
    let face = 0;
    for (let axis = 0; axis < 3; axis++) {
      start[axis] = (corner[axis] + across * RIGHT[axis] + up * UP[axis] - origin[axis]) / spacing[axis];
      const near = ((step[axis] > 0 ? 0 : shape[axis]) - start[axis]) / step[axis];
      if (near > enter) face = axis;
      enter = Math.max(enter, near);
      leave = Math.min(leave, near + shape[axis] / Math.abs(step[axis]));
    }
    const t = firstSolid(enter, leave);
    if (Number.isNaN(t)) continue;
    const light = lightAt(
      start[0] + t * step[0],
      start[1] + t * step[1],
      start[2] + t * step[2],
      t === enter ? face : -1,
    );
    setPixel(canvas, pixel, -t * stride * camera.pixelsPerUnit, GRAIN_COLOUR, light);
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
        if (near + radius * facing > canvas.nearness[pixel])
          setPixel(canvas, pixel, near + radius * facing, colour, 0.5 + 0.55 * facing);
      }
    }
  }
  const projected = points.map((point) => canvas.camera.project(point));
  for (let k = 1; k < projected.length; k++) {
    const [from, to] = [projected[k - 1], projected[k]];
    const balls = Math.ceil((2 * Math.hypot(...from.map((start, axis) => to[axis] - start))) / radius);
    for (let ball = 0; ball < balls; ball++) {
      drawBall(
        from.map((start, axis) => start + ((to[axis] - start) * ball) / balls),
        colours[k],
      );
    }
  }
}
