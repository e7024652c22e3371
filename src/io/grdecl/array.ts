import { checkLimit } from '../limits.js';
import { NumberList } from '../text/number-list.js';

/** An array as a deck writes it, in runs such as 1000*0.2. They stay runs, so that a short file takes little memory. */
export class DeckArray {
  private readonly values = new NumberList();
  /** The index after each run. */
  private readonly ends = new NumberList();
  length = 0;
  /** Whether a value is NaN, which marks a default. */
  hasDefaults = false;

  add(value: number, count: number): void {
    if (count === 0) return;
    checkLimit('values', (this.length += count));
    this.hasDefaults ||= Number.isNaN(value);
    this.values.push(value);
    this.ends.push(this.length);
  }

  at(index: number): number {
    if (this.ends.length === this.length) return this.values.at(index);
    let low = 0;
    for (let high = this.ends.length - 1; low < high;) {
      const middle = (low + high) >>> 1;
      if (this.ends.at(middle) > index) high = middle;
      else low = middle + 1;
    }
    return this.values.at(low);
  }

  copyTo(target: Float64Array): void {
    for (let run = 0, start = 0; run < this.ends.length; start = this.ends.at(run++))
      target.fill(this.values.at(run), start, this.ends.at(run));
  }
}
