import type { Address, Workspace } from '../../kernels/dense.js';

/** Room in the workspace whose need is known only as the work goes on. When it is outgrown, it moves. */
export class Scratch {
  private entries: Float64Array = new Float64Array(0);

  constructor(private readonly workspace: Workspace) {}

  /** The address of room for `count` numbers, of which the first `keep` are those that were there. */
  reserve(count: number, keep = 0): Address {
    if (count > this.entries.length) {
      const larger = this.workspace.scratch(Float64Array, 2 * count);
      larger.set(this.entries.subarray(0, keep));
      this.entries = larger;
    }
    return this.entries.byteOffset;
  }
}
