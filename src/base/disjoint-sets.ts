/** Union–find over the numbers 0 … size − 1. Each set is named by its least member. */
export class DisjointSets {
  private readonly parent: Int32Array;

  constructor(size: number) {
    this.parent = new Int32Array(size).map((_, member) => member);
  }

  find(member: number): number {
    const { parent } = this;
    while (parent[member] !== member) {
      parent[member] = parent[parent[member]];
      member = parent[member];
    }
    return member;
  }

  join(first: number, second: number): void {
    const a = this.find(first);
    const b = this.find(second);
    this.parent[Math.max(a, b)] = Math.min(a, b);
  }
}
