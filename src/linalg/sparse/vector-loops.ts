// The loops on vectors that threads share. Each works on the entries [from, to).

/** y = a x */
export function setMultiple(from: number, to: number, y: Float64Array, a: number, x: Float64Array): void {
  for (let i = from; i < to; i++) y[i] = a * x[i];
}

/** y += a x */
export function addMultiple(from: number, to: number, y: Float64Array, a: number, x: Float64Array): void {
  for (let i = from; i < to; i++) y[i] += a * x[i];
}

export function dot(from: number, to: number, x: Float64Array, y: Float64Array): number {
  let sum = 0;
  for (let i = from; i < to; i++) sum += x[i] * y[i];
  return sum;
}

/** The products of x with the first vectors of a basis. Each range of `step` entries has its own row of `products`. */
export function overlaps(
  from: number,
  to: number,
  products: Float64Array,
  step: number,
  basis: Float64Array[],
  count: number,
  x: Float64Array,
): void {
  const first = (from / step) * basis.length;
  let k = 0;
  // Four sums at a time do not wait for each other.
  for (; k + 4 <= count; k += 4) {
    const [p, q, r, s] = basis.slice(k, k + 4);
    let a = 0;
    let b = 0;
    let c = 0;
    let d = 0;
    for (let i = from; i < to; i++) {
      const entry = x[i];
      a += p[i] * entry;
      b += q[i] * entry;
      c += r[i] * entry;
      d += s[i] * entry;
    }
    products.set([a, b, c, d], first + k);
  }
  for (; k < count; k++) products[first + k] = dot(from, to, basis[k], x);
}

/** y += Σ weights[k] basis[k], over the first vectors. Returns the square of y. */
export function addCombination(
  from: number,
  to: number,
  y: Float64Array,
  weights: Float64Array,
  basis: Float64Array[],
  count: number,
): number {
  let k = 0;
  for (; k + 4 <= count; k += 4) {
    const [p, q, r, s] = basis.slice(k, k + 4);
    const a = weights[k];
    const b = weights[k + 1];
    const c = weights[k + 2];
    const d = weights[k + 3];
    for (let i = from; i < to; i++) y[i] += a * p[i] + b * q[i] + (c * r[i] + d * s[i]);
  }
  for (; k < count; k++) addMultiple(from, to, y, weights[k], basis[k]);
  return dot(from, to, y, y);
}
