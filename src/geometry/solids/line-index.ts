import type { Triple } from '../pore-image.js';
import { axesAcross, type Bounds } from './grain.js';

const MOST_BINS = 512;

/** Finds the few items that a line along `axis` can meet, by bins in the plane across it. */
export function lineIndex<Item>(
  items: readonly Item[],
  boundsOf: (item: Item) => Bounds,
  axis: number,
  region: Bounds,
): (point: Triple) => readonly Item[] {
  const [u, v] = axesAcross(axis);
  const side = Math.min(MOST_BINS, Math.ceil(Math.sqrt(items.length)) + 1);
  const bins = Array.from({ length: side * side }, (): Item[] => []);
  const binOf = (point: Triple, across: number): number => {
    const share = (point[across] - region.low[across]) / (region.high[across] - region.low[across]);
    return Math.max(0, Math.min(side - 1, Math.floor(share * side) || 0));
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
