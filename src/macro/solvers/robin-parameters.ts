// The Robin parameters of Liu, Boubendir, He and He (2022).
import { memo } from '../../base/memo.js';
import type { RobinParameters, RobinRule } from './solver.js';
import type { Waves } from './waves.js';

const CANDIDATES = 200;
const SAMPLES = 1000;
/** Where K varies, places whose K differs by less than this factor share their parameters. */
const ALIKE = 1.3;

/** By how much two sweeps reduce the wave k. */
export function reduction({ viscosity, mobility }: Waves, { fluid, bed }: RobinParameters, k: number): number {
  const inFluid = (2 * viscosity * k - bed) / (2 * viscosity * k + fluid);
  return Math.abs((inFluid * (1 - fluid * mobility * k)) / (1 + bed * mobility * k));
}

/** The largest and the mean reduction over all waves. */
export function reductions(waves: Waves, parameters: RobinParameters): Record<'max' | 'mean', number> {
  const { low, high } = waves;
  const ratio = (high / low) ** (1 / SAMPLES);
  let last = reduction(waves, parameters, low);
  let [max, integral] = [last, 0];
  for (let sample = 0, k = low; sample < SAMPLES; sample++, k *= ratio) {
    const next = reduction(waves, parameters, k * ratio);
    integral += ((last + next) / 2) * k * (ratio - 1);
    max = Math.max(max, next);
    last = next;
  }
  return { max, mean: integral / (high - low) };
}

/** The exact optimum of the largest reduction on the hyperbola γf γp = 2μ/κ. */
export function closedForm({ viscosity, mobility, low, high }: Waves): RobinParameters {
  const product = (2 * viscosity) / mobility;
  const b = (1 - 2 * viscosity * mobility * low * high) / (mobility * (low + high));
  const larger = Math.abs(b) + Math.sqrt(b * b + product);
  return b > 0 ? { fluid: larger, bed: product / larger } : { fluid: product / larger, bed: larger };
}

/** The best of equally spaced γf from 1/(κ k_high) to 1/(κ k_low). */
export function searched(rule: RobinRule, waves: Waves): RobinParameters {
  const { viscosity, mobility, low, high } = waves;
  const candidates = Array.from({ length: CANDIDATES }, (_, k) => {
    const fluid = (1 / high + ((1 / low - 1 / high) * k) / (CANDIDATES - 1)) / mobility;
    const onLine = 2 * viscosity * (low + high - mobility * low * high * fluid);
    return { fluid, bed: rule.endsWith('line') ? onLine : (2 * viscosity) / (mobility * fluid) };
  });
  const costs = candidates.map((candidate) => reductions(waves, candidate)[rule.startsWith('max') ? 'max' : 'mean']);
  return candidates[costs.indexOf(Math.min(...costs))];
}

/** The same search, made once for each K that differs notably from the others. */
export function searcher(rule: RobinRule): (waves: Waves) => RobinParameters {
  const known = new Map<number, RobinParameters>();
  return (waves) => memo(known, Math.round(Math.log(waves.mobility) / Math.log(ALIKE)), () => searched(rule, waves));
}
