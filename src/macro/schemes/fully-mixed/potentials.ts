// In both regions a flux gives the gradient of a potential: of the fluid's velocity, or of the bed's pressure. Seen so,
// the estimator has the same terms in both.
import { acrossFacets, overFacets, type Domain } from '../../../fem/domains.js';
import { known, type KnownValue } from '../../../fem/known.js';
import { along, div, normal, otherSide, sharing, times, value, type Operator } from '../../../fem/operators.js';
import type { Region } from '../../../model/case.js';
import { closedBed, openBed, givenVelocityParts } from '../parts/boundary.js';
import { meanMobility, mobilityIn, sidesOf } from '../parts/mobility.js';
import { boundaryTraceEquations } from './forms.js';
import type { BoundaryTrace } from './boundary-trace.js';
import type { FullyMixedSetting } from './setting.js';

/** Edges of a region, whose cells are on this `side`. */
interface Edges {
  domain: Domain;
  side: number;
}

export interface Potential {
  region: Region;
  /** μ, or K/μ. */
  stiffness: KnownValue;
  /** Its components and their gradients, row by row, on one side of an edge. */
  value(side: number): KnownValue[];
  gradient(side: number): KnownValue[];
  /** What is left of the balance of forces, or of mass. */
  imbalance: KnownValue[];
  /** The pressure, in the units of the gradient. Rounding grows with it. */
  level: KnownValue;
  /** Where the potential is given, where it has a trace, and where something is left of a condition on the flux. */
  given: (Edges & { data: KnownValue[] })[];
  traces: (Edges & { trace: BoundaryTrace })[];
  leaks: (Edges & { leak: KnownValue })[];
}

const seenFrom = (side: number, operator: Operator): Operator => (side === 0 ? operator : otherSide(operator));

function boundaryLeaks(setting: FullyMixedSetting, region: Region, values: Float64Array): Potential['leaks'] {
  const equations = boundaryTraceEquations(setting).filter((equation) => equation.region === region);
  return equations.map(({ domain, residual, known: rest }) => {
    const [own] = known(residual, values);
    return { domain, side: region === 'bed' ? 0 : domain.sides.length - 1, leak: (point) => own(point) + rest(point) };
  });
}

export function fluidPotential(setting: FullyMixedSetting, values: Float64Array): Potential {
  const { problem, mesh, rows, stress, velocity, boundaryVelocity: trace } = setting;
  const { viscosity } = problem.flowCase.fluid;
  const { force, source } = problem.flowCase.loads;
  const rate = times(1 / viscosity, stress.deviator);
  return {
    region: 'fluid',
    stiffness: () => viscosity,
    value: (side) => known(seenFrom(side, value(velocity)), values),
    gradient: (side) =>
      known(seenFrom(side, rate), values).map((entry, k) =>
        source && k % 3 === 0 ? (point) => entry(point) + source(point.x) / 2 : entry,
      ),
    imbalance: known(rows.flatMap(div), values).map((own, k) => (point) => own(point) + (force?.[k](point.x) ?? 0)),
    level: known(times(1 / viscosity, stress.trace), values)[0],
    given: setting.closed.map(({ condition, facets }) => ({
      domain: overFacets(mesh, facets),
      side: 0,
      data: givenVelocityParts(condition),
    })),
    traces: [
      { domain: acrossFacets(mesh, setting.interface), side: 1, trace },
      ...setting.free.map(({ facets }) => ({ domain: overFacets(mesh, facets), side: 0, trace })),
    ],
    leaks: boundaryLeaks(setting, 'fluid', values),
  };
}

export function bedPotential(setting: FullyMixedSetting, values: Float64Array): Potential {
  const { problem, mesh, bed, interfacePressure: trace } = setting;
  const { force, source } = problem.bed.loads;
  const [divergence] = known(div(bed.velocity), values);
  const [outflow] = known(along(value(bed.velocity), normal(2)), values);
  /** f − μK⁻¹v */
  function gradient(side: number): KnownValue[] {
    const flux = known(seenFrom(side, value(bed.velocity)), values);
    const slopeAt = sharing((point) => {
      const own = sidesOf(point)[side];
      const [[a, b, c, d], [u, v]] = [mobilityIn(problem, own), flux.map((part) => part(point))];
      return [d * u - b * v, a * v - c * u].map((loss, k) => (force?.[k](own.x) ?? 0) - loss / (a * d - b * c));
    });
    return [0, 1].map((axis) => (point) => slopeAt(point)[axis]);
  }
  return {
    region: 'bed',
    stiffness: (point) => meanMobility(problem, point),
    value: (side) => known(seenFrom(side, value(bed.pressure)), values),
    gradient,
    imbalance: [(point) => divergence(point) - (source?.(point.x) ?? 0)],
    level: known(times(1 / problem.size, value(bed.pressure)), values)[0],
    given: openBed(setting).map(({ facets, pressureAt }) => ({
      domain: overFacets(mesh, facets),
      side: 0,
      data: [pressureAt],
    })),
    traces: [{ domain: acrossFacets(mesh, setting.interface), side: 0, trace }],
    leaks: [
      ...boundaryLeaks(setting, 'bed', values),
      ...closedBed(setting).map(({ facets, outflowAt }): Potential['leaks'][number] => ({
        domain: overFacets(mesh, facets),
        side: 0,
        leak: (point) => outflow(point) - outflowAt(point),
      })),
    ],
  };
}
