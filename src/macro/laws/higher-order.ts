import { cellSlipLength } from './coefficients.js';
import { generalized } from './generalized.js';
import type { LawWithoutParameters } from './law.js';

/**
 * The generalized law with every term of the next order, as in Sudhakar et al. (2021). With s = τ·Tn:
 *   v·n − v_pm·n = (ℓ²W/μ) ∂s/∂τ,   p_pm gains ℓ A·∇p_pm + ℓC ∂s/∂τ,   v·τ gains −(ℓ² Ns W/μ) ∂s/∂τ.
 * In these terms s is taken as μ v·τ/(−ℓN). That is right to their order, and the W terms then add no energy.
 */
export const higherOrder: LawWithoutParameters = {
  stress: 'gradient',
  parameters: {},
  traits: { needsCell: true, only2D: true, fluxJump: true },
  conditions(site) {
    const { scale, Ns, higher } = site.cell();
    if (!higher) throw site.error('law', 'higher-order needs a 2D cell of shapes. Give one, or take generalized');
    const { W, A, C } = higher;
    const { mass, normal, tangential } = generalized.conditions(site);
    const [[slipLength]] = cellSlipLength(site);
    const fluxJump = (scale ** 2 * W) / slipLength;
    return {
      mass: { ...mass, slipDivergence: -fluxJump },
      normal: {
        ...normal,
        driveAlong: [-scale * A[0]],
        driveAcross: -scale * A[1],
        slipDivergence: (-scale * C * site.viscosity) / slipLength,
      },
      tangential: { ...tangential, slipDivergence: [Ns[0] * fluxJump] },
    };
  },

  /** A₂ > 0 is a negative resistance. The fluid's and the bed's own outweigh it at every wavelength up to √(8K). */
  warnings({ K, cell }) {
    const { scale, higher } = cell();
    if (!higher || scale * higher.A[1] < Math.sqrt(2 * K.across)) return [];
    return ['So far above the grains, the higher-order law may let short waves grow. Lower the offset.'];
  },
};
