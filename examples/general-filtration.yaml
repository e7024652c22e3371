# interstice solve examples/general-filtration.yaml --out results
description: Inflow from above, with an outlet on each side (Eggenweiler 2022, section 6.2.2)
domain: { x: [0, 1], y: [-0.5, 0.5] }
fluid: { viscosity: 1 }
bed: { cell: ../cells/circle.json, scale: 0.05, top: 0.0125 } # the grains reach y = 0
boundary:
  - { side: top, velocity: [0, -0.7 * sin(pi * x)] }
  - { side: left, range: [0, 0.5], pressure: 0 }
  - { side: right, range: [0, 0.225], pressure: 0 }
probes: [[0.5, 0.25], [0.7, 0.05], [0.5, -0.25]]
profiles: [{ name: x=0.7, from: [0.7, -0.5], to: [0.7, 0.5] }]
