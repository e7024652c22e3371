# interstice solve examples/brinkman.yaml --out results
description: A lid over a fibrous mat, whose Brinkman layer is 0.05 thick
domain: { x: [0, 1], y: [-0.5, 0.5] }
fluid: { viscosity: 1 }
bed: { model: brinkman, permeability: 0.0025, top: 0 }
boundary:
  - { side: top, velocity: ['sin(pi*x)^2', 0] }
method: { resolution: 48 }
probes: [[0.5, 0.25], [0.5, 0], [0.5, -0.1]]
