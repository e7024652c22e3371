// The loops of `linalg/sparse/loops.ts` for blocks of 3 × 3, where each is described. Most of a 3D solve is spent in them.

/** The first two components of what is left of a row's right-hand side, and the third. Each thread has its own. */
let pair: v128 = f64x2.splat(0);
let third: f64 = 0;

function integerAt(array: usize, index: i32): i32 {
  return load<i32>(array + ((<usize>index) << 2));
}

function readRest(vector: usize, row: i32): void {
  pair = v128.load(vector + 24 * <usize>row);
  third = load<f64>(vector + 24 * <usize>row, 16);
}

function writeRest(vector: usize, row: i32): void {
  v128.store(vector + 24 * <usize>row, pair);
  store<f64>(vector + 24 * <usize>row, third, 16);
}

/** The sums of the lanes of two vectors. */
function laneSums(a: v128, b: v128): v128 {
  return f64x2.add(v128.shuffle<f64>(a, b, 0, 2), v128.shuffle<f64>(a, b, 1, 3));
}

/** A block's nine entries are read as four pairs and one more, against (u, v), (w, u), (v, w), (u, v) and w. */
// @inline
function subtractEntries(indices: usize, values: usize, first: i32, end: i32, x: usize): void {
  let a = f64x2.splat(0);
  let b = a;
  let c = a;
  let d = a;
  let e: f64 = 0;
  for (let entry = first, block = values + 72 * <usize>first; entry < end; entry++, block += 72) {
    const column = x + 24 * <usize>integerAt(indices, entry);
    const uv = v128.load(column);
    const vw = v128.load(column, 8);
    a = f64x2.add(a, f64x2.mul(v128.load(block), uv));
    b = f64x2.add(b, f64x2.mul(v128.load(block, 16), v128.shuffle<f64>(vw, uv, 1, 2)));
    c = f64x2.add(c, f64x2.mul(v128.load(block, 32), vw));
    d = f64x2.add(d, f64x2.mul(v128.load(block, 48), uv));
    e += load<f64>(block, 64) * load<f64>(column, 16);
  }
  pair = f64x2.sub(pair, f64x2.add(laneSums(a, c), b));
  third -= f64x2.extract_lane(d, 0) + f64x2.extract_lane(d, 1) + e;
}

/** A row of a block times the rest. */
function timesRest(row: usize): f64 {
  const products = f64x2.mul(v128.load(row), pair);
  return f64x2.extract_lane(products, 0) + f64x2.extract_lane(products, 1) + load<f64>(row, 16) * third;
}

/** Multiplies the rest by the inverse of a row's diagonal block. */
function solveRest(inverses: usize, row: i32): void {
  const block = inverses + 72 * <usize>row;
  const solved = f64x2(timesRest(block), timesRest(block + 24));
  third = timesRest(block + 48);
  pair = solved;
}

export function subtractProduct(
  from: i32,
  to: i32,
  y: usize,
  b: usize,
  starts: usize,
  indices: usize,
  values: usize,
  x: usize,
): void {
  for (let row = from; row < to; row++) {
    readRest(b, row);
    subtractEntries(indices, values, integerAt(starts, row), integerAt(starts, row + 1), x);
    writeRest(y, row);
  }
}

export function sweepDown(
  from: i32,
  to: i32,
  _starts: usize,
  indices: usize,
  values: usize,
  inverses: usize,
  splits: usize,
  x: usize,
  b: usize,
  residual: usize,
): void {
  for (let row = from; row < to; row++) {
    readRest(b, row);
    subtractEntries(indices, values, integerAt(splits, 3 * row), integerAt(splits, 3 * row + 1), x);
    writeRest(residual, row);
    solveRest(inverses, row);
    writeRest(x, row);
  }
}

export function finishResidual(
  from: i32,
  to: i32,
  starts: usize,
  indices: usize,
  values: usize,
  _inverses: usize,
  splits: usize,
  x: usize,
  residual: usize,
): void {
  for (let row = from; row < to; row++) {
    readRest(residual, row);
    subtractEntries(indices, values, integerAt(starts, row), integerAt(splits, 3 * row), x);
    subtractEntries(indices, values, integerAt(splits, 3 * row + 1), integerAt(starts, row + 1), x);
    writeRest(residual, row);
  }
}

export function sweepUp(
  from: i32,
  to: i32,
  starts: usize,
  indices: usize,
  values: usize,
  inverses: usize,
  splits: usize,
  x: usize,
  b: usize,
  old: usize,
): void {
  for (let row = to - 1; row >= from; row--) {
    const first = integerAt(splits, 3 * row);
    const end = integerAt(splits, 3 * row + 2);
    readRest(b, row);
    subtractEntries(indices, values, integerAt(starts, row), first, old);
    subtractEntries(indices, values, first, end, x);
    subtractEntries(indices, values, end, integerAt(starts, row + 1), old);
    solveRest(inverses, row);
    pair = f64x2.add(pair, v128.load(x + 24 * <usize>row));
    third += load<f64>(x + 24 * <usize>row, 16);
    writeRest(x, row);
  }
}
