import { checkLimit } from '../limits.js';
import { NumberList } from '../text/number-list.js';

/** An array as a deck writes it, in runs such as 1000*0.2. They stay runs, so that a short file takes little memory. */
export class DeckArray {
  private readonly values = new NumberList();
  /** The index after each run. */
  private readonly ends = new NumberList();
  length = 0;

  add(value: number, count: number): void {
    checkLimit('values', (this.length += count));
    this.values.push(value);
    this.ends.push(this.length);
  }

  at(index: number): number {
    let low = 0;
    for (let high = this.ends.length - 1; low < high;) {
      const middle = (low + high) >>> 1;
      if (this.ends.at(middle) > index) high = middle;
      else low = middle + 1;
    }
    return this.values.at(low);
  }

  map(change: (value: number) => number): DeckArray {
    const changed = new DeckArray();
    for (let run = 0; run < this.ends.length; run++)
      changed.add(change(this.values.at(run)), this.ends.at(run) - changed.length);
    return changed;
  }
}
