// Fluids whose viscosity η depends on the shear rate γ = √(2 D:D). The stress is T = 2ηD − pI.

/** μ is the fluid's `viscosity`. */
export type Rheology =
  /** η = μ + yieldStress (1 − exp(−regularization γ))/γ (Papanastasiou, 1987). */
  | { model: 'bingham'; yieldStress: number; regularization: number }
  /** η = μ (γ/rate)^(index − 1), which levels off below `leastRate`. */
  | { model: 'power-law'; index: number; rate: number; leastRate: number }
  /** η = η∞ + (μ − η∞) (1 + (time γ)²)^((index − 1)/2) (Carreau, 1972). */
  | { model: 'carreau'; index: number; time: number; infiniteViscosity: number };

export interface NonNewtonian {
  viscosity: number;
  rheology: Rheology;
}

/** η, and γ dη/dγ. */
export type ViscosityLaw = (rate: number) => [number, number];

/** Below this value of m γ, a series is more exact than the formula. */
const SERIES_BELOW = 1e-4;

export function viscosityLaw({ viscosity, rheology }: NonNewtonian): ViscosityLaw {
  if (rheology.model === 'bingham') {
    const plateau = rheology.yieldStress * rheology.regularization;
    return (rate) => {
      const z = rheology.regularization * rate;
      if (z < SERIES_BELOW) return [viscosity + plateau * (1 - z / 2 + (z * z) / 6), plateau * z * (z / 3 - 1 / 2)];
      const yielded = -Math.expm1(-z);
      return [viscosity + (plateau * yielded) / z, plateau * (1 - yielded - yielded / z)];
    };
  }
  const power = rheology.index - 1;
  const [floor, rest, knee] =
    rheology.model === 'carreau'
      ? [rheology.infiniteViscosity, viscosity - rheology.infiniteViscosity, 1 / rheology.time]
      : [0, viscosity * (rheology.leastRate / rheology.rate) ** power, rheology.leastRate];
  return (rate) => {
    const square = (rate / knee) ** 2;
    const varying = rest * (1 + square) ** (power / 2);
    return [floor + varying, (varying * power * square) / (1 + square)];
  };
}
