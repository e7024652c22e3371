# interstice solve examples/pressure-driven.yaml --out results
description: Flow along a bed of circles (Eggenweiler 2022, section 6.1.1)
domain: { x: [0, 1], y: [-0.5, 0.5] }
fluid: { viscosity: 1 }
bed: { cell: ../cells/circle.json, scale: 0.05, top: 0.0125 } # the grains reach y = 0
interface: { law: beavers-joseph, alpha: 2.8 }
boundary:
  - { side: left, pressure: 31.75 }
  - { side: right, pressure: 0 }
probes: [[0.5, 0.25], [0.5, 0], [0.5, -0.25]]
profiles: [{ name: middle, from: [0.5, -0.5], to: [0.5, 0.5] }]
