import { Collision, add, mul, sub, times } from './collision';

/** The pairs of directions are ±x, ±y, ±(x + y) and ±(x − y). */
export function collideD2Q9(
  linked: bool,
  inertial: bool,
  pair: usize,
  links: usize,
  trt: Collision,
  force: usize,
): void {
  const rest = v128.load(pair);
  let a = trt.read(linked, pair, links, 1);
  let b = trt.read(linked, pair, links, 2);
  const s1 = add(a, b);
  const d1 = sub(a, b);
  a = trt.read(linked, pair, links, 3);
  b = trt.read(linked, pair, links, 4);
  const s2 = add(a, b);
  const d2 = sub(a, b);
  a = trt.read(linked, pair, links, 5);
  b = trt.read(linked, pair, links, 6);
  const s3 = add(a, b);
  const d3 = sub(a, b);
  a = trt.read(linked, pair, links, 7);
  b = trt.read(linked, pair, links, 8);
  const s4 = add(a, b);
  const d4 = sub(a, b);

  const density = add(add(rest, s1), add(s2, add(s3, s4)));
  const jx = add(d1, add(d3, d4));
  const jy = sub(add(d2, d3), d4);
  const fx = v128.load(force);
  const fy = v128.load(force, 16);
  const ux = add(mul(trt.dragFactor, jx), times(0.5, fx));
  const uy = add(mul(trt.dragFactor, jy), times(0.5, fy));
  const shared = mul(trt.omegaEven, inertial ? sub(density, times(1.5, add(mul(ux, ux), mul(uy, uy)))) : density);
  v128.store(pair, add(mul(trt.keepEven, add(rest, rest)), times(4.0 / 9, shared)));

  let base = times(1.0 / 9, shared);
  let factor = times(4.5 * (1.0 / 9), trt.omegaEven);
  let gx = times(3 * (1.0 / 9), add(mul(trt.omegaOdd, jx), fx));
  let gy = times(3 * (1.0 / 9), add(mul(trt.omegaOdd, jy), fy));
  trt.relax(linked, pair, links, 1, s1, d1, trt.withInertia(inertial, base, factor, ux), gx);
  trt.relax(linked, pair, links, 3, s2, d2, trt.withInertia(inertial, base, factor, uy), gy);

  // A diagonal has a quarter of an axis's weight.
  base = times(0.25, base);
  factor = times(0.25, factor);
  gx = times(0.25, gx);
  gy = times(0.25, gy);
  trt.relax(linked, pair, links, 5, s3, d3, trt.withInertia(inertial, base, factor, add(ux, uy)), add(gx, gy));
  trt.relax(linked, pair, links, 7, s4, d4, trt.withInertia(inertial, base, factor, sub(ux, uy)), sub(gx, gy));
}
