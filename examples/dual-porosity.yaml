# interstice solve examples/dual-porosity.yaml --out results
description: A well drains fractured rock, whose matrix gives up its fluid slowly
domain:
  boxes: [{ x: [0, 1.5], y: [-1, 0] }, { x: [0.65, 0.85], y: [0, 0.5] }]
fluid: { viscosity: 1 cP, density: 1000 }
bed:
  model: dual-porosity
  top: 0
  permeability: 10 mD # of the fractures
  storage: 1e-11 1/Pa
  matrix: { permeability: 1 uD, shapeFactor: 12, storage: 1e-10 1/Pa }
boundary:
  - { name: well, side: top, at: 0.5, pressure: 0 }
time: { end: 3 h, step: 2 min, initial: { pressure: 10 bar, matrixPressure: 10 bar } }
probes: [[0.75, 0.25], [0.2, -0.8]]
