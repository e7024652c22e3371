// Pictures of a scan's slices, each beside its segmentation.
import { encode } from 'fast-png';
import { axesIn } from '../geometry/grid-fields.js';
import { spreadOver, stridesOf } from '../geometry/pore-image.js';
import { LABEL } from '../scan/filters.js';
import { spanOf } from '../scan/histogram.js';
import type { LabelledPreview } from '../scan/inspect.js';
import { readLabels } from '../scan/passes.js';
import { placeOf, shapeOfVolume, valueReader, type HeldVolume } from '../scan/volume.js';

/** A slice is enlarged by a whole factor to about the first size, or thinned to the second. */
const PIXELS = { least: 480, most: 2000 };
const GAP = 12;
const COLOURS = { pore: [70, 140, 220], solid: [225, 215, 195], outside: [70, 70, 70] };

export interface SlicePicture {
  /** Such as "slice-z-120.png". */
  name: string;
  png: Uint8Array;
}

/** The middle slice across each axis; of a preview, three of the slices that it has; of a picture, itself. */
function planesOf(volume: HeldVolume): [normal: number, index: number][] {
  const { dimension, picked, axes } = volume;
  if (dimension === 2) return [[2, 0]];
  if (picked)
    return spreadOver([0, Math.ceil(picked.length / 3)], 3).map((group) => [
      axes[2],
      Math.min(picked.length - 1, 3 * group + 1),
    ]);
  return [2, 1, 0].map((normal) => [normal, shapeOfVolume(volume)[normal] >> 1]);
}

/** From a value to a grey level, with the darkest and the brightest value of the sample as black and white. */
function greyScale({ volume, rule }: LabelledPreview): (value: number) => number {
  const { brightness, values } = volume;
  const { low, high } = spanOf({ kind: 'float64', values }, rule.mask);
  return (value) => 255 * (brightness ? brightness(value) : (value - low) / (high - low || 1));
}

export async function slicePictures(preview: LabelledPreview): Promise<SlicePicture[]> {
  const { volume, rule } = preview;
  const labels = await readLabels(volume, rule);
  const shape = shapeOfVolume(volume);
  const [strides, valueAt, greyOf] = [stridesOf(shape), valueReader(volume), greyScale(preview)];

  return planesOf(volume).map(([normal, index]) => {
    const [u, v] = axesIn(normal);
    const longest = Math.max(shape[u], shape[v]);
    const zoom = longest > PIXELS.most ? PIXELS.most / longest : Math.ceil(PIXELS.least / longest);
    const [columns, height] = [u, v].map((axis) => Math.max(1, Math.floor(zoom * shape[axis])));
    const width = 2 * columns + GAP;
    const pixels = new Uint8ClampedArray(3 * width * height).fill(255);
    const voxel = [index, index, index];
    for (let row = 0; row < height; row++) {
      // A slice has its first row on top, as image viewers show it. The y of a picture points up.
      const down = Math.floor(row / zoom);
      voxel[v] = volume.dimension === 2 ? shape[v] - 1 - down : down;
      for (let column = 0; column < columns; column++) {
        voxel[u] = Math.floor(column / zoom);
        const label = labels[voxel[0] + voxel[1] * strides[1] + voxel[2] * strides[2]];
        const at = 3 * (column + width * row);
        pixels.fill(greyOf(valueAt(voxel)), at, at + 3);
        pixels.set(
          label === LABEL.outside ? COLOURS.outside : label ? COLOURS.pore : COLOURS.solid,
          at + 3 * (columns + GAP),
        );
      }
    }
    const name =
      volume.dimension === 2 ? 'picture.png' : `slice-${'xyz'[normal]}-${placeOf(volume, normal, index)}.png`;
    return { name, png: encode({ width, height, data: pixels, channels: 3 }) };
  });
}
