import { checkLimit } from '../limits.js';

/** Numbers as they are read, outside the heap: a file may hold more than a plain array can. */
export class NumberList {
  length = 0;
  private room = new Float64Array(16);

  push(value: number): void {
    checkLimit('values', this.length + 1);
    if (this.length === this.room.length) {
      const larger = new Float64Array(2 * this.length);
      larger.set(this.room);
      this.room = larger;
    }
    this.room[this.length++] = value;
  }

  at(index: number): number {
    return this.room[index];
  }
}
