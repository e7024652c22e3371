// The flux through a facet in one direction alone, ∫ max(0, v·n). The integrand has a kink where v·n changes sign, which
// no quadrature rule follows. Along a line, v·n is expanded in Legendre polynomials and integrated between its roots. The
// rule of a triangle consists of such lines.
import { memo } from '../base/memo.js';
import type { Workspace } from '../kernels/dense.js';
import { dot, total } from '../linalg/vector.js';
import type { Facet } from '../mesh/mesh.js';
import { overFacets } from './domains.js';
import { normal, value } from './operators.js';
import { walkerOver } from './patch-values.js';
import { legendre } from './polynomials.js';
import { simplexRule } from './quadrature.js';
import type { Field } from './space.js';

/** The halvings that place a root. The integral errs by the square of what they leave. */
const BISECTIONS = 20;

/** What the lines of one rule share, on −1 ≤ x ≤ 1. */
interface LineTables {
  /** Row n turns the weighted values at the rule's points into the coefficient of Pₙ. */
  projection: number[][];
  /** The places between which a change of sign is sought, with each Pₙ there. */
  samples: { x: number; polynomials: number[] }[];
}

const legendreAt = (count: number, x: number): number[] => legendre(count - 1, x).map((term) => term.value);

const tablesByDegree = new Map<number, LineTables>();

function lineTables(ruleDegree: number): LineTables {
  const { points } = simplexRule(1, ruleDegree);
  const count = points.length;
  const atPoints = points.map(([, s]) => legendreAt(count, 2 * s - 1));
  const places = Array.from({ length: 2 * count + 1 }, (_, k) => -Math.cos((Math.PI * k) / (2 * count)));
  return {
    projection: points.map((_, n) => atPoints.map((polynomials) => (n + 0.5) * polynomials[n])),
    samples: places.map((x) => ({ x, polynomials: legendreAt(count, x) })),
  };
}

/** The integral of a Legendre series from −1 to x, by ∫ Pₙ = (Pₙ₊₁ − Pₙ₋₁)/(2n + 1). */
function integralTo(series: number[], x: number): number {
  const P = legendreAt(series.length + 1, x);
  return total(series.map((coefficient, n) => (coefficient * (P[n + 1] - (n > 0 ? P[n - 1] : -1))) / (2 * n + 1)));
}

function rootBetween(series: number[], positive: number, negative: number): number {
  for (let step = 0; step < BISECTIONS; step++) {
    const middle = (positive + negative) / 2;
    if (dot(series, legendreAt(series.length, middle)) > 0) positive = middle;
    else negative = middle;
  }
  return (positive + negative) / 2;
}

/** ∫ max(0, f) along a line, from f times the weight at each point of its rule. */
function positivePart({ projection, samples }: LineTables, weighted: Float64Array): number {
  const series = projection.map((row) => dot(row, weighted));
  // No |Pₙ| exceeds 1, so a leading term that outweighs the others fixes the sign.
  if (2 * Math.abs(series[0]) >= total(series.map(Math.abs))) return Math.max(0, total(weighted));
  const isPositive = samples.map(({ polynomials }) => dot(series, polynomials) > 0);
  const roots = samples.slice(1).flatMap(({ x }, k) => {
    if (isPositive[k] === isPositive[k + 1]) return [];
    return isPositive[k] ? rootBetween(series, samples[k].x, x) : rootBetween(series, x, samples[k].x);
  });
  const integrals = [0, ...[...roots, 1].map((x) => integralTo(series, x))];
  return total(integrals.slice(1).map((integral, k) => Math.max(0, integral - integrals[k])));
}

/** For each facet, what a solution's velocity carries out of its cell, whatever enters elsewhere on the facet. */
export function outwardFluxes(
  workspace: Workspace,
  velocity: Field,
  values: Float64Array,
  facets: readonly Facet[],
): Float64Array {
  const { mesh, element } = velocity;
  // On a curved edge around an axis, r v·n ds has three times the element's degree.
  const ruleDegree = 6 * element.degree + 7;
  const tables = memo(tablesByDegree, ruleDegree, () => lineTables(ruleDegree));
  const perLine = tables.projection.length;
  const [components, n] = [value(velocity).flat(), normal(mesh.dimension)];
  return workspace.scope(() => {
    const moveTo = walkerOver(workspace, { ...overFacets(mesh, facets), ruleDegree }, [element], []);
    return Float64Array.from(facets, (_, item) => {
      const [side] = moveTo(item);
      const [weighted, weights] = [new Float64Array(side.count), new Float64Array(side.count)];
      components.forEach((component, axis) => {
        side.weigh(n[axis], weights);
        side.sample(component, values).forEach((speed, point) => (weighted[point] += speed * weights[point]));
      });
      let flux = 0;
      for (let first = 0; first < side.count; first += perLine)
        flux += positivePart(tables, weighted.subarray(first, first + perLine));
      return flux;
    });
  });
}
