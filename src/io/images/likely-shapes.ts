// The shape of an image that has no header, from its name or from the number of its values.
import { basename } from 'node:path';

export const product = (sizes: number[]): number => sizes.reduce((a, b) => a * b);

/** Each run of two or three numbers in a name such as rock_54_54_50.raw or rock-200x100.raw. */
export function shapesInName(path: string): number[][] {
  const runs = basename(path).match(/(?<![\d.])\d+(?:[x×_-]\d+)+/gi) ?? [];
  return runs.flatMap((run) => {
    const numbers = run.split(/\D/).map(Number);
    const windows = (length: number): number[][] =>
      numbers.slice(length - 1).map((_, i) => numbers.slice(i, i + length));
    // Two of three numbers are no shape: the file would be one slice of a volume that it lacks.
    return windows(Math.min(3, numbers.length));
  });
}

/** A few shapes of `count` voxels: square slices first, then the nearest to a cube. */
export function likelyShapes(count: number): string[] {
  const shapes: number[][] = [];
  for (let a = 2; a ** 3 <= count; a++) {
    for (let b = a; count % a === 0 && a * b * b <= count; b++) {
      const c = count / (a * b);
      if (Number.isInteger(c)) shapes.push(b === c ? [b, c, a] : [a, b, c]);
    }
  }
  const oddness = (shape: number[]): number =>
    (Math.max(...shape) / Math.min(...shape)) * (shape[0] === shape[1] ? 1 : 4);
  const best = shapes.sort((a, b) => oddness(a) - oddness(b)).slice(0, 4);
  const side = Math.sqrt(count);
  return [...best, ...(Number.isInteger(side) && side > 1 ? [[side, side]] : [])].map((shape) => shape.join('x'));
}
