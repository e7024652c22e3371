// Vector elements on triangles whose normal component is continuous. Cells list their vertices in rising order, and
// the Piola map keeps the flux across a directed edge, so neighbours agree on every edge mode without a change of sign.
import { memo, memoised } from '../../base/memo.js';
import { subSimplices } from '../../mesh/mesh.js';
import type { Element, Mode } from '../elements.js';
import { scaledJacobi } from '../polynomials.js';
import type { Barycentric } from '../quadrature.js';

/** A value, and its derivatives by the two reference coordinates. */
type Jet = readonly number[];
type VectorJet = readonly Jet[];

interface VectorMode extends Mode {
  at(lambda: readonly Jet[]): VectorJet;
}

const multiply = (f: Jet, g: Jet): Jet => [f[0] * g[0], f[1] * g[0] + f[0] * g[1], f[2] * g[0] + f[0] * g[2]];
const combine = (a: number, f: Jet, b: number, g: Jet): Jet => f.map((entry, k) => a * entry + b * g[k]);
const scaled = (f: Jet, v: VectorJet): VectorJet => v.map((part) => multiply(f, part));
const ONE: Jet = [1, 0, 0];

/** curl λ = (∂λ/∂η, −∂λ/∂ξ), for a linear λ. */
const curl = (lambda: Jet): VectorJet => [lambda[2], -lambda[1]].map((part) => [part, 0, 0]);

/** sⁿ Pₙ(x/s), for the weight (1 − x)^α. */
function jacobi(n: number, alpha: number, x: Jet, s: Jet): Jet {
  const { value, byX, byS } = scaledJacobi(n, alpha, 0, x[0], s[0])[n];
  return combine(byX, x, byS, s).with(0, value);
}

/** α λa curl λb + β λb curl λa. Its flux across the edge from a to b has the density α λa − β λb, and is 0 on the others. */
function edgeField(alpha: number, a: Jet, beta: number, b: Jet): VectorJet {
  return [0, 1].map((axis) => combine(alpha, multiply(a, curl(b)[axis]), beta, multiply(b, curl(a)[axis])));
}

/** The flux density of mode n is the Legendre polynomial Pₙ(λb − λa) (Ainsworth and Coyle, 2001). */
function edgeMode(n: number, a: Jet, b: Jet): VectorJet {
  const even = edgeField(1, a, -1, b);
  if (n === 0) return even;
  const legendre = (order: number): Jet => jacobi(Math.max(0, order), 0, combine(1, b, -1, a), ONE);
  const [last, before] = [scaled(legendre(n - 1), edgeField(-1, a, -1, b)), scaled(legendre(n - 2), even)];
  return last.map((part, axis) => combine((2 * n - 1) / n, part, (1 - n) / n, before[axis]));
}

/** The orthogonal polynomials of exactly one degree (Dubiner, 1991), each times a field that crosses no edge. */
function interiorModes(degree: number, field: VectorMode['at']): VectorMode[] {
  return Array.from({ length: degree + 1 }, (_, i) => ({
    owner: [0, 1, 2],
    place: 0,
    at(lambda) {
      const [a, b, c] = lambda;
      const along = jacobi(i, 0, combine(1, b, -1, a), combine(1, a, 1, b));
      const across = jacobi(degree - i, 2 * i + 1, combine(2, c, -1, ONE), ONE);
      return scaled(multiply(along, across), field(lambda));
    },
  }));
}

const edgeModes = (n: number): VectorMode[] =>
  subSimplices(2, 1).map((owner, place) => ({
    owner,
    place,
    at: (lambda) => edgeMode(n, lambda[owner[0]], lambda[owner[1]]),
  }));

function raviartThomasModes(degree: number): VectorMode[] {
  const orders = [...Array(degree + 1).keys()];
  return orders.flatMap((n) => [
    ...edgeModes(n),
    ...interiorModes(n - 1, ([a, b, c]) => scaled(c, edgeField(1, a, -1, b))),
    ...interiorModes(n - 1, ([a, b, c]) => scaled(a, edgeField(1, b, -1, c))),
  ]);
}

function tabulate(modes: VectorMode[], points: readonly Barycentric[]): Float64Array {
  const tableSize = modes.length * points.length;
  const tables = new Float64Array(6 * tableSize);
  points.forEach(([a, b, c], point) => {
    const lambda = [
      [a, -1, -1],
      [b, 1, 0],
      [c, 0, 1],
    ];
    modes.forEach(({ at }, mode) => {
      for (const [table, entry] of at(lambda).flat().entries())
        tables[mode + modes.length * point + tableSize * table] = entry;
    });
  });
  return tables;
}

const elements = new Map<string, Element>();

function vectorElement(degree: number, modes: VectorMode[]): Element {
  return { degree, modes, piola: true, tabulate: memoised((points) => tabulate(modes, points)) };
}

/** Raviart and Thomas (1977), from degree 0: that of the normal trace and of the divergence. */
export function raviartThomas(degree: number): Element {
  return memo(elements, `RT ${degree}`, () => vectorElement(degree + 1, raviartThomasModes(degree)));
}

/** Brezzi, Douglas and Marini (1985), from degree 1: all vector polynomials of the degree. */
export function brezziDouglasMarini(degree: number): Element {
  return memo(elements, `BDM ${degree}`, () =>
    vectorElement(degree, [
      ...raviartThomasModes(degree - 1),
      ...edgeModes(degree),
      ...interiorModes(degree - 2, ([a, b, c]) => scaled(multiply(a, b), curl(c))),
    ]),
  );
}
