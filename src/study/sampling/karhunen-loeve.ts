import { bisect } from '../../base/roots.js';
import { total } from '../../linalg/vector.js';
import { combinations, upTo } from '../../base/combinations.js';
import type { Interval } from './distributions.js';

/** √λ v(x) = amplitude · cos(frequency · x + phase), for an eigenpair (λ, v) of a covariance along one axis. */
export interface Wave {
  amplitude: number;
  frequency: number;
  phase: number;
  /** The fraction of the variance that this wave holds. */
  fraction: number;
}

/**
 * exp(−|d| / L), by the closed form of Ghanem and Spanos (1991). On [−a, a], v is cos ωx and sin ωx in turn, where
 * ωa + atan ωL = (k + 1) π/2, and λ = 2L / (1 + ω²L²).
 */
function exponentialWave(k: number, [low, high]: Interval, length: number): Wave {
  const half = (high - low) / 2;
  const target = ((k + 1) * Math.PI) / 2;
  const frequency = bisect((omega) => omega * half + Math.atan(omega * length) - target, 0, target / half);
  const eigenvalue = (2 * length) / (1 + (frequency * length) ** 2);
  const squaredNorm = half + ((-1) ** k * Math.sin(2 * frequency * half)) / (2 * frequency);
  const phase = -frequency * (low + half) - ((k % 2) * Math.PI) / 2;
  return { amplitude: Math.sqrt(eigenvalue / squaredNorm), frequency, phase, fraction: eigenvalue / (2 * half) };
}

/**
 * exp(−d² / L²), made periodic over twice the interval, so that its eigenfunctions are a constant, then sines and
 * cosines in turn (Nobile, Tempone and Webster, 2008).
 */
function gaussianWave(k: number, [low, high]: Interval, length: number): Wave {
  // With 3L, the next period adds at most exp(−9) to any covariance.
  const halfPeriod = Math.max(high - low, (high - low + 3 * length) / 2);
  const frequency = (Math.ceil(k / 2) * Math.PI) / halfPeriod;
  const fraction = ((Math.sqrt(Math.PI) * length) / (2 * halfPeriod)) * Math.exp(-((frequency * length) ** 2) / 4);
  const phase = -frequency * low - ((k % 2) * Math.PI) / 2;
  return { amplitude: Math.sqrt(k === 0 ? fraction : 2 * fraction), frequency, phase, fraction };
}

const COVARIANCES = { exponential: exponentialWave, gaussian: gaussianWave };

export interface FieldAxis {
  name: string;
  range: Interval;
  correlationLength: number;
}

export interface Expansion {
  /** Each term is a product of one wave for each axis. The largest come first. */
  terms: Wave[][];
  /** The part of the variance that they hold together. */
  fraction: number;
}

/** The leading terms of a field of unit variance, whose covariance is a product over the axes of a box. */
export function karhunenLoeve(covariance: keyof typeof COVARIANCES, axes: FieldAxis[], count: number): Expansion {
  const waves = axes.map((axis) =>
    upTo(count).map((k) => COVARIANCES[covariance](k, axis.range, axis.correlationLength)),
  );
  const fractionOf = (term: Wave[]): number => term.reduce((product, { fraction }) => product * fraction, 1);
  const terms = combinations(waves)
    .sort((a, b) => fractionOf(b) - fractionOf(a))
    .slice(0, count);
  return { terms, fraction: total(terms.map(fractionOf)) };
}

/** Σ factors[n] √λₙ vₙ, as a formula in the coordinates. */
export function fieldFormula({ terms }: Expansion, axes: FieldAxis[], factors: number[]): string {
  const products = terms.map((term, n) => {
    const size = term.reduce((product, { amplitude }) => product * amplitude, factors[n]);
    const waves = term.map(({ frequency, phase }, axis) => `cos(${frequency}*${axes[axis].name} + ${phase})`);
    return [size, ...waves].join('*');
  });
  return products.join(' + ');
}
