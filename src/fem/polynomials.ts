/** A scaled Jacobi polynomial sⁿ Pₙ(x/s), with its partial derivatives. */
export interface ScaledJacobi {
  value: number;
  byX: number;
  byS: number;
}

/** The polynomials of degree 0 … `degree`, for the weight (1 − x)^α (1 + x)^β, by the three-term recurrence. */
export function scaledJacobi(degree: number, alpha: number, beta: number, x: number, s: number): ScaledJacobi[] {
  const [slope, shift] = [(alpha + beta + 2) / 2, (alpha - beta) / 2];
  const terms = [
    { value: 1, byX: 0, byS: 0 },
    { value: slope * x + shift * s, byX: slope, byS: shift },
  ];
  for (let n = 2; n <= degree; n++) {
    const m = 2 * n + alpha + beta;
    const denominator = 2 * n * (m - n) * (m - 2);
    const a = ((m - 1) * m * (m - 2)) / denominator;
    const b = ((m - 1) * (alpha * alpha - beta * beta)) / denominator;
    const c = (2 * (n + alpha - 1) * (n + beta - 1) * m) / denominator;
    const last = terms[n - 1];
    const before = terms[n - 2];
    const linear = a * x + b * s;
    terms.push({
      value: linear * last.value - c * s * s * before.value,
      byX: a * last.value + linear * last.byX - c * s * s * before.byX,
      byS: b * last.value + linear * last.byS - c * s * (2 * before.value + s * before.byS),
    });
  }
  return terms;
}

export function legendre(degree: number, x: number): ScaledJacobi[] {
  return scaledJacobi(degree, 0, 0, x, 1);
}
