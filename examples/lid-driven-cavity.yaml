# interstice solve examples/lid-driven-cavity.yaml --out results
description: A lid over 40 × 20 circles at porosity 0.4 (Eggenweiler 2022, section 6.1.2)
domain: { x: [0, 1], y: [-0.5, 1] }
fluid: { viscosity: 1 }
bed: { cell: ../cells/circle-dense.json, scale: 0.025, top: 0.025 * (0.5 - sqrt(0.6 / pi)) } # the grains reach y = 0
interface: { law: saffman, alpha: 0.5 }
boundary:
  - { side: top, velocity: [1, 0] }
probes: [[0.5, 0.5], [0.5, 0], [0.5, -0.25]]
profiles:
  - { name: middle, from: [0.5, -0.5], to: [0.5, 1] }
  - { name: interface, from: [0, 0], to: [1, 0] }
