# interstice solve examples/general-filtration-ellipses.yaml --out results
description: Inflow from above, leaving sideways and through tilted ellipses (after Eggenweiler 2022, section 6.3.3)
domain: { x: [0, 1], y: [-0.5, 0.5] }
fluid: { viscosity: 1 }
bed: { cell: ../cells/ellipse.json, scale: 0.05, top: 0 }
interface: { law: generalized, offset: 0.183772233983162 } # 0.5 − √0.1: the cell's top edge
boundary:
  - { side: top, velocity: [0, -0.2 * sin(pi * x)] }
  - { side: left, range: [0, 0.1], traction: [0, 0] }
  - { side: right, range: [0, 0.5], traction: [0, 0] }
  - { side: bottom, pressure: 0 }
probes: [[0.1, 0.05], [0.5, 0.25], [0.5, -0.25]]
profiles: [{ name: x=0.1, from: [0.1, -0.5], to: [0.1, 0.5] }]
