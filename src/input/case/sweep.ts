// `domain.axisymmetric` and `domain.depth`, which make a plane domain stand for a solid one.
import type { Sweep } from '../../geometry/sweep.js';
import { placeTolerance, type Domain } from '../../model/domain.js';
import { AXES, dimensionOf } from './domain.js';
import type { CaseDescription } from './schema.js';
import type { Values } from './values.js';

/** Whether a case's fluxes are volumes per time, and not per unit depth as well. Only a mesh needs its `dimension` told. */
export const hasWholeFluxes = (domain: CaseDescription['domain'], dimension = dimensionOf(domain)): boolean =>
  dimension === 3 || domain.depth !== undefined || domain.axisymmetric !== undefined;

export function readSweep(
  { domain: given, gravity }: CaseDescription,
  domain: Domain,
  values: Values,
): Sweep | undefined {
  const [key, second] = (['axisymmetric', 'depth'] as const).filter((name) => given[name] !== undefined);
  if (second) throw values.error(['domain'], 'give "axisymmetric" or "depth", not both');
  if (key && values.dimension === 3) throw values.error(['domain', key], 'only a 2D domain takes it. Leave it out');
  if (given.depth !== undefined) return { depth: values.positive(given.depth, ['domain', 'depth'], 'length') };
  if (!given.axisymmetric) return undefined;

  const axis = AXES.indexOf(given.axisymmetric);
  const radial = 1 - axis;
  const [radius, least] = [AXES[radial], domain.bounds.low[radial]];
  if (least < -placeTolerance(domain))
    throw values.error(
      ['domain', 'axisymmetric'],
      `${radius} is the radius, and the domain reaches ${radius} = ${least}. Give only the half at ${radius} ≥ 0`,
    );
  if (domain.periodic[radial])
    throw values.error(
      ['domain', 'periodic'],
      `${radius} is the radius, so the flow cannot repeat along it. Remove it`,
    );
  if (gravity && values.vector(gravity, ['gravity'], 'acceleration')[radial] !== 0)
    throw values.error(
      ['gravity', radial],
      `${radius} is the radius, and gravity has no symmetry across the axis. Give it along ${AXES[axis]}, or leave it out`,
    );
  return { axis };
}
