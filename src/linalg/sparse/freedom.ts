// Constraints that act on each node of a matrix by itself. They stay out of the matrix, whose products are then whole.

/** product = A B, for square blocks that start at the given places. The product starts at 0. */
function multiplyBlocks(
  product: Float64Array,
  size: number,
  A: Float64Array,
  a: number,
  B: Float64Array,
  b: number,
): void {
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < size; j++) {
      let sum = 0;
      for (let k = 0; k < size; k++) sum += A[a + size * i + k] * B[b + size * k + j];
      product[size * i + j] = sum;
    }
  }
}

/** Inverts a block of one to three rows in place, by its cofactors. Returns its determinant. */
export function invertBlock(block: Float64Array, size: number): number {
  if (size === 1) {
    const entry = block[0];
    block[0] = 1 / entry;
    return entry;
  }
  if (size === 2) {
    const [a, b, c, d] = [block[0], block[1], block[2], block[3]];
    const determinant = a * d - b * c;
    block[0] = d / determinant;
    block[1] = -b / determinant;
    block[2] = -c / determinant;
    block[3] = a / determinant;
    return determinant;
  }
  for (let i = 0; i < 3; i++) {
    const [above, below] = [3 * ((i + 1) % 3), 3 * ((i + 2) % 3)];
    for (let j = 0; j < 3; j++) {
      const [left, right] = [(j + 1) % 3, (j + 2) % 3];
      work[3 * j + i] = block[above + left] * block[below + right] - block[above + right] * block[below + left];
    }
  }
  const determinant = block[0] * work[0] + block[1] * work[3] + block[2] * work[6];
  for (let k = 0; k < 9; k++) block[k] = work[k] / determinant;
  return determinant;
}

const work = new Float64Array(9);

export function traceOf(values: Float64Array, first: number, size: number): number {
  let sum = 0;
  for (let k = 0; k < size; k++) sum += values[first + (size + 1) * k];
  return sum;
}

/** The directions in which each node may move: all, none, or those of an orthogonal projector Π. */
export class Freedom {
  /** 1 for each node that cannot move, and 2 for each that has a projector. */
  private readonly kinds: Uint8Array;
  private readonly fixed: number[] = [];
  private readonly projectors = new Map<number, Float64Array>();

  constructor(
    nodes: number,
    readonly components: number,
  ) {
    this.kinds = new Uint8Array(nodes);
  }

  fix(node: number): void {
    this.kinds[node] = 1;
    this.fixed.push(node);
  }

  confine(node: number, projector: Float64Array): void {
    this.kinds[node] = 2;
    this.projectors.set(node, projector);
  }

  isFixed(node: number): boolean {
    return this.kinds[node] === 1;
  }

  /** Undefined for a node that is free or fixed. */
  projectorOf(node: number): Float64Array | undefined {
    return this.kinds[node] === 2 ? this.projectors.get(node) : undefined;
  }

  /** x ← Π x */
  project(x: Float64Array): void {
    const { components } = this;
    for (const node of this.fixed) for (let k = 0; k < components; k++) x[components * node + k] = 0;
    this.projectors.forEach((projector, node) => {
      const first = components * node;
      for (let i = 0; i < components; i++) {
        work[i] = 0;
        for (let k = 0; k < components; k++) work[i] += projector[components * i + k] * x[first + k];
      }
      for (let i = 0; i < components; i++) x[first + i] = work[i];
    });
  }

  /** block ← Π block Π, for the block between two nodes that are not fixed. */
  projectBlock(block: Float64Array, row: number, column: number): void {
    const size = this.components;
    const [left, right] = [this.projectorOf(row), this.projectorOf(column)];
    if (left) {
      multiplyBlocks(work, size, left, 0, block, 0);
      for (let k = 0; k < size * size; k++) block[k] = work[k];
    }
    if (right) {
      multiplyBlocks(work, size, block, 0, right, 0);
      for (let k = 0; k < size * size; k++) block[k] = work[k];
    }
  }

  /** Inverts a node's block in place, within the node's free directions. A block that is not positive gives zero. */
  invert(block: Float64Array, node: number): void {
    const size = this.components;
    const projector = this.projectorOf(node);
    if (projector) {
      this.projectBlock(block, node, node);
      const scale = traceOf(block, 0, size);
      for (let k = 0; k < size * size; k++) block[k] += scale * (Number(k % (size + 1) === 0) - projector[k]);
    }
    if (this.isFixed(node) || !(invertBlock(block, size) > 0)) block.fill(0);
    else if (projector) this.projectBlock(block, node, node);
  }
}
