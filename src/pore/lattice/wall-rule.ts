// Multi-reflection (Ginzburg and d'Humières, 2003), for a wall a fraction δ along the link c from the node x:
//   f₋c(x) = f*c(x) + P + κ₀ D(x) + κ₁ D(x − c) + γ₀ Λ⁻ G(x) + γ₁ Λ⁻ G(x − c) + (κ₀ + κ₁) P.
// Stars mark populations after collision, D(x) = f*c(x − c) − f*₋c(x), and P = −6 w c·u_wall. G is what the collision
// added to the odd part of f_c, the force aside. The steady flow does not depend on τ, and a parabolic flow is exact
// for every δ, provided that γ₀ + γ₁ = 4/(1 + δ)². Such a flow has a uniform G, so the split of that sum is free.
// G(x − c) is the mean of two sweeps, or else it would amplify a mode that alternates from sweep to sweep.

/** The factors of the terms above. */
export interface WallRule {
  /** κ₀ and κ₁ */
  near: number;
  far: number;
  /** γ₀ and γ₁ */
  nearCollision: number;
  farCollision: number;
  /** The factors of P, beyond the one of bounce-back: that of this wall, and that of the wall across a gap. */
  push: number;
  oppositePush: number;
}

export const BOUNCE_BACK: WallRule = { near: 0, far: 0, nearCollision: 0, farCollision: 0, push: 0, oppositePush: 0 };

/**
 * γ₁/(γ₀ + γ₁). If it is 0, as in the paper, the links of a node that nearly lies in the wall say almost the same, and
 * the sweeps converge up to ten times as slowly. These values also cancel a third of the error on beds of circles.
 */
const farFraction = (fraction: number): number => 0.2 + 0.3 * fraction;

export function multiReflection(fraction: number): WallRule {
  const scale = 1 / (1 + fraction) ** 2;
  const near = scale * (1 - 2 * fraction * (1 + fraction));
  const far = scale * fraction ** 2;
  const farCollision = 4 * scale * farFraction(fraction);
  return { near, far, nearCollision: 4 * scale - farCollision, farCollision, push: near + far, oppositePush: 0 };
}

/**
 * The rule in a gap of two nodes. There D(x − c) is what the wall across the gap adds to its own bounced population,
 * by the rule `across`. The two rules are solved together, so they stay exact.
 */
export function inGap(own: WallRule, across: WallRule): WallRule {
  const scale = 1 / (1 - own.far * across.far);
  return {
    near: scale * (own.near - own.far * across.near),
    far: 0,
    nearCollision: scale * (own.nearCollision - own.far * across.farCollision),
    farCollision: scale * (own.farCollision - own.far * across.nearCollision),
    push: scale * (own.push + own.far * across.far),
    oppositePush: scale * own.far * (1 + across.push),
  };
}

/** The linear rule of Ginzburg, Verhaeghe and d'Humières (2008), which needs no third node. It is of second order. */
export function linearRule(fraction: number): WallRule {
  const near = (1 - 2 * fraction) / (1 + 2 * fraction);
  return { ...BOUNCE_BACK, near, push: near };
}
