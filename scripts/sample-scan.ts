// tsx scripts/sample-scan.ts: writes examples/sand-core.tif, the synthetic scan of the first tutorial. It is a round
// core of overlapping grains in air, blurred and noisy as a tomogram is.
import { writeFileSync } from 'node:fs';
import { tiff } from '../test/images/write-tiff.js';
import { randomStream } from '../test/random.js';

const SHAPE = [112, 112, 72];
const CORE_RADIUS = 52;
const GRAINS = 330;
const GREY = { pore: 60, solid: 180, noise: 22, step: 4 };
const VOXEL_MICRONS = 8;

const random = randomStream(7);
const grains = Array.from({ length: GRAINS }, () => ({
  centre: SHAPE.map((side) => (side + 20) * random() - 10),
  radius: 8 + 4 * random(),
}));

/** In voxels, and negative in a grain. */
function distanceToWall(x: number, y: number, z: number): number {
  let nearest = Infinity;
  for (const { centre, radius } of grains) {
    const square = (x - centre[0]) ** 2 + (y - centre[1]) ** 2 + (z - centre[2]) ** 2;
    nearest = Math.min(nearest, Math.sqrt(square) - radius);
  }
  const beyondCore = Math.hypot(x + 0.5 - SHAPE[0] / 2, y + 0.5 - SHAPE[1] / 2) - CORE_RADIUS;
  return Math.max(nearest, beyondCore);
}

function greyAt(x: number, y: number, z: number): number {
  const solidFraction = 1 / (1 + Math.exp(2.5 * distanceToWall(x, y, z)));
  const normal = Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
  const grey = GREY.pore + (GREY.solid - GREY.pore) * solidFraction + GREY.noise * normal;
  // Fewer levels make a smaller file.
  return Math.min(252, Math.max(0, GREY.step * Math.round(grey / GREY.step)));
}

const description = `ImageJ=1.54\nimages=${SHAPE[2]}\nslices=${SHAPE[2]}\nunit=micron\nspacing=${VOXEL_MICRONS}\n`;
const pixelsPerMicron = 1 / VOXEL_MICRONS;
const tags = { 270: description, 282: pixelsPerMicron, 283: pixelsPerMicron };
writeFileSync('examples/sand-core.tif', tiff({ shape: SHAPE, at: greyAt }, { compression: 8, rows: SHAPE[1], tags }));
