# interstice solve examples/filter-plug.yaml
description: >
  A porous plug in a pipe, at a rate at which inertia doubles its resistance. With the mean speed U = 53.05 mm/s,
  Forchheimer's law gives 5 mm × (μU/K + βρU²) = 546.7 Pa across the plug. Poiseuille's law adds 6.4 Pa in the rest of
  the pipe, so the inlet is at about 553 Pa.
domain: { x: [0, 20 mm], y: [0, 1 mm], axisymmetric: x }
fluid: { viscosity: 1 mPa s, density: 1000, inertia: true }
beds:
  - { name: plug, x: [5 mm, 10 mm], permeability: 1e-9 m2, forchheimer: 2e4 1/m }
boundary:
  - { name: inlet, side: left, rate: 10 mL/min }
  - { name: outlet, side: right, pressure: 0 }
probes: [[0, 0], [7.5 mm, 0.5 mm]]
