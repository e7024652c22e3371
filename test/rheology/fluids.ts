import { CellFlow, meshesOf } from '../../src/offline/rheology/cell-flow.js';
import { REFERENCES } from '../plane-references.js';

/** Kolařík, Patzák and Zeman write τ = μD and s = γ/2, so their μ₀ = 20 and m = 15 are halved here. */
export const CONCRETE = {
  viscosity: 10,
  rheology: { model: 'bingham', yieldStress: 20, regularization: 7.5 },
} as const;

/** Its flux past bars of radius 0.25 at each gradient, from an independent Taylor–Hood program. */
export const CONCRETE_FLUXES = [
  [1, 1.25e-4],
  [100, 3.31e-2],
  [300, 0.379],
  [1000, 1.77],
];

export const bars = (radius = 0.25) =>
  ({ size: [1, 1], solids: [{ shape: 'circle', center: [0.5, 0.5], radius }] }) as const;

/** Their Newtonian permeability, by the method of fundamental solutions. */
export const [BARS_K] = REFERENCES.find(({ cell }) => cell === 'circle').values;

/** A slit half a cell wide. */
export const SLIT = { solids: [{ shape: 'rectangle', center: [0.5, 0.5], size: [2, 0.5] }] } as const;

export const powerLaw = (index: number) => ({ viscosity: 2, rheology: { model: 'power-law', index } }) as const;

/** The flow between walls 2h apart under the gradient G, for a power law of consistency 2. */
export const powerLawSlit = (n: number, h: number, G: number) =>
  ((2 * n) / (2 * n + 1)) * (G / 2) ** (1 / n) * h ** (2 + 1 / n);

/** The same for an ideal Bingham fluid (Buckingham, 1921). */
export function binghamSlit(viscosity: number, yieldStress: number, h: number, G: number) {
  const plug = yieldStress / (G * h);
  return ((2 * G * h ** 3) / (3 * viscosity)) * (1 - 1.5 * plug + 0.5 * plug ** 3);
}

/** Uniform flow down through four rows of bars. */
export function throughFlow(fluid, speed: number, method = {}) {
  return {
    domain: { x: [0, 1], y: [-4, 1] },
    fluid,
    bed: { cell: bars(), scale: 1, top: 0 },
    interface: { law: 'saffman', offset: 0.25 },
    boundary: [
      { side: 'top', flux: -speed },
      { side: 'left', slip: true },
      { side: 'right', slip: true },
      { side: 'bottom', pressure: 0 },
    ],
    method,
    probes: [
      [0.5, 0.9],
      [0.3, -2.1],
    ],
  } as const;
}

/** The relative gap between a cell's tangent and central differences of its flux. */
export function tangentGap(fluid, gradient: number[]) {
  const flow = new CellFlow(meshesOf(bars())(0), 3, fluid);
  const { tangent, flows } = flow.respond(gradient, 1e-10);
  const step = 1e-4 * Math.hypot(...gradient);
  const gaps = [0, 1].flatMap((j) => {
    const [ahead, behind] = [step, -step].map(
      (shift) => flow.respond(gradient.with(j, gradient[j] + shift), 1e-12, flows[0]).flux,
    );
    return [0, 1].map((i) => (ahead[i] - behind[i]) / (2 * step) - tangent[2 * i + j]);
  });
  return Math.hypot(...gaps) / Math.hypot(...tangent);
}
