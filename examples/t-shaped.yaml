# interstice solve examples/t-shaped.yaml --out results
description: Filtration through a T-shaped domain (Eggenweiler 2022, section 6.2.1)
domain:
  boxes:
    - { x: [0, 3], y: [0, 0.5] }
    - { x: [0.5, 2.5], y: [-0.5, 0] }
fluid: { viscosity: 1 }
bed: { cell: ../cells/staggered-circles-large.json, scale: 0.05, top: 0.0025 } # the grains reach y = 0
boundary:
  - { side: left, range: [0, 0.5], velocity: [0.1 * sin(2 * pi * y), 0] }
  - { side: bottom, range: [0.5, 2.5], pressure: 10 }
probes: [[1.5, 0.25], [2.2, 0.05], [1.5, -0.25]]
profiles:
  - { name: x=1.5, from: [1.5, -0.5], to: [1.5, 0.5] }
  - { name: x=2.2, from: [2.2, -0.5], to: [2.2, 0.5] }
