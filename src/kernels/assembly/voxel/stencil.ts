// The links of one node, unrolled for the hot loops. Arrays come as addresses, so that they stay in registers.

/** wᵢⱼ (xⱼ − own), or wᵢⱼ xⱼ if it is not `relative`. Differences keep their digits where x is large and smooth. */
function pull(weight: usize, value: usize, own: v128, relative: bool): v128 {
  return f32x4.mul(v128.load(weight), relative ? f32x4.sub(v128.load(value), own) : v128.load(value));
}

/** Both links of a node along an axis, on the finest level. `row` points to the low one. */
function pullAlong(row: usize, weights: usize, x: usize, i: usize, own: v128, relative: bool): v128 {
  const high = <usize>load<u32>(row, 12);
  return f32x4.add(
    inline.always(pull(weights + i, x + load<u32>(row), own, relative)),
    inline.always(pull(weights + high, x + high, own, relative)),
  );
}

/** `sum` + the pulls of all links, on the finest level. A sweep has just changed a neighbour along x, so those come last. */
export function gridPull(
  sum: v128,
  links: usize,
  wx: usize,
  wy: usize,
  wz: usize,
  x: usize,
  i: usize,
  own: v128,
  relative: bool,
): v128 {
  const row = links + i + (i >> 1);
  sum = f32x4.add(sum, inline.always(pullAlong(row + 8, wz, x, i, own, relative)));
  sum = f32x4.add(sum, inline.always(pullAlong(row + 4, wy, x, i, own, relative)));
  return f32x4.add(sum, inline.always(pullAlong(row, wx, x, i, own, relative)));
}

/** The same as `gridPull`, on a coarser level. */
export function graphPull(
  sum: v128,
  linkStart: usize,
  links: usize,
  weights: usize,
  x: usize,
  i: usize,
  own: v128,
  relative: bool,
): v128 {
  const end = <usize>load<u32>(linkStart + (i >> 2), 4);
  for (let link = <usize>load<u32>(linkStart + (i >> 2)); link < end; link++) {
    sum = f32x4.add(sum, inline.always(pull(weights + (link << 4), x + load<u32>(links + (link << 2)), own, relative)));
  }
  return sum;
}
