import { InputError } from '../../base/errors.js';
import type { Samples } from './samples.js';
import type { Spacing } from './source.js';

/** A picture with no more colours than this is taken to be labelled by colour. */
const MOST_LABELS = 16;

export const INCH = 0.0254;

/** The weights of ITU-R BT.601, written so that a grey keeps its value exactly. */
function luma(red: number, green: number, blue: number): number {
  return green + 0.299 * (red - green) + 0.114 * (blue - green);
}

export function paletteBrightness(colours: number[][], white: number): (index: number) => number {
  const shades = colours.map(([red, green, blue]) => luma(red, green, blue) / white);
  return (index) => shades[index] ?? 0;
}

export function transparent(): InputError {
  return new InputError('it is partly transparent, so its look depends on the background. Flatten it onto one.');
}

/** One value a pixel, from grey or red, green and blue, each with or without alpha. */
export function greyOf(pixels: Samples, channels: number): Samples {
  if (channels === 1) return pixels;
  const grey = pixels.slice(0, pixels.length / channels);
  const isWhole = !(pixels instanceof Float32Array || pixels instanceof Float64Array);
  for (let i = 0, at = 0; i < grey.length; i++, at += channels) {
    if (channels % 2 === 0 && pixels[at + channels - 1] !== pixels[channels - 1]) throw transparent();
    const value = channels === 2 ? pixels[at] : luma(pixels[at], pixels[at + 1], pixels[at + 2]);
    grey[i] = isWhole ? Math.round(value) : value;
  }
  if (channels > 2) checkLabelsStayApart(pixels, channels, grey);
  return grey;
}

function checkLabelsStayApart(pixels: Samples, channels: number, grey: Samples): void {
  const greys = new Map<string, number>();
  for (let at = 0; at < pixels.length; at += channels) {
    const last = at - channels;
    if (
      at > 0 &&
      pixels[at] === pixels[last] &&
      pixels[at + 1] === pixels[last + 1] &&
      pixels[at + 2] === pixels[last + 2]
    )
      continue;
    greys.set(`(${pixels[at]}, ${pixels[at + 1]}, ${pixels[at + 2]})`, grey[at / channels]);
    if (greys.size > MOST_LABELS) return;
  }
  for (const value of greys.values()) {
    const alike = [...greys.keys()].filter((colour) => greys.get(colour) === value);
    if (alike.length > 1) {
      throw new InputError(`the colours ${alike.join(' and ')} are equally bright. Save it in grey or with a palette.`);
    }
  }
}

/** Screens and printers use coarse or round numbers of dots per inch. A multiple of 127 is round in metres instead. */
function isForPrinting(pixelsPerMetre: number): boolean {
  const dpi = pixelsPerMetre * INCH;
  const isMultipleOf = (step: number): boolean => Math.abs(dpi - step * Math.round(dpi / step)) < 0.03;
  return !(dpi >= 250) || ([10, 12, 25].some(isMultipleOf) && !isMultipleOf(127));
}

/** A picture's resolution along x and y, unless it is only a setting for printing. */
export function resolutionSpacing(pixelsPerMetre: number[]): Spacing | undefined {
  if (pixelsPerMetre.some(isForPrinting)) return undefined;
  return { edges: pixelsPerMetre.map((resolution) => 1e6 / resolution), unit: 1e-6 };
}
