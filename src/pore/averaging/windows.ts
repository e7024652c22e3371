// Where a resolved flow is compared with a macroscale one, and over what it is averaged there.
import { domainHolds, type BoxDomain } from '../../model/domain.js';
import type { PoreBed } from '../bed.js';

export const AVERAGINGS = ['cell', 'volume', 'ensemble', 'none'] as const;
export type Averaging = (typeof AVERAGINGS)[number];

/** A box, a horizontal line or a point. `weight` is the height that it stands for. */
export interface Window {
  x: [from: number, to: number];
  y: [from: number, to: number];
  weight: number;
}

/** Points in a row of the bed, and in all the free fluid. */
export interface Density {
  perRow: number;
  inFluid: number;
}

/** Up to this many periods above the bed, the grains leave a ripple in the flow. */
const RIPPLE_HEIGHT = 1.5;

type Layer = Omit<Window, 'x'> & { isWide: boolean };

const between = (from: number, to: number): Layer => ({ y: [from, to], weight: to - from, isWide: true });

/** Points that crowd towards `from`, if `grading` is above 0. */
function levels(from: number, to: number, count: number, grading: number): Layer[] {
  const at = (step: number): number => from + (to - from) * (step / count) * (1 - grading + (grading * step) / count);
  return Array.from({ length: to > from ? count : 0 }, (_, step) => ({
    y: [at(step + 0.5), at(step + 0.5)],
    weight: at(step + 1) - at(step),
    isWide: false,
  }));
}

/** Whole rows down from `top`. What is left over at the bottom takes the lowest row that fits. */
function rows(bottom: number, top: number, height: number): Layer[] {
  const count = Math.floor((top - bottom) / height + 1e-9);
  const whole = Array.from({ length: Math.max(0, count) }, (_, row) =>
    between(top - (count - row) * height, top - (count - row - 1) * height),
  );
  const rest = top - bottom - count * height;
  if (top <= bottom || rest < 1e-6 * height) return whole;
  return [{ ...between(bottom, count > 0 ? bottom + height : top), weight: rest }, ...whole];
}

/** From the bottom up. Adaptive volumes shrink towards the interface, as in Eggenweiler (2022). */
function layersOf(
  averaging: Averaging,
  bed: PoreBed,
  [bottom, ceiling]: number[],
  { perRow, inFluid }: Density,
): Layer[] {
  const { width, height, top, crest, grainsPerCell } = bed;
  if (averaging === 'none' || averaging === 'ensemble') {
    const count = Math.ceil((perRow * Math.sqrt(grainsPerCell) * (crest - bottom)) / height);
    return [...levels(bottom, crest, count, 0), ...levels(crest, ceiling, inFluid, 0.7)];
  }
  const fractions = averaging === 'cell' ? [0] : [-0.5, -0.25, 0, 0.25];
  const edges = [top - height, ...fractions.map((fraction) => Math.max(top, crest) + fraction * height)];
  const fitted = edges.map((edge) => Math.min(ceiling, Math.max(bottom, edge)));
  const upper = fitted.slice(1).flatMap((edge, k) => (edge > fitted[k] ? between(fitted[k], edge) : []));
  const free = levels(fitted[fractions.length], ceiling, inFluid, 0.7);
  const lower = rows(bottom, edges[0], height);
  // The first row's mean holds the slip layer, which a sharp interface does not model. It is shown, but does not count.
  const isLeftOut = averaging === 'cell' && lower.length > 0;
  return [
    ...lower,
    ...upper.map((layer) => (isLeftOut ? { ...layer, weight: 0 } : layer)),
    ...free.map((layer) => ({ ...layer, isWide: layer.y[0] < crest + RIPPLE_HEIGHT * width })),
  ];
}

/** The windows on a vertical line, from the bottom up. `xOf` places each; one near a side moves in so that it fits. */
export function windowsAlong(
  xOf: (layer: number) => number,
  domain: BoxDomain,
  bed: PoreBed,
  averaging: Averaging,
  density: Density,
): Window[] {
  const { low, high } = domain.bounds;
  const layers = layersOf(averaging, bed, [low[1], high[1]], density);
  const windows = layers.map(({ y, weight, isWide }, layer): Window => {
    const half = isWide ? Math.min(bed.width, high[0] - low[0]) / 2 : 0;
    const middle = Math.min(high[0] - half, Math.max(low[0] + half, xOf(layer)));
    return { x: [middle - half, middle + half], y, weight };
  });
  return windows.filter(({ x, y }) => x.every((side) => y.every((level) => domainHolds(domain, [side, level]))));
}
