// Smoothed aggregation (Vaněk, Mandel and Brezina, 1996). A block counts as its trace, so that all components of a
// vector share one prolongation.
import { invertBlock, traceOf, type Freedom } from './freedom.js';
import { byRows, entryIndex, SCALAR, type SparseMatrix } from './matrix.js';

/** A link is strong if it has this fraction of the strongest. */
const STRONG = 0.25;
/** The smoother alone deals with a node whose links make up less than this fraction of its diagonal. */
const DOMINATED = 0.2;
/** The weight of Jacobi's step on the prolongation: 4/3 over the largest eigenvalue, which is near 2. */
const DAMPING = 2 / 3;

interface Links {
  /** For each entry, minus its symmetric part; zero on the diagonal and towards a fixed node. */
  strengths: Float64Array;
  /** For each node, its strongest link, or 0 if it needs no coarse level. */
  strongest: Float64Array;
  /** For each node, what ties it to zero: the sum of its row. */
  grounds: Float64Array;
}

/** The harmonic mean of a block's eigenvalues. It is zero if one direction is free, as beside a slip wall. */
function harmonicMean(block: Float64Array, size: number): number {
  const mean = invertBlock(block, size) > 0 ? size / traceOf(block, 0, size) : 0;
  return mean > 0 && mean < Infinity ? mean : 0;
}

function linksOf(matrix: SparseMatrix, freedom: Freedom): Links {
  const { rows, starts, indices, values, height: size } = matrix;
  const links = {
    strengths: new Float64Array(indices.length),
    strongest: new Float64Array(rows),
    grounds: new Float64Array(rows),
  };
  const sum = new Float64Array(size * size);
  const meanAt = (entry: number): number => (entry < 0 ? 0 : traceOf(values, size * size * entry, size) / size);
  for (let row = 0; row < rows; row++) {
    if (freedom.isFixed(row)) continue;
    let [most, linked] = [0, 0];
    sum.fill(0);
    for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
      const column = indices[entry];
      if (freedom.isFixed(column)) continue;
      for (let k = 0; k < size * size; k++) sum[k] += values[size * size * entry + k];
      if (column === row) continue;
      const strength = Math.max(0, -(meanAt(entry) + meanAt(entryIndex(matrix, column, row))) / 2);
      links.strengths[entry] = strength;
      most = Math.max(most, strength);
      linked += strength;
    }
    links.grounds[row] = harmonicMean(sum, size);
    links.strongest[row] = linked > DOMINATED * (linked + links.grounds[row]) ? most : 0;
  }
  return links;
}

/** The aggregate of each node, or −1. */
function aggregate(
  { rows, starts, indices }: SparseMatrix,
  { strengths, strongest }: Links,
): { owners: Int32Array; count: number } {
  const owners = new Int32Array(rows).fill(-1);
  // A link must be strong at both its ends, so that no aggregate reaches across a jump of the coefficient.
  function neighboursOf(row: number): number[] {
    const found: number[] = [];
    for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
      const other = strongest[indices[entry]];
      if (other > 0 && strengths[entry] >= STRONG * Math.sqrt(strongest[row] * other)) found.push(indices[entry]);
    }
    return found;
  }
  let count = 0;
  function gather(mayBegin: (neighbours: number[]) => boolean): void {
    for (let row = 0; row < rows; row++) {
      if (owners[row] >= 0 || strongest[row] === 0) continue;
      const neighbours = neighboursOf(row);
      if (!mayBegin(neighbours)) continue;
      for (const member of [row, ...neighbours]) if (owners[member] < 0) owners[member] = count;
      count++;
    }
  }
  gather((neighbours) => neighbours.length > 0 && neighbours.every((other) => owners[other] < 0));

  const cores = owners.slice();
  for (let row = 0; row < rows; row++) {
    if (cores[row] >= 0 || strongest[row] === 0) continue;
    let best = STRONG * strongest[row];
    for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
      if (cores[indices[entry]] >= 0 && strengths[entry] >= best)
        [best, owners[row]] = [strengths[entry], cores[indices[entry]]];
    }
  }
  gather(() => true);
  return { owners, count };
}

/** The prolongation from the next coarser level. It has no columns if none is needed. */
export function smoothedAggregation(matrix: SparseMatrix, freedom: Freedom): SparseMatrix {
  const { rows, starts, indices } = matrix;
  const links = linksOf(matrix, freedom);
  const { strengths, strongest, grounds } = links;
  const { owners, count } = aggregate(matrix, links);
  return byRows(rows, count, SCALAR, (row, sums) => {
    if (owners[row] < 0) return;
    const least = STRONG * strongest[row];
    let diagonal = grounds[row];
    for (let entry = starts[row]; entry < starts[row + 1]; entry++)
      if (strengths[entry] >= least) diagonal += strengths[entry];
    sums.add(owners[row], 1 - DAMPING);
    for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
      const owner = owners[indices[entry]];
      if (strengths[entry] >= least && owner >= 0) sums.add(owner, (DAMPING * strengths[entry]) / diagonal);
    }
  });
}
