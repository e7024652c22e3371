/** Union–find that also knows by how many periods each member lies from its root. */
export class WindingSets {
  private readonly parent: Int32Array;
  private readonly shift: Int32Array;
  /** Of each root: bits of the axes along which its set meets its own periodic copy. */
  readonly winds: Uint8Array;

  constructor(count: number) {
    this.parent = new Int32Array(count).fill(-1);
    this.shift = new Int32Array(3 * count);
    this.winds = new Uint8Array(count);
  }

  /** Leaves `member` pointing straight at its root. A root holds minus the size of its set. */
  find(member: number): number {
    const { parent, shift } = this;
    const above = parent[member];
    if (above < 0) return member;
    if (parent[above] < 0) return above;
    const root = this.find(above);
    for (let axis = 0; axis < 3; axis++) shift[3 * member + axis] += shift[3 * above + axis];
    return (parent[member] = root);
  }

  /** Joins a to b, which lies one period further along `wrapAxis` (or in the same period, for −1). */
  join(a: number, b: number, wrapAxis: number): void {
    const { parent, shift, winds } = this;
    const rootA = this.find(a);
    const rootB = this.find(b);
    const keepsA = parent[rootA] <= parent[rootB];
    const kept = keepsA ? rootA : rootB;
    const merged = keepsA ? rootB : rootA;
    for (let axis = 0; axis < 3; axis++) {
      const gap = shift[3 * a + axis] - shift[3 * b + axis] + (axis === wrapAxis ? 1 : 0);
      if (rootA !== rootB) shift[3 * merged + axis] = keepsA ? gap : -gap;
      else if (gap !== 0) winds[kept] |= 1 << axis;
    }
    if (rootA === rootB) return;
    winds[kept] |= winds[merged];
    parent[kept] += parent[merged];
    parent[merged] = kept;
  }
}
