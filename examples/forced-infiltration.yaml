# interstice solve examples/forced-infiltration.yaml --out results
description: Flow pressed into staggered circles at porosity 0.4 (Eggenweiler 2022, section 6.1.3)
domain: { x: [0, 1], y: [-0.5, 1] }
fluid: { viscosity: 1 }
bed: { cell: ../cells/staggered-circles-dense.json, scale: 0.05, top: 0.05 * (0.25 - sqrt(0.15 / pi)) } # the grains reach y = 0
interface: { law: saffman, alpha: 1 }
boundary:
  - { side: top, velocity: [0, -0.1 * sin(pi * x)] }
  - { side: bottom, pressure: 100 }
probes: [[0.5, 0.5], [0.25, 0.05], [0.5, -0.25]]
profiles: [{ name: middle, from: [0.5, -0.5], to: [0.5, 1] }]
