/** The address of entry `index` of an f64 array. */
export function entry(array: usize, index: i32): usize {
  return array + ((<usize>index) << 3);
}

export function indexAt(array: usize, index: i32): i32 {
  return load<i32>(array + ((<usize>index) << 2));
}

export function setIndex(array: usize, index: i32, value: i32): void {
  store<i32>(array + ((<usize>index) << 2), value);
}

export function addTo(address: usize, value: f64): void {
  store<f64>(address, load<f64>(address) + value);
}

export function swap(first: usize, second: usize): void {
  const value = load<f64>(first);
  store<f64>(first, load<f64>(second));
  store<f64>(second, value);
}

/** y = 0. `memory.fill` is slow on a shared memory. */
export function clear(y: usize, count: i32): void {
  let i = 0;
  for (; i + 1 < count; i += 2) v128.store(entry(y, i), f64x2.splat(0));
  if (i < count) store<f64>(entry(y, i), 0);
}

/** y = a x. The two may overlap if y comes first. */
export function setMultiple(y: usize, a: f64, x: usize, count: i32): void {
  const factor = f64x2.splat(a);
  let i = 0;
  for (; i + 1 < count; i += 2) v128.store(entry(y, i), f64x2.mul(factor, v128.load(entry(x, i))));
  if (i < count) store<f64>(entry(y, i), a * load<f64>(entry(x, i)));
}

/** y += a x */
export function addMultiple(y: usize, a: f64, x: usize, count: i32): void {
  const factor = f64x2.splat(a);
  let i = 0;
  for (; i + 1 < count; i += 2) {
    v128.store(entry(y, i), f64x2.add(v128.load(entry(y, i)), f64x2.mul(factor, v128.load(entry(x, i)))));
  }
  if (i < count) addTo(entry(y, i), a * load<f64>(entry(x, i)));
}

/** y −= A x, where the entries of x lie `step` apart. Four columns at a time save loads and stores of y. */
export function subtractProduct(y: usize, a: usize, stride: i32, x: usize, step: i32, rows: i32, columns: i32): void {
  let j = 0;
  for (; j + 3 < columns; j += 4) {
    const a0 = entry(a, j * stride);
    const a1 = entry(a0, stride);
    const a2 = entry(a1, stride);
    const a3 = entry(a2, stride);
    const x0 = v128.load64_splat(entry(x, j * step));
    const x1 = v128.load64_splat(entry(x, (j + 1) * step));
    const x2 = v128.load64_splat(entry(x, (j + 2) * step));
    const x3 = v128.load64_splat(entry(x, (j + 3) * step));
    for (let i = 0; i < rows; i += 2) {
      const at = (<usize>i) << 3;
      const low = f64x2.add(f64x2.mul(x0, v128.load(a0 + at)), f64x2.mul(x1, v128.load(a1 + at)));
      const high = f64x2.add(f64x2.mul(x2, v128.load(a2 + at)), f64x2.mul(x3, v128.load(a3 + at)));
      const result = f64x2.sub(v128.load(y + at), f64x2.add(low, high));
      if (i + 1 < rows) v128.store(y + at, result);
      else store<f64>(y + at, f64x2.extract_lane(result, 0));
    }
  }
  for (; j < columns; j++) addMultiple(y, -load<f64>(entry(x, j * step)), entry(a, j * stride), rows);
}

export function dot(x: usize, y: usize, count: i32): f64 {
  let low = f64x2.splat(0);
  let high = f64x2.splat(0);
  let i = 0;
  for (; i + 3 < count; i += 4) {
    low = f64x2.add(low, f64x2.mul(v128.load(entry(x, i)), v128.load(entry(y, i))));
    high = f64x2.add(high, f64x2.mul(v128.load(entry(x, i), 16), v128.load(entry(y, i), 16)));
  }
  const pair = f64x2.add(low, high);
  let sum = f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
  for (; i < count; i++) sum += load<f64>(entry(x, i)) * load<f64>(entry(y, i));
  return sum;
}

export function largestMagnitude(x: usize, count: i32): f64 {
  let pair = f64x2.splat(0);
  let i = 0;
  for (; i + 1 < count; i += 2) pair = f64x2.pmax(pair, f64x2.abs(v128.load(entry(x, i))));
  const largest = max(f64x2.extract_lane(pair, 0), f64x2.extract_lane(pair, 1));
  return i < count ? max(largest, abs(load<f64>(entry(x, i)))) : largest;
}

/** local = global[indices] */
export function gather(local: usize, global: usize, indices: usize, count: i32): void {
  for (let i = 0; i < count; i++) store<f64>(entry(local, i), load<f64>(entry(global, indexAt(indices, i))));
}

/** global[indices] = local */
export function scatter(global: usize, local: usize, indices: usize, count: i32): void {
  for (let i = 0; i < count; i++) store<f64>(entry(global, indexAt(indices, i)), load<f64>(entry(local, i)));
}

/** local = scales × global[indices] */
export function gatherScaled(local: usize, global: usize, indices: usize, scales: usize, count: i32): void {
  gather(local, global, indices, count);
  multiplyEntries(local, scales, count);
}

/** global[indices] = scales × local, which spoils `local`. */
export function scatterScaled(global: usize, local: usize, indices: usize, scales: usize, count: i32): void {
  multiplyEntries(local, scales, count);
  scatter(global, local, indices, count);
}

/** Returns ‖scales × x‖, and clears x where the scale is zero. */
export function scaledNorm(x: usize, scales: usize, count: i32): f64 {
  let sum: f64 = 0;
  for (let i = 0; i < count; i++) {
    const scale = load<f64>(entry(scales, i));
    if (scale == 0) store<f64>(entry(x, i), 0);
    const scaled = scale * load<f64>(entry(x, i));
    sum += scaled * scaled;
  }
  return sqrt(sum);
}

/** yᵢ ← aᵢ yᵢ */
export function multiplyEntries(y: usize, a: usize, count: i32): void {
  for (let i = 0; i < count; i++) store<f64>(entry(y, i), load<f64>(entry(y, i)) * load<f64>(entry(a, i)));
}

/** Σ |xᵢ yᵢ| */
export function sumOfMagnitudes(x: usize, y: usize, count: i32): f64 {
  let sum: f64 = 0;
  for (let i = 0; i < count; i++) sum += abs(load<f64>(entry(x, i)) * load<f64>(entry(y, i)));
  return sum;
}
