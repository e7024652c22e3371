// A front is a dense matrix of `size` unknowns with stride size + 3. A symmetric one holds its lower triangle only.
import { addPacked, pack } from './product';
import { addTo, entry, indexAt, largestMagnitude, setIndex, setMultiple, subtractProduct, swap } from './vector';

/** Pivots taken between two updates of the rest of the front. */
const PANEL = 32;
/** In the scaled matrix, a pivot this small is rounding noise: its unknown is left free, and set to zero. */
const NULL_PIVOT = 1e-15;

/** front[slots, slots] += an update as `copyUpdate` wrote it, where slots = slotOf[unknowns]. `slots` is scratch. */
export function addUpdate(
  front: usize,
  size: i32,
  update: usize,
  count: i32,
  unknowns: usize,
  slotOf: usize,
  symmetricUpdate: bool,
  symmetric: bool,
  slots: usize,
): void {
  const stride = size + 3;
  for (let i = 0; i < count; i++) setIndex(slots, i, indexAt(slotOf, indexAt(unknowns, i)));
  for (let j = 0; j < count; j++) {
    const column = indexAt(slots, j);
    for (let i = j + 1; symmetricUpdate && !symmetric && i < count; i++) {
      addTo(entry(front, column + indexAt(slots, i) * stride), load<f64>(entry(update, i - j)));
    }
    for (let i = symmetricUpdate ? j : 0; i < count; i++) {
      const row = indexAt(slots, i);
      const place = select<i32>(column + row * stride, row + column * stride, symmetric && row < column);
      addTo(entry(front, place), load<f64>(update));
      update += 8;
    }
  }
}

/** Writes the Schur complement that is left after `pivots` eliminations, column after column, without gaps. */
export function copyUpdate(update: usize, front: usize, size: i32, pivots: i32, symmetric: bool): void {
  for (let j = pivots; j < size; j++) {
    const first = symmetric ? j : pivots;
    setMultiple(update, 1, entry(front, first + j * (size + 3)), size - first);
    update = entry(update, size - first);
  }
}

function swapRows(matrix: usize, stride: i32, columns: i32, a: i32, b: i32): void {
  for (let j = 0; j < columns; j++) swap(entry(matrix, a + j * stride), entry(matrix, b + j * stride));
}

function swapIndices(list: usize, a: i32, b: i32): void {
  const index = indexAt(list, a);
  setIndex(list, a, indexAt(list, b));
  setIndex(list, b, index);
}

/** Exchanges unknowns a < b, with their equations, in the part of the front from a on. */
function swapUnknowns(front: usize, size: i32, a: i32, b: i32, symmetric: bool): void {
  const stride = size + 3;
  if (symmetric) {
    swap(entry(front, a + a * stride), entry(front, b + b * stride));
    for (let i = a + 1; i < b; i++) swap(entry(front, i + a * stride), entry(front, b + i * stride));
  } else {
    swapRows(entry(front, a * stride), stride, size - a, a, b);
  }
  for (let i = symmetric ? b + 1 : a; i < size; i++) swap(entry(front, i + a * stride), entry(front, i + b * stride));
}

/** The row among [first, end) to pivot on: the diagonal, unless another is ten times larger. */
function choosePivotRow(column: usize, first: i32, end: i32): i32 {
  let best = first;
  let bestSize = 10 * abs(load<f64>(entry(column, first)));
  for (let i = first + 1; i < end; i++) {
    const size = abs(load<f64>(entry(column, i)));
    if (size > bestSize) {
      best = i;
      bestSize = size;
    }
  }
  return best;
}

/**
 * Eliminates as many of the first `candidates` unknowns as have a pivot of at least `threshold` times the rest of its
 * column, and returns their number. Then front = L U + the Schur complement, after permutation.
 *
 * `lower` (size × candidates) receives L, with the inverse pivots on its diagonal. `upper` receives Uᵀ; for a symmetric
 * front, where U = D Lᵀ, it is scratch for one panel. `unknowns` and `equations` are permuted with columns and rows.
 * `packs` is scratch for 2 × (size + 3) × PANEL entries.
 */
export function factorFront(
  front: usize,
  size: i32,
  candidates: i32,
  threshold: f64,
  symmetric: bool,
  lower: usize,
  upper: usize,
  unknowns: usize,
  equations: usize,
  packs: usize,
): i32 {
  const stride = size + 3;
  let done = 0;
  let untried = candidates;
  while (done < untried) {
    const first = done;
    const panelL = entry(lower, first * size);
    const panelU = symmetric ? upper : entry(upper, first * size);

    // Within a panel each column and row catches up only when its turn comes (Crout), so a pivot can still be refused.
    while (done < untried && done - first < PANEL) {
      const depth = done - first;
      const rest = size - done;
      const column = entry(lower, done * size);
      const row = entry(panelU, depth * size);
      setMultiple(entry(column, done), 1, entry(front, done + done * stride), rest);
      subtractProduct(entry(column, done), entry(panelL, done), size, entry(panelU, done), size, rest, depth);

      const pivotRow = symmetric ? done : choosePivotRow(column, done, candidates);
      const pivot = load<f64>(entry(column, pivotRow));
      const largest = largestMagnitude(entry(column, done), rest);
      if (abs(pivot) < threshold * largest) {
        untried--;
        swapUnknowns(front, size, done, untried, symmetric);
        swapRows(lower, size, done, done, untried);
        swapRows(upper, size, symmetric ? depth : done, done, untried);
        swapIndices(unknowns, done, untried);
        swapIndices(equations, done, untried);
        continue;
      }

      if (symmetric) {
        setMultiple(entry(row, done), 1, entry(column, done), rest);
      } else {
        if (pivotRow != done) {
          swapRows(entry(front, done * stride), stride, rest, done, pivotRow);
          swapRows(lower, size, done + 1, done, pivotRow);
          swapIndices(equations, done, pivotRow);
        }
        for (let j = done; j < size; j++) store<f64>(entry(row, j), load<f64>(entry(front, done + j * stride)));
        subtractProduct(entry(row, done), entry(panelU, done), size, entry(panelL, done), size, rest, depth);
      }
      const inverse = abs(pivot) < NULL_PIVOT ? 0 : 1 / pivot;
      setMultiple(entry(column, done), inverse, entry(column, done), rest);
      store<f64>(entry(column, done), inverse);
      done++;
    }

    const depth = done - first;
    const rest = size - done;
    if (depth == 0 || rest == 0) break;
    const packedU = entry(packs, stride * PANEL);
    pack(packs, entry(panelL, done), size, rest, depth, -1, 0);
    pack(packedU, entry(panelU, done), size, rest, depth, 1, 0);
    addPacked(entry(front, done + done * stride), stride, packs, packedU, rest, rest, depth, symmetric);
  }
  return done;
}
