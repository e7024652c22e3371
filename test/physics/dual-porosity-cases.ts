/**
 * A flow in which every term of the full Beavers–Joseph law acts, and which the elements hold:
 * v = τ (1 + 3y, −1 − x), p = τ (x + y), p_f = τ (x + y + xy) and p_m = τ (x + y²), with τ = 1 + t.
 */
export function polynomial(law: string) {
  const velocity = ['(1 + t) * (1 + 3*y)', '(1 + t) * (-1 - x)'];
  const inBed = { pressure: '(1 + t) * (x + y + x*y)', matrixPressure: '(1 + t) * (x + y^2)' };
  const exchange = '0.1 * (1 + t) * (y^2 - y - x*y)';
  const matrix = { permeability: 0.1, shapeFactor: 1, storage: 1, source: `x + y^2 - 0.2 * (1 + t) + ${exchange}` };
  return {
    domain: { x: [0, 1], y: [-1, 1] },
    fluid: { viscosity: 1, density: 1, force: ['2 + t + 3*y', 't - x'] },
    bed: { model: 'dual-porosity', top: 0, permeability: 1, storage: 1, source: `x + y + x*y - ${exchange}`, matrix },
    interface: { law },
    boundary: [
      ...['left', 'right'].flatMap((side) => [
        { side, range: [0, 1], velocity },
        { side, range: [-1, 0], ...inBed },
      ]),
      { side: 'top', velocity },
      { side: 'bottom', ...inBed },
    ],
    time: {
      end: 1,
      step: 0.25,
      initial: { velocity: ['1 + 3*y', '-1 - x'], pressure: 'x + y + x*y', matrixPressure: 'x + y^2' },
    },
    method: { resolution: 3, estimate: false },
    probes: [
      [0.3, 0.1],
      [0.6, -0.2],
    ],
  };
}

/** The velocity and the pressure at t = 1: of the fluid at the first probe, then of fractures and matrix at the second. */
export const POLYNOMIAL_VALUES = [2.6, -2.6, 0.8, -1.6, -3.2, 0.56, -0.2, 0.08, 1.28];
