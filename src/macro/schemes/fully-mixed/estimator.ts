// The residual estimator of Gatica, Oyarzúa and Sayas (2011). With the stiffness k and half the domain's size L as
// weights, each of its squares is a power, whatever the units. G is the gradient of a region's potential.
import { facetsWithin, overCells, overFacets, type Domain } from '../../../fem/domains.js';
import { integrate } from '../../../fem/assemble.js';
import { known, type KnownValue } from '../../../fem/known.js';
import type { QuadraturePoint } from '../../../fem/operators.js';
import type { Workspace } from '../../../kernels/dense.js';
import { total } from '../../../linalg/vector.js';
import { edgesOf } from '../../meshes/refine.js';
import { diameter } from '../../../mesh/mesh.js';
import type { Residuals } from '../scheme.js';
import { edgeLengthAt } from '../../meshes/coupled-mesh.js';
import { sidesOf } from '../parts/mobility.js';
import { bedPotential, fluidPotential, type Potential } from './potentials.js';
import type { FullyMixedSetting } from './setting.js';

const RULE_DEGREE = 4;
/** Of the central difference that gives the slope of boundary data, as a fraction of the edge. */
const STEP = 1e-4;
/** A flow that is driven by less than this fraction of the pressure is at rest. */
const AT_REST = 1e-9;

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

export function residualsOf(workspace: Workspace, setting: FullyMixedSetting, values: Float64Array): Residuals {
  const squares = new Float64Array(setting.mesh.cells.length);
  const energies = [fluidPotential, bedPotential].map((of) =>
    addSquares(workspace, setting, of(setting, values), values, squares),
  );
  return { mesh: setting.curved, squares, norm: Math.sqrt(total(energies)) };
}
