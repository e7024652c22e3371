import { InputError } from '../../base/errors.js';
import { naming } from '../disk/bytes.js';
import type { ImageSource } from './source.js';

function describe({ shape, kind, bits, colour }: ImageSource): string {
  const type = bits === undefined || !kind.startsWith('uint') ? kind : `${Number(bits.toFixed(2))}-bit`;
  return `${shape[0]} × ${shape[1]}, ${type}${colour ? ' colour' : ''}`;
}

/** Whether a value means the same shade in both. */
function sharePalette(first: ImageSource, second: ImageSource): boolean {
  if (!first.brightness && !second.brightness) return true;
  const white = 2 ** (first.bits ?? 8) - 1;
  const shade = (source: ImageSource, value: number): number => source.brightness?.(value) ?? value / white;
  const values = Array.from({ length: Math.min(white + 1, 256) }, (_, value) => value);
  return values.every((value) => Math.abs(shade(first, value) - shade(second, value)) < 0.005);
}

/** Pictures as the slices of one image. */
export function stacked(slices: ImageSource[], nameOf: (z: number) => string): ImageSource {
  const [model] = slices;
  if (slices.length === 1) return model;
  slices.forEach((slice, z) => {
    const hint = 'Keep only the slices, and save them all alike.';
    if (describe(slice) !== describe(model)) {
      throw new InputError(`${nameOf(z)} is ${describe(slice)}, but ${nameOf(0)} is ${describe(model)}. ${hint}`);
    }
    if (!sharePalette(model, slice)) throw new InputError(`${nameOf(z)} and ${nameOf(0)} differ in palette. ${hint}`);
  });
  return {
    ...model,
    shape: [model.shape[0], model.shape[1], slices.length],
    async readSlices(first, end, take) {
      for (let z = first; z < end; z++) await naming(nameOf(z), () => slices[z].readSlices(0, 1, take));
    },
  };
}
