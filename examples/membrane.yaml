description: >
  A membrane between two channels. The feed runs along its skin at 2 bar, and the permeate leaves under its support.
  In series, the two layers let through 2e5 Pa / (1 mPa s × 1.002e11 /m) × 10 mm = 1.996e-5 m²/s.
domain: { x: [0, 10 mm], y: [-0.7 mm, 1 mm] }
fluid: { viscosity: 1 mPa s }
beds:
  - { name: skin, y: [-1 um, 0], permeability: 1e-17 m2 }
  - { name: support, y: [-0.2 mm, -1 um], permeability: 1e-12 m2 }
boundary:
  - { name: feed, side: left, range: [0, 1 mm], velocity: [0.6 * y * (1e-3 - y) / 1e-6, 0] }
  - { name: retentate, side: right, range: [0, 1 mm], pressure: 2 bar }
  - { name: permeate, side: right, range: [-0.7 mm, -0.2 mm], pressure: 0 }
method: { tol: 1e-4 }
probes: [[5 mm, 0.5 mm], [5 mm, -0.1 mm], [5 mm, -0.45 mm]]
