# interstice solve examples/double-lid.yaml --out results
description: A double lid over 20 × 10 circles (Eggenweiler 2022, section 6.3.2)
domain: { x: [0, 1], y: [-0.5, 0.5], periodic: x }
fluid: { viscosity: 1 }
bed: { cell: ../cells/circle.json, scale: 0.05, top: 0 }
boundary:
  - { side: top, velocity: [sin(2 * pi * x), 0] }
  - { side: bottom, slip: true }
probes: [[0.1, 0.1], [0.5, 0.2], [0.5, -0.2]]
profiles: [{ name: x=0.7, from: [0.7, -0.5], to: [0.7, 0.5] }]
