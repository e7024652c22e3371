import { compositions } from '../base/compositions.js';
import { memo, memoised } from '../base/memo.js';
import { subSimplices } from '../mesh/mesh.js';
import { scaledJacobi, type ScaledJacobi } from './polynomials.js';
import type { Barycentric } from './quadrature.js';

/** A basis function. Cells that share the vertex, edge or face that owns it share its coefficient. */
export interface Mode {
  /** The owner's vertices in the cell, and its place in `subSimplices`. */
  owner: readonly number[];
  place: number;
}

/** Basis functions on the reference simplex. */
export interface Element {
  degree: number;
  modes: readonly Mode[];
  /** The degree to which integrals follow a curved edge, if not its own. */
  shapeDegree?: number;
  /** Whether they are vectors under the Piola map (see `hdiv`). Each component then has its tables in turn. */
  piola?: boolean;
  /**
   * The values and then each reference derivative, as consecutive tables:
   * entry `mode + modes × (point + points × table)`.
   */
  tabulate(points: readonly Barycentric[]): Float64Array;
}

interface PolynomialMode extends Mode {
  /** The degrees of its Jacobi factors. */
  orders: number[];
}

function polynomialModes(dimension: number, degree: number): PolynomialMode[] {
  const modes: PolynomialMode[] = [];
  for (let total = 1; total <= degree; total++) {
    for (let ownerDimension = 0; ownerDimension <= Math.min(dimension, total - 1); ownerDimension++) {
      subSimplices(dimension, ownerDimension).forEach((owner, place) => {
        for (const orders of compositions(total - 1 - ownerDimension, ownerDimension))
          modes.push({ owner, place, orders });
      });
    }
  }
  return modes;
}

/**
 * On an owner with coordinates λ₀ … λₖ and partial sums sₘ, a mode is λ₀ ∏ₘ λₘ sₘⁿ Pₙ((λₘ − sₘ₋₁)/sₘ).
 * The Jacobi weights make the edge modes integrated Legendre polynomials, and the others nearly orthogonal.
 */
function tabulatePolynomials(modes: PolynomialMode[], degree: number, points: readonly Barycentric[]): Float64Array {
  const corners = points[0].length;
  const tableSize = modes.length * points.length;
  const tables = new Float64Array(corners * tableSize);
  const gradient = new Float64Array(corners);
  points.forEach((lambda, point) => {
    const factors: (ScaledJacobi[] | undefined)[] = [];
    for (let mode = 0; mode < modes.length; mode++) {
      const { owner, orders } = modes[mode];
      let value = lambda[owner[0]];
      let sum = value;
      let alpha = -1;
      let ownerBits = 1 << owner[0];
      for (let k = 0; k < corners; k++) gradient[k] = k === owner[0] ? 1 : 0;
      for (let m = 1; m < owner.length; m++) {
        const own = lambda[owner[m]];
        alpha += m === 1 ? 2 : 2 * orders[m - 2] + 2;
        ownerBits |= 1 << owner[m];
        const series = (factors[16 * alpha + ownerBits] ??= scaledJacobi(
          degree - m - 1,
          alpha,
          1,
          own - sum,
          own + sum,
        ));
        const jacobi = series[orders[m - 1]];
        for (let k = 0; k < m; k++) {
          gradient[owner[k]] = own * (gradient[owner[k]] * jacobi.value + value * (jacobi.byS - jacobi.byX));
        }
        gradient[owner[m]] = value * (jacobi.value + own * (jacobi.byS + jacobi.byX));
        value *= own * jacobi.value;
        sum += own;
      }
      const entry = mode + modes.length * point;
      tables[entry] = value;
      for (let k = 1; k < corners; k++) tables[entry + k * tableSize] = gradient[k] - gradient[0];
    }
  });
  return tables;
}

const elements = new Map<string, Element>();

/**
 * Continuous polynomials in a hierarchical basis: the vertex functions come first, and the basis of each degree begins
 * with that of the degree below.
 */
export function polynomials(dimension: number, degree: number): Element {
  return memo(elements, `${dimension} ${degree}`, () => {
    const modes = polynomialModes(dimension, degree);
    return { degree, modes, tabulate: memoised((points) => tabulatePolynomials(modes, degree, points)) };
  });
}

/** Some of an element's functions. */
export function modesOf(whole: Element, isWanted: (mode: Mode) => boolean): Element {
  const isKept = whole.modes.map(isWanted);
  return {
    degree: whole.degree,
    modes: whole.modes.filter((_, mode) => isKept[mode]),
    tabulate: memoised((points) => whole.tabulate(points).filter((_, entry) => isKept[entry % isKept.length])),
  };
}

/** On a triangle, the linear functions and the cubic that is zero on its edges. */
export function linearWithBubble(): Element {
  return memo(elements, 'bubble', () => modesOf(polynomials(2, 3), ({ owner }) => owner.length !== 2));
}

/** The same functions, with nothing shared between cells. */
export function discontinuous(element: Element, dimension: number): Element {
  const [owner] = subSimplices(dimension, dimension);
  return { ...element, modes: element.modes.map(() => ({ owner, place: 0 })) };
}

/** Discontinuous polynomials, from degree 0. The first mode, or else the vertex functions, sum to 1. */
export function brokenPolynomials(dimension: number, degree: number): Element {
  return memo(elements, `broken ${dimension} ${degree}`, () => {
    const constant: Element = {
      degree,
      modes: [{ owner: [], place: 0 }],
      tabulate: ({ length }) => new Float64Array((dimension + 1) * length).fill(1, 0, length),
    };
    return discontinuous(degree === 0 ? constant : polynomials(dimension, degree), dimension);
  });
}
