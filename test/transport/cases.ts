// Cases whose solute has a closed form.
import jstat from 'jstat';

/** Plug flow at speed 1 through a bed below y = 0, and on through the fluid above it. */
export function column(transport, method = {}) {
  return {
    domain: { x: [0, 0.1], y: [-1, 1] },
    fluid: { viscosity: 1 },
    bed: { permeability: 1e-3, top: 0 },
    boundary: [
      { side: 'bottom', flux: -1 },
      { side: 'top', pressure: 0 },
      { side: 'left', slip: true },
      { side: 'right', slip: true },
    ],
    method: { resolution: 4, ...method },
    probes: [
      [0.05, -0.3],
      [0.05, 0.2],
    ],
    transport,
  };
}

/** Ogata and Banks (1961): c = 1 at z = 0 from t = 0 on, at speed 1. */
export function front(z, t, D) {
  const spread = 2 * Math.sqrt(D * t);
  return t && (jstat.erfc((z - t) / spread) + Math.exp(z / D) * jstat.erfc((z + t) / spread)) / 2;
}

/** A channel over a bed, with some exchange between them. */
export function channel(transport = {}, method = {}) {
  return {
    domain: { x: [0, 2], y: [-0.5, 0.5] },
    fluid: { viscosity: 1 },
    bed: { permeability: 1e-2, top: 0 },
    boundary: [
      { name: 'inlet', side: 'left', range: [0, 0.5], velocity: ['24*y*(0.5 - y)', 0] },
      { name: 'outlet', side: 'right', pressure: 0 },
    ],
    method: { resolution: 12, estimate: false, ...method },
    probes: [
      [1, 0.25],
      [1, -0.2],
    ],
    transport: {
      fluid: { diffusivity: 0.02 },
      bed: { diffusivity: 0.01, porosity: 0.4 },
      boundary: [{ name: 'inlet', inflow: 1 }],
      time: { end: 2, step: 0.1 },
      ...transport,
    },
  };
}
