// From a computed flow and the `transport` of its case to the solute's equations.
import { unreachable } from '../../base/errors.js';
import type { Region } from '../../model/case.js';
import type { Medium, Transport, TransportMethod } from '../../model/transport.js';
import { dot } from '../../linalg/vector.js';
import { chordOf, byRegion } from '../meshes/coupled-mesh.js';
import type { MacroSolution } from '../solve.js';
import type { Coupling } from './couplings.js';
import type { Carrier, TwoFields } from './setting.js';

export type Flow = Pick<MacroSolution, 'problem' | 'method' | 'at'>;

/** A flow at one time. A steady one has no `time`. */
export type Instant = Pick<MacroSolution, 'problem' | 'at' | 'time'> & Pick<Carrier, 'storing'>;

/** A case's transport, in which the bed has its porosity. */
export type SoluteCase = Transport & { media: Record<Region, Medium> };

/** The jump across the interface is then about a millionth of the concentration. */
const TIGHT_PENALTY = 1e-3;

/** Whether the coupling adds no error to speak of. */
export const isTight = ({ coupling, penalty = TIGHT_PENALTY, exponent = 2 }: TransportMethod): boolean =>
  coupling === 'monolithic' && penalty <= TIGHT_PENALTY && exponent === 2;

export function carrierOf({ problem: { flowCase, loads }, at, time, storing }: Instant): Carrier {
  const velocity: Carrier['velocity'] = (point, region) =>
    at(point, region)?.velocity ?? unreachable('a point of the mesh lies outside the flow');
  return {
    velocity,
    // A bed that is solved for its pressure meets a given flux on average only, so the given one is taken.
    leaving(point, normal, region, piece) {
      const { condition, rate } = flowCase.boundary[piece];
      if (condition.kind === 'slip') return 0;
      if (region === 'bed' && condition.kind === 'flux' && !rate) return condition.flux(point, time);
      const isGiven = region === 'bed' && condition.kind === 'velocity';
      return dot(isGiven ? condition.velocity.map((part) => part(point, time)) : velocity(point, region), normal);
    },
    divergence: byRegion((region) => {
      const { source } = loads[region];
      return source && ((point) => source(point, time));
    }),
    storing,
  };
}

/** The fastest flow across the interface. */
export function crossingSpeed({ mesh, interface: pairs }: TwoFields, { at }: Instant): number {
  return pairs.reduce((fastest, [bedSide]) => {
    const { middle, normal } = chordOf(mesh, bedSide);
    // The chord of a curved edge runs through one of its two cells.
    return Math.max(fastest, Math.abs(dot(at(middle)?.velocity ?? [], normal)));
  }, 0);
}

/**
 * The coupling, and the parameter that it stands for. Its scale is U, the typical ratio of the flux across the interface
 * to the concentration there. A partitioned step errs by δ² in the jump and by U Δt/(δ² depth) in what the interface
 * holds back, so its δ makes the two equal.
 */
export function couplingOn(
  crossing: number,
  { problem: { size } }: Flow,
  { media, schedule, method }: SoluteCase,
): Coupling & { penalty?: number } {
  const { coupling: name, exponent = 2 } = method;
  const { porosity, diffusivity } = media.bed;
  const scale = (porosity * diffusivity) / Math.min(size, Math.sqrt(diffusivity * schedule.end)) + crossing / 2;
  if (name === 'robin-robin') return { name, exponent, weight: method.robin ?? scale };
  const depth = Math.min(porosity * size, scale * schedule.end);
  const balanced = ((scale * schedule.end) / schedule.steps / depth) ** 0.25;
  const { penalty = name === 'monolithic' ? TIGHT_PENALTY : balanced } = method;
  return { name, exponent, penalty, weight: scale / penalty ** exponent };
}
