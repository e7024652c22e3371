import { memo } from '../base/memo.js';
import { legendre } from './polynomials.js';

/** Barycentric coordinates in a simplex. The reference coordinates are all but the first. */
export type Barycentric = readonly number[];

/** The weights sum to the measure of the reference simplex, 1/d!. */
export interface Rule {
  points: Barycentric[];
  weights: number[];
}

/** Gauss–Legendre nodes on [0, 1], by Newton's method. */
function gauss(count: number): { node: number; weight: number }[] {
  return Array.from({ length: count }, (_, i) => {
    let x = -Math.cos((Math.PI * (i + 0.75)) / (count + 0.5));
    let slope = 1;
    for (let step = 0; step < 6; step++) {
      const { value, byX } = legendre(count, x)[count];
      x -= value / byX;
      slope = byX;
    }
    return { node: (1 + x) / 2, weight: 1 / ((1 - x * x) * slope * slope) };
  });
}

const rules = new Map<string, Rule>();

/** Exact for polynomials up to `degree`: a product of Gauss rules, collapsed onto the simplex (Duffy, 1982). */
export function simplexRule(dimension: number, degree: number): Rule {
  if (dimension === 0) return { points: [[1]], weights: [1] };
  return memo(rules, `${dimension} ${degree}`, () => {
    const base = simplexRule(dimension - 1, degree);
    const rule: Rule = { points: [], weights: [] };
    for (const { node, weight } of gauss(Math.ceil((degree + dimension) / 2))) {
      base.points.forEach((point, i) => {
        rule.points.push([...point.map((coordinate) => coordinate * (1 - node)), node]);
        rule.weights.push(base.weights[i] * weight * (1 - node) ** (dimension - 1));
      });
    }
    return rule;
  });
}

function onSpan({ points, weights }: Rule, [from, to]: readonly number[]): Rule {
  return {
    points: points.map(([a, b]) => [1 - (a * from + b * to), a * from + b * to]),
    weights: weights.map((weight) => weight * Math.abs(to - from)),
  };
}

/**
 * The same on one facet of the simplex, or on a span of an edge. Two cells that share the facet list the same points in
 * the same order.
 */
export function facetRule(dimension: number, degree: number, facet: number, span?: readonly number[]): Rule {
  const whole = simplexRule(dimension - 1, degree);
  const { points, weights } = span ? onSpan(whole, span) : whole;
  return { points: points.map((point) => point.toSpliced(facet, 0, 0)), weights };
}
