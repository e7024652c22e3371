// From a matrix of element blocks to compressed rows in the nodal basis. No block is kept.
import type { BlockMatrix } from '../../../linalg/block-matrix.js';
import {
  GrowingList,
  invertedLists,
  sharedFloats,
  sharedIntegers,
  shareIntegers,
  type SparseMatrix,
} from '../../../linalg/sparse/matrix.js';
import { floatsInArena, matrixBeside } from '../../../linalg/sparse/simd.js';
import type { NodeGroup, Nodes } from './nodes.js';

/** The equations A u + G q = f and C u + D q = g, for the velocity u and all pressures q. */
export type NodalMatrix = Record<'A' | 'G' | 'C' | 'D', SparseMatrix>;

/** Lists the nodes of one block after another. Here the pressures' nodes are numbered after the velocity's. */
class BlockNodes {
  readonly nodes: number[] = [];
  count = 0;
  /** For each of the block's unknowns: its node's place in that list, and its component. */
  readonly slots: number[] = [];
  readonly components: number[] = [];
  private readonly slotOf: Int32Array;

  constructor(private readonly all: Nodes) {
    this.slotOf = new Int32Array(all.velocity.count + all.pressure.count);
  }

  read(unknowns: Int32Array): void {
    const { nodes, slots, components, slotOf } = this;
    const { places, velocity, pressure } = this.all;
    let count = 0;
    for (let k = 0; k < unknowns.length; k++) {
      const place = places[unknowns[k]];
      const isVelocity = place < pressure.start;
      const node = isVelocity ? (place / velocity.components) | 0 : velocity.count + place - pressure.start;
      if (slotOf[node] >= count || nodes[slotOf[node]] !== node) {
        slotOf[node] = count;
        nodes[count++] = node;
      }
      slots[k] = slotOf[node];
      components[k] = isVelocity ? place - velocity.components * node : 0;
    }
    this.count = count;
  }
}

type Pattern = Omit<SparseMatrix, 'values'>;

/** The patterns of A, G, C and D: two nodes are linked if a block holds both. */
function patternsOf(nodes: Nodes, matrix: BlockMatrix): Pattern[] {
  const { velocity, pressure } = nodes;
  const [listStarts, listed] = [0, 1].map(() => new GrowingList<Int32Array>(Int32Array));
  const block = new BlockNodes(nodes);
  listStarts.push(0);
  matrix.visitUnknowns((unknowns) => {
    block.read(unknowns);
    const first = listed.extend(block.count);
    for (let k = 0; k < block.count; k++) listed.array[first + k] = block.nodes[k];
    listStarts.push(listed.length);
  });
  const [firsts, members, total] = [listStarts.view, listed.view, velocity.count + pressure.count];
  const blocksAt = invertedLists(firsts, members, total);
  const [lastRow, linked] = [new Int32Array(total).fill(-1), new Int32Array(total)];
  function linkedTo(node: number): Int32Array {
    let count = 0;
    for (let at = blocksAt.starts[node]; at < blocksAt.starts[node + 1]; at++) {
      for (let k = firsts[blocksAt.lists[at]], end = firsts[blocksAt.lists[at] + 1]; k < end; k++) {
        if (lastRow[members[k]] !== node) linked[count++] = members[k];
        lastRow[members[k]] = node;
      }
    }
    return linked.subarray(0, count).sort();
  }

  return [velocity, pressure].flatMap((rowGroup) => {
    const parts = [velocity, pressure].map((group) => ({
      group,
      starts: sharedIntegers(rowGroup.count + 1),
      indices: new GrowingList<Int32Array>(Int32Array),
    }));
    for (let row = 0; row < rowGroup.count; row++) {
      const columns = linkedTo(rowGroup === velocity ? row : velocity.count + row);
      for (let k = 0; k < columns.length; k++) {
        if (columns[k] < velocity.count) parts[0].indices.push(columns[k]);
        else parts[1].indices.push(columns[k] - velocity.count);
      }
      for (const { starts, indices } of parts) starts[row + 1] = indices.length;
    }
    return parts.map(({ group, starts, indices }) => ({
      rows: rowGroup.count,
      columns: group.count,
      height: rowGroup.components,
      width: group.components,
      starts,
      indices: shareIntegers(indices.view),
    }));
  });
}

/** Sums the blocks. The four matrices' values lie one after another in one array. */
function summed(nodes: Nodes, matrix: BlockMatrix, patterns: Pattern[]): SparseMatrix[] {
  const offsets = [0];
  for (const { indices, height, width } of patterns)
    offsets.push(offsets[offsets.length - 1] + indices.length * height * width);
  // The spare bytes are for the indices, the coarse levels and the vectors.
  const hasKernels = patterns[0].height === 3 && offsets[1] > 0;
  const sums = hasKernels ? floatsInArena(offsets[4], 4 * offsets[1] + 200 * nodes.size) : sharedFloats(offsets[4]);
  // A fresh page that is read before it is written costs the system two faults.
  sums.fill(0);
  const { count: velocities, components: dimension } = nodes.velocity;
  const block = new BlockNodes(nodes);
  const inRow = new Int32Array(velocities + nodes.pressure.count);
  /** Entry a + count × b: where the block between the a-th and the b-th node starts in `sums`. */
  let targets = new Int32Array(0);

  function findTargets(): void {
    const { count } = block;
    if (targets.length < count * count) targets = new Int32Array(count * count);
    for (let a = 0; a < count; a++) {
      const rowGroup = Number(block.nodes[a] >= velocities);
      const row = block.nodes[a] - rowGroup * velocities;
      for (let group = 0; group < 2; group++) {
        const { starts, indices, height, width } = patterns[2 * rowGroup + group];
        const offset = offsets[2 * rowGroup + group];
        for (let entry = starts[row], end = starts[row + 1]; entry < end; entry++)
          inRow[indices[entry] + group * velocities] = offset + height * width * entry;
      }
      for (let b = 0; b < count; b++) targets[a + count * b] = inRow[block.nodes[b]];
    }
  }

  matrix.visitBlocks((unknowns, values, tiles) => {
    block.read(unknowns);
    findTargets();
    const { slots, components, count } = block;
    const places = targets;
    for (const { row, column, rows, columns, offset, transposed } of tiles) {
      const height = transposed ? columns : rows;
      const step = transposed ? rows : 1;
      for (let j = 0; j < (transposed ? rows : columns); j++) {
        const slot = slots[column + j];
        const width = block.nodes[slot] < velocities ? dimension : 1;
        const component = components[column + j];
        for (let i = row, at = offset + (transposed ? j : j * rows); i < row + height; i++, at += step)
          sums[places[slots[i] + count * slot] + width * components[i] + component] += values[at];
      }
    }
  });
  return patterns.map((pattern, k) => ({ ...pattern, values: sums.subarray(offsets[k], offsets[k + 1]) }));
}

/** A ← Hᵀ A H, where H gives the hierarchical coefficients from the nodal ones. The ends of an edge have all its links. */
function makeNodal(matrix: SparseMatrix, { ends: rowEnds }: NodeGroup, { ends: columnEnds }: NodeGroup): void {
  const { rows, starts, indices, values } = matrix;
  const size = matrix.height * matrix.width;
  function moveToEnds(edge: number, a: number, b: number): void {
    for (let k = 0; k < size; k++) {
      const value = values[size * edge + k];
      values[size * a + k] -= 2 * value;
      values[size * b + k] -= 2 * value;
      values[size * edge + k] = 4 * value;
    }
  }
  const inRow = new Int32Array(matrix.columns);
  for (let row = 0; row < rows; row++) {
    for (let entry = starts[row]; entry < starts[row + 1]; entry++) inRow[indices[entry]] = entry;
    for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
      const column = indices[entry];
      if (columnEnds[2 * column] >= 0)
        moveToEnds(entry, inRow[columnEnds[2 * column]], inRow[columnEnds[2 * column + 1]]);
    }
  }
  for (let row = 0; row < rows; row++) {
    if (rowEnds[2 * row] < 0) continue;
    let a = starts[rowEnds[2 * row]];
    let b = starts[rowEnds[2 * row + 1]];
    for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
      while (indices[a] < indices[entry]) a++;
      while (indices[b] < indices[entry]) b++;
      moveToEnds(entry, a, b);
    }
  }
}

export function compress(nodes: Nodes, matrix: BlockMatrix): NodalMatrix {
  const parts = summed(nodes, matrix, patternsOf(nodes, matrix));
  const groups = [nodes.velocity, nodes.pressure];
  parts.forEach((part, k) => makeNodal(part, groups[k >> 1], groups[k & 1]));
  const [A, G, C, D] = parts;
  return { A: matrixBeside(A.values, A), G, C, D };
}
