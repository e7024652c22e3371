// The error of ending the stripe at a height h above its probe line, in periods.

/** The truncation error: a disturbance is reflected from the top, damped by about (4πh)² e^(−4πh). */
export function topTruncationError(height: number): number {
  const decay = 4 * Math.PI * height;
  return decay ** 2 * Math.exp(-decay);
}

/** The height of free fluid at which the truncation error is about a hundredth of the tolerance. */
export function freeHeightFor(tolerance: number): number {
  return Math.min(3, (11 - Math.log(tolerance)) / (4 * Math.PI));
}
