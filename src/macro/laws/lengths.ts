import type { Site } from './law.js';

const ISOTROPY_TOLERANCE = 1e-5;

/** √K, in the case's reading. */
export function rootPermeability({ K: { along, mixed, across }, parameters, fault }: Site): number {
  if (parameters.sqrtK === 'tangential') return Math.sqrt(along);
  const mean = (along + across) / 2;
  if (parameters.sqrtK === 'isotropic' && Math.hypot(along - mean, mixed) > ISOTROPY_TOLERANCE * mean)
    throw fault('sqrtK', 'K is not a multiple of the identity. Take "tangential" or "trace"');
  return Math.sqrt(mean);
}

/** √K / α */
export function empiricalSlipLength(site: Site): number {
  return rootPermeability(site) / (site.parameters.alpha ?? 1);
}

/** −ℓN. If it is negative, the interface drives the flow, and some wavelength grows without bound. */
export function cellSlipLength(site: Site): number {
  const { scale, N } = site.cell();
  if (N < 0) return -scale * N;
  throw site.fault(
    'offset',
    `the slip length is not positive so deep in the bed. Raise it by more than ${N.toPrecision(3)}`,
  );
}
