import type { Triple } from '../pore-image.js';
import { axesAcross } from './grain.js';
import type { Box } from '../box.js';

const MOST_BINS = 512;
/** About so many places in all bins together. */
const MOST_ENTRIES = 2e7;

/** Bins along each side. Long items, as on a CAD model's cylinders, each lie in many, and so get fewer. */
function sideFor<Item>(
  items: readonly Item[],
  boundsOf: (item: Item) => Box<Triple>,
  axis: number,
  region: Box<Triple>,
): number {
  let [areas, lengths] = [0, 0];
  for (const item of items) {
    const { low, high } = boundsOf(item);
    const [width, height] = axesAcross(axis).map(
      (k) => Math.min(1, (high[k] - low[k]) / (region.high[k] - region.low[k])) || 0,
    );
    areas += width * height;
    lengths += width + height;
  }
  const affordable = Math.min(Math.sqrt(MOST_ENTRIES / areas), MOST_ENTRIES / lengths);
  return Math.ceil(Math.min(MOST_BINS, Math.sqrt(items.length) + 1, affordable));
}

/** Finds the few items that a line along `axis` can meet, by bins in the plane across it. */
export function lineIndex<Item>(
  items: readonly Item[],
  boundsOf: (item: Item) => Box<Triple>,
  axis: number,
  region: Box<Triple>,
): (point: Triple) => readonly Item[] {
  const [u, v] = axesAcross(axis);
  const side = sideFor(items, boundsOf, axis, region);
  const bins = Array.from({ length: side * side }, (): Item[] => []);
  const binOf = (point: Triple, across: number): number => {
    const fraction = (point[across] - region.low[across]) / (region.high[across] - region.low[across]);
    return Math.max(0, Math.min(side - 1, Math.floor(fraction * side) || 0));
  };

  for (const item of items) {
    const { low, high } = boundsOf(item);
    const [firstU, lastU, lastV] = [binOf(low, u), binOf(high, u), binOf(high, v)];
    for (let j = binOf(low, v); j <= lastV; j++) {
      for (let i = firstU; i <= lastU; i++) bins[i + side * j].push(item);
    }
  }
  return (point) => bins[binOf(point, u) + side * binOf(point, v)];
}
