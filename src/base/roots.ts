/** A zero of `f` between two points at which its signs differ, to the last bit. */
export function bisect(f: (t: number) => number, from: number, to: number): number {
  const startsNegative = f(from) < 0;
  for (let step = 0; step < 60; step++) {
    const middle = (from + to) / 2;
    if (f(middle) < 0 === startsNegative) from = middle;
    else to = middle;
  }
  return (from + to) / 2;
}

/** Where Σ coefficients[k] tᵏ changes sign in [low, high], in order. It is monotone between its derivative's roots. */
export function polynomialRoots(coefficients: number[], low: number, high: number): number[] {
  if (coefficients.length < 2) return [];
  const value = (t: number): number => coefficients.reduceRight((sum, coefficient) => sum * t + coefficient, 0);
  const derivative = coefficients.slice(1).map((coefficient, k) => (k + 1) * coefficient);
  const stops = [low, ...polynomialRoots(derivative, low, high), high];
  const roots: number[] = [];
  for (let i = 1; i < stops.length; i++) {
    if (value(stops[i - 1]) < 0 !== value(stops[i]) < 0) roots.push(bisect(value, stops[i - 1], stops[i]));
  }
  return roots;
}
