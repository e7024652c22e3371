// Two relaxation times (Ginzburg, Verhaeghe and d'Humières, 2008), on two nodes at once. With f± = (f_q ± f_−q)/2,
//   f⁺ ← (1 − ω⁺) f⁺ + ω⁺ w [ρ + 9/2 (c·u)² − 3/2 u²]     (the terms in u only with inertia)
//   f⁻ ← (1 − ω⁻) f⁻ + 3 w c·(ω⁻ j + F),                    where j = Σ c f and u = j + F/2.
// A node writes each outgoing population where it read the opposite incoming one (Bailey and others, 2009).

export function add(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}

export function sub(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}

export function mul(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}

export function times(factor: f64, a: v128): v128 {
  return f64x2.mul(f64x2.splat(factor), a);
}

/** The factors of a collision, each twice over; and its steps, which the flags turn into straight code. */
@unmanaged
export class Collision {
  /** (1 − ω⁺)/2 and (1 − ω⁻)/2 */
  keepEven: v128;
  keepOdd: v128;
  omegaEven: v128;
  /** ω⁻ − aσ and a, where a = 1/(1 + σ/2) and −σu is a drag. The forces come multiplied by a. */
  omegaOdd: v128;
  dragFactor: v128;

  /**
   * If `linked`, `links` points to the addresses from which the two nodes receive each moving direction. If not, it is
   * the stride of the directions.
   */
  @inline
  read(linked: bool, pair: usize, links: usize, q: usize): v128 {
    if (!linked) return v128.load(pair + links * q);
    const first = v128.load64_zero(load<u32>(links + (8 * q - 8)));
    return v128.load64_lane(load<u32>(links + (8 * q - 4)), first, 1);
  }

  @inline
  private write(linked: bool, pair: usize, links: usize, q: usize, value: v128): void {
    if (linked) {
      v128.store64_lane(load<u32>(links + (8 * q - 8)), value, 0);
      v128.store64_lane(load<u32>(links + (8 * q - 4)), value, 1);
    } else {
      v128.store(pair + links * q, value);
    }
  }

  /** Relaxes the directions q and q + 1, given their sum and difference, and the terms that do not depend on those. */
  @inline
  relax(
    linked: bool,
    pair: usize,
    links: usize,
    q: usize,
    sum: v128,
    difference: v128,
    evenGain: v128,
    oddGain: v128,
  ): void {
    const even = add(mul(this.keepEven, sum), evenGain);
    const odd = add(mul(this.keepOdd, difference), oddGain);
    this.write(linked, pair, links, q + 1, add(even, odd));
    this.write(linked, pair, links, q, sub(even, odd));
  }

  /** `base` + `factor` (c·u)², where there is inertia. */
  @inline
  withInertia(inertial: bool, base: v128, factor: v128, along: v128): v128 {
    return inertial ? add(base, mul(factor, mul(along, along))) : base;
  }
}
