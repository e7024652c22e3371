import { Collision, add, mul, sub, times } from './collision';

/** The pairs of directions are ±x, ±y, ±z, and ± each of x + y, x − y, x + z, x − z, y + z and y − z. */
export function collideD3Q19(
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
  a = trt.read(linked, pair, links, 9);
  b = trt.read(linked, pair, links, 10);
  const s5 = add(a, b);
  const d5 = sub(a, b);
  a = trt.read(linked, pair, links, 11);
  b = trt.read(linked, pair, links, 12);
  const s6 = add(a, b);
  const d6 = sub(a, b);
  a = trt.read(linked, pair, links, 13);
  b = trt.read(linked, pair, links, 14);
  const s7 = add(a, b);
  const d7 = sub(a, b);
  a = trt.read(linked, pair, links, 15);
  b = trt.read(linked, pair, links, 16);
  const s8 = add(a, b);
  const d8 = sub(a, b);
  a = trt.read(linked, pair, links, 17);
  b = trt.read(linked, pair, links, 18);
  const s9 = add(a, b);
  const d9 = sub(a, b);

  const density = add(add(add(rest, s1), add(s2, add(s3, s4))), add(add(s5, s6), add(s7, add(s8, s9))));
  const jx = add(add(d1, d4), add(d5, add(d6, d7)));
  const jy = sub(add(add(d2, d4), add(d8, d9)), d5);
  const jz = sub(add(d3, add(d6, d8)), add(d7, d9));
  const fx = v128.load(force);
  const fy = v128.load(force, 16);
  const fz = v128.load(force, 32);
  const ux = add(mul(trt.dragFactor, jx), times(0.5, fx));
  const uy = add(mul(trt.dragFactor, jy), times(0.5, fy));
  const uz = add(mul(trt.dragFactor, jz), times(0.5, fz));
  const shared = mul(
    trt.omegaEven,
    inertial ? sub(density, times(1.5, add(mul(ux, ux), add(mul(uy, uy), mul(uz, uz))))) : density,
  );
  v128.store(pair, add(mul(trt.keepEven, add(rest, rest)), times(1.0 / 3, shared)));

  let base = times(1.0 / 18, shared);
  let factor = times(4.5 * (1.0 / 18), trt.omegaEven);
  let gx = times(3 * (1.0 / 18), add(mul(trt.omegaOdd, jx), fx));
  let gy = times(3 * (1.0 / 18), add(mul(trt.omegaOdd, jy), fy));
  let gz = times(3 * (1.0 / 18), add(mul(trt.omegaOdd, jz), fz));
  trt.relax(linked, pair, links, 1, s1, d1, trt.withInertia(inertial, base, factor, ux), gx);
  trt.relax(linked, pair, links, 3, s2, d2, trt.withInertia(inertial, base, factor, uy), gy);
  trt.relax(linked, pair, links, 5, s3, d3, trt.withInertia(inertial, base, factor, uz), gz);

  // A diagonal has half of an axis's weight.
  base = times(0.5, base);
  factor = times(0.5, factor);
  gx = times(0.5, gx);
  gy = times(0.5, gy);
  gz = times(0.5, gz);
  trt.relax(linked, pair, links, 7, s4, d4, trt.withInertia(inertial, base, factor, add(ux, uy)), add(gx, gy));
  trt.relax(linked, pair, links, 9, s5, d5, trt.withInertia(inertial, base, factor, sub(ux, uy)), sub(gx, gy));
  trt.relax(linked, pair, links, 11, s6, d6, trt.withInertia(inertial, base, factor, add(ux, uz)), add(gx, gz));
  trt.relax(linked, pair, links, 13, s7, d7, trt.withInertia(inertial, base, factor, sub(ux, uz)), sub(gx, gz));
  trt.relax(linked, pair, links, 15, s8, d8, trt.withInertia(inertial, base, factor, add(uy, uz)), add(gy, gz));
  trt.relax(linked, pair, links, 17, s9, d9, trt.withInertia(inertial, base, factor, sub(uy, uz)), sub(gy, gz));
}
