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

/** As `bisect`, to 1e-10 of the interval, in a few steps if `f` is smooth: the Illinois method (Dowell and Jarratt, 1971). */
export function falsePosition(f: (t: number) => number, from: number, to: number): number {
  const tolerance = 1e-10 * Math.abs(to - from);
  let [atFrom, atTo] = [f(from), f(to)];
  for (let step = 0; step < 12 && Number.isFinite(atFrom - atTo) && atFrom < 0 !== atTo < 0; step++) {
    const next = (from * atTo - to * atFrom) / (atTo - atFrom);
    const atNext = f(next);
    if (atNext === 0) return next;
    if (atNext < 0 === atTo < 0) atFrom /= 2;
    else [from, atFrom] = [to, atTo];
    [to, atTo] = [next, atNext];
    if (Math.abs(to - from) <= tolerance) return to;
  }
  return bisect(f, from, to);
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
