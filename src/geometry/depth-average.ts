// What averaging over the depth of a layer gets wrong, measured on a rectangular duct.

/** The relative excess of the depth-averaged flux along a duct over the exact one, whose series is Boussinesq's (1868). */
export function ductExcess(width: number, depth: number): number {
  const halfWidth = (Math.sqrt(3) * width) / depth;
  const averaged = width * depth ** 3 * (1 - Math.tanh(halfWidth) / halfWidth);
  const [short, long] = [Math.min(width, depth), Math.max(width, depth)];
  let series = 0;
  for (let n = 1; n < 20; n += 2) series += Math.tanh((n * Math.PI * long) / (2 * short)) / n ** 5;
  return averaged / (long * short ** 3 * (1 - ((192 * short) / (Math.PI ** 5 * long)) * series)) - 1;
}

/** For geometries other than ducts. */
const MODEL_MARGIN = 1.25;
/** The widths over the depth between which a duct is sought. Beyond them the excess is below 1e-4. */
const ASPECTS = [1e-4, 1e4];

/** The fraction of the dissipation in a duct of unit depth that is the drag of the layer's two walls, ∫u²/∫u. */
function dragFractionIn(width: number): number {
  const halfWidth = Math.sqrt(3) * width;
  if (halfWidth < 0.02) return 0.4 * halfWidth ** 2;
  const mean = Math.tanh(halfWidth) / halfWidth;
  return (1 - 1.5 * mean + 0.5 / Math.cosh(halfWidth) ** 2) / (1 - mean);
}

/** The fraction by which the model overstates a cell's K: that of the duct with the same `dragFraction`, with a margin. */
export function depthAverageError(dragFraction: number): number {
  if (!(dragFraction > 0)) return 0;
  let [narrow, wide] = ASPECTS;
  while (wide > 1.001 * narrow) {
    const width = Math.sqrt(narrow * wide);
    if (dragFractionIn(width) < dragFraction) narrow = width;
    else wide = width;
  }
  return MODEL_MARGIN * ductExcess(narrow, 1);
}
