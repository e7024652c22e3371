// The residual estimator of Gatica, Oyarzúa and Sayas (2011). With the stiffness k and half the domain's size L as
// weights, each of its squares is a power, whatever the units. G is the gradient of a region's potential.
import { facetsWithin, overCells, overFacets, acrossFacets, type Domain } from '../../../fem/domains.js';
import { integrate } from '../../../fem/assemble.js';
import { known, type KnownValue } from '../../../fem/known.js';
import {
  along,
  div,
  normal,
  otherSide,
  sharing,
  times,
  value,
  type QuadraturePoint,
  type Operator,
} from '../../../fem/operators.js';
import type { Workspace } from '../../../kernels/dense.js';
import { total } from '../../../linalg/vector.js';
import { edgesOf } from '../../meshes/refine.js';
import { diameter } from '../../../mesh/mesh.js';
import type { Residuals } from '../scheme.js';
import { edgeLengthAt } from '../../meshes/coupled-mesh.js';
import { sidesOf, meanMobility, mobilityIn } from '../parts/darcy.js';
import type { FullyMixedSetting } from './setting.js';
import type { Region } from '../../../model/case.js';
import { closedBed, openBed, givenVelocityParts } from '../parts/boundary.js';
import { boundaryTraceEquations } from './forms.js';
import type { BoundaryTrace } from './boundary-trace.js';

const RULE_DEGREE = 4;
/** The step of the central difference that gives the slope of boundary data, as a fraction of the edge. */
const STEP = 1e-4;
/** A flow that is driven by less than this fraction of the pressure is at rest. */
const AT_REST = 1e-9;

// In both regions a flux gives the gradient of a potential: of the fluid's velocity, or of the bed's pressure. Seen so,
// the estimator has the same terms in both.

/** Edges of a region, whose cells are on this `side`. */
interface Edges {
  domain: Domain;
  side: number;
}

interface Potential {
  region: Region;
  /** μ, or K/μ. */
  stiffness: KnownValue;
  /** The potential's components and their gradients, row by row, on one side of an edge. */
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

function fluidPotential(setting: FullyMixedSetting, values: Float64Array): Potential {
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

function bedPotential(setting: FullyMixedSetting, values: Float64Array): Potential {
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

/** Σ |a − b|² */
function squared(a: KnownValue[], b: KnownValue[] = []): KnownValue {
  return (point) => total(a.map((part, k) => (part(point) - (b.at(k)?.(point) ?? 0)) ** 2));
}

/** Gτ */
function tangential(gradient: KnownValue[]): KnownValue[] {
  return Array.from({ length: gradient.length / 2 }, (_, row) => (point) => {
    return gradient[2 * row](point) * point.normal[1] - gradient[2 * row + 1](point) * point.normal[0];
  });
}

function slopeOf(data: KnownValue): KnownValue {
  return (point) => {
    const [step, [x, y], [nx, ny]] = [STEP * edgeLengthAt(point), point.x, point.normal];
    const shifted = (by: number): QuadraturePoint => ({ ...point, x: [x + by * ny, y - by * nx] });
    return (data(shifted(step)) - data(shifted(-step))) / (2 * step);
  };
}

/** Adds a region's squares to those of its cells. Returns the square of its norm, ∫ k |G|². */
function addSquares(
  workspace: Workspace,
  setting: FullyMixedSetting,
  potential: Potential,
  values: Float64Array,
  squares: Float64Array,
): number {
  const { problem, mesh } = setting;
  const { region, stiffness: k } = potential;
  const [cells, L] = [setting.cells[region], problem.size / 2];
  const over = (domain: Domain, integrand: KnownValue): Float64Array =>
    integrate(workspace, { ...domain, ruleDegree: RULE_DEGREE }, integrand);
  function add(domain: Domain, sides: number[], integrand: KnownValue): void {
    over(domain, integrand).forEach((square, item) => {
      for (const side of sides) squares[domain.sides[side][item].cell] += square;
    });
  }

  const inside = overCells(mesh, cells);
  const [steepness, imbalance] = [squared(potential.gradient(0)), squared(potential.imbalance)];
  const energies = over(inside, (at) => k(at) * steepness(at));
  add(inside, [0], (at) => (L ** 2 * imbalance(at)) / k(at));
  const [areas, stiffnesses] = [integrate(workspace, inside, 1), integrate(workspace, inside, k)];
  const around = overFacets(mesh, cells.flatMap(edgesOf));
  const [own, other] = [0, 1].map((side) => tangential(potential.gradient(side)));
  const circulations = own.map((row) => over(around, row));
  cells.forEach((cell, item) => {
    // h² (k |G|²/L² + k |rot G|²), with the mean of rot G from Stokes's theorem, which needs no slope of K.
    const curl = total(circulations.map((parts) => (total(parts.subarray(3 * item, 3 * item + 3)) / areas[item]) ** 2));
    squares[cell] += diameter(mesh.cells[cell]) ** 2 * (energies[item] / L ** 2 + stiffnesses[item] * curl);
  });

  const difference = squared(own, other);
  add(facetsWithin(mesh, region), [0, 1], (at) => edgeLengthAt(at) * Math.min(...sidesOf(at).map(k)) * difference(at));
  for (const { domain, side, data } of potential.given) {
    const misfit = squared(own, data.map(slopeOf));
    add(domain, [side], (at) => edgeLengthAt(at) * k(at) * misfit(at));
  }
  for (const { domain, side, trace } of potential.traces) {
    const ofSlope = squared(side === 0 ? own : other, known(trace.slope, values));
    const ofValue = squared(potential.value(side), known(trace.value, values));
    add(domain, [side], (at) => edgeLengthAt(at) * k(at) * (ofSlope(at) + ofValue(at) / L ** 2));
  }
  for (const { domain, side, leak } of potential.leaks)
    add(domain, [side], (at) => (edgeLengthAt(at) * leak(at) ** 2) / k(at));
  return total(energies) + total(integrate(workspace, inside, (at) => k(at) * (AT_REST * potential.level(at)) ** 2));
}

export function estimateResiduals(workspace: Workspace, setting: FullyMixedSetting, values: Float64Array): Residuals {
  const squares = new Float64Array(setting.mesh.cells.length);
  const energies = [fluidPotential, bedPotential].map((of) =>
    addSquares(workspace, setting, of(setting, values), values, squares),
  );
  return { mesh: setting.curved, squares, norm: Math.sqrt(total(energies)) };
}
