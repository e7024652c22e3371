// Triply periodic minimal surfaces, in their nodal approximations f(X, Y, Z) = level (von Schnering and Nesper, 1991).
// X = 2πx / size, so the cell holds one period.
import { bisect } from '../../base/roots.js';
import type { Triple } from '../pore-image.js';
import { triple, type Grain, type Span } from './grain.js';
import { probeLines } from './probes.js';

interface NodalSurface {
  /** From the sines and the cosines of X, Y and Z. */
  f(sin: Triple, cos: Triple): number;
  /** The greatest value of f. */
  greatest: number;
}

export const MINIMAL_SURFACES = {
  gyroid: { f: (sin, cos) => sin[0] * cos[1] + sin[1] * cos[2] + sin[2] * cos[0], greatest: 1.5 },
  'schwarz-p': { f: (_, cos) => cos[0] + cos[1] + cos[2], greatest: 3 },
  diamond: {
    f: (sin, cos) => sin[0] * (sin[1] * sin[2] + cos[1] * cos[2]) + cos[0] * (sin[1] * cos[2] + cos[1] * sin[2]),
    greatest: Math.SQRT2,
  },
} satisfies Record<string, NodalSurface>;

export interface MinimalSurface {
  shape: 'gyroid' | 'schwarz-p' | 'diamond';
  /** The solid is where f > level; 0 by default. */
  level?: number;
  /** Sets the level, so that this shape alone leaves such a fraction of the cell open. */
  porosity?: number;
  /** The solid is a wall about the surface instead, where |f| < level. */
  sheet?: boolean;
}

/** Along a line parallel to an axis, f = mean + amplitude cos(θ − phase). */
interface Wave {
  mean: number;
  amplitude: number;
  phase: number;
}

function waveAlong({ f }: NodalSurface, size: Triple, axis: number, point: Triple): Wave {
  const angles = triple((k) => (2 * Math.PI * point[k]) / size[k]);
  const [sin, cos] = [triple((k) => Math.sin(angles[k])), triple((k) => Math.cos(angles[k]))];
  // f is linear in the sine and the cosine of each angle.
  const valueWith = (ownSine: number, ownCosine: number): number => {
    [sin[axis], cos[axis]] = [ownSine, ownCosine];
    return f(sin, cos);
  };
  const mean = valueWith(0, 0);
  const [ofSine, ofCosine] = [valueWith(1, 0) - mean, valueWith(0, 1) - mean];
  return { mean, amplitude: Math.hypot(ofSine, ofCosine), phase: Math.atan2(ofSine, ofCosine) };
}

/** How far from its phase a wave stays above a level: from 0 to π. */
function reachAbove({ mean, amplitude }: Wave, level: number): number {
  if (Math.abs(level - mean) >= amplitude) return level > mean ? 0 : Math.PI;
  return Math.acos((level - mean) / amplitude);
}

/** The solid stretches of one period, as angles from the phase. */
function solidAngles(wave: Wave, level: number, isSheet: boolean): Span[] {
  const above = reachAbove(wave, level);
  if (!isSheet) return [[-above, above]];
  const below = reachAbove(wave, -level);
  return [
    [-below, -above],
    [above, below],
  ];
}

const POROSITY_LINES = 10946;

function levelFor(surface: NodalSurface, porosity: number, isSheet: boolean): number {
  const period: Triple = [1, 1, 1];
  const waves = probeLines(period, 0, POROSITY_LINES).map((point) => waveAlong(surface, period, 0, point));
  const fractionAbove = (level: number): number =>
    waves.reduce((sum, wave) => sum + reachAbove(wave, level), 0) / (Math.PI * waves.length);
  // Each f takes a value as often as its negative, so a sheet leaves two equal pore spaces.
  const wanted = isSheet ? porosity / 2 : 1 - porosity;
  return bisect((level) => fractionAbove(level) - wanted, -surface.greatest, surface.greatest);
}

/** The part of the solid that lies in the cell. */
export function minimalSurfaceGrain(shape: MinimalSurface, size: Triple): Grain {
  const surface = MINIMAL_SURFACES[shape.shape];
  const { porosity, sheet = false } = shape;
  let { level } = shape;

  function spans(axis: number, point: Triple): Span[] {
    level ??= porosity === undefined ? 0 : levelFor(surface, porosity, sheet);
    const wave = waveAlong(surface, size, axis, point);
    const found: Span[] = [];
    for (const angles of solidAngles(wave, level, sheet)) {
      for (const turns of [0, 1]) {
        const [from, to] = angles.map((angle) =>
          Math.min(1, Math.max(0, (wave.phase + angle) / (2 * Math.PI) + turns)),
        );
        if (from < to) found.push([from * size[axis], to * size[axis]]);
      }
    }
    return found;
  }
  return { center: triple((axis) => size[axis] / 2), low: [0, 0, 0], high: size, spans };
}
