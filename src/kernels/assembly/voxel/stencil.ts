// The links of one node, unrolled for the hot loops. Arrays come as addresses, so that they stay in registers.

function pull(weight: usize, value: usize, own: v128): v128 {
  return f32x4.mul(v128.load(weight), f32x4.sub(v128.load(value), own));
}

/** Σⱼ wᵢⱼ (xⱼ − own) on the finest level. Differences keep their digits where x is large and smooth. */
export function gridPull(links: usize, wx: usize, wy: usize, wz: usize, x: usize, i: usize, own: v128): v128 {
  const row = links + i + (i >> 1);
  const east = <usize>load<u32>(row, 12);
  const north = <usize>load<u32>(row, 16);
  const up = <usize>load<u32>(row, 20);
  const alongZ = f32x4.add(pull(wz + i, x + load<u32>(row, 8), own), pull(wz + up, x + up, own));
  const alongY = f32x4.add(pull(wy + i, x + load<u32>(row, 4), own), pull(wy + north, x + north, own));
  const alongX = f32x4.add(pull(wx + i, x + load<u32>(row), own), pull(wx + east, x + east, own));
  return f32x4.add(f32x4.add(alongZ, alongY), alongX);
}

/** The same on a coarser level. */
export function graphPull(linkStart: usize, links: usize, weights: usize, x: usize, i: usize, own: v128): v128 {
  let sum = f32x4.splat(0);
  const end = <usize>load<u32>(linkStart + (i >> 2), 4);
  for (let link = <usize>load<u32>(linkStart + (i >> 2)); link < end; link++) {
    sum = f32x4.add(sum, pull(weights + (link << 4), x + load<u32>(links + (link << 2)), own));
  }
  return sum;
}
