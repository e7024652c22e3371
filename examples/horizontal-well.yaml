# interstice solve examples/horizontal-well.yaml --out results
description: A horizontal well drains fractured rock, after Cesmelioglu, Lee, Rhebergen and Tabaku (2023)
domain: { x: [0, 1.5], y: [0, 1.5] }
fluid: { viscosity: 1e-3 }
# The well is what the rock leaves free: a leg along y = 0.25 to 0.5, and a riser along x = 1 to 1.25.
beds:
  - x: [0, 1.25]
    y: [0, 0.25]
    model: dual-porosity
    permeability: 1e-4
    matrix: { permeability: 1e-8, shapeFactor: 0.9 }
  - x: [0, 0.25]
    y: [0.25, 0.5]
    model: dual-porosity
    permeability: 1e-4
    matrix: { permeability: 1e-8, shapeFactor: 0.9 }
  - x: [0, 1]
    y: [0.5, 1.5]
    model: dual-porosity
    permeability: 1e-4
    matrix: { permeability: 1e-8, shapeFactor: 0.9 }
  - x: [1.25, 1.5]
    y: [0, 1.5]
    model: dual-porosity
    permeability: 1e-4
    matrix: { permeability: 1e-8, shapeFactor: 0.9 }
interface: { law: saffman }
boundary:
  - { name: well, side: top, range: [1, 1.25], traction: [0, 0] }
  - { name: top left, side: top, range: [0, 1], pressure: 1e4, matrixPressure: 5e4 }
  - { name: top right, side: top, range: [1.25, 1.5], pressure: 1e4, matrixPressure: 5e4 }
  - { side: left, pressure: 1e4, matrixPressure: 5e4 }
  - { side: right, pressure: 1e4, matrixPressure: 5e4 }
  - { side: bottom, pressure: 1e4, matrixPressure: 5e4 }
method: { resolution: 48 }
probes: [[0.6, 0.375], [0.6, 0.9]]
