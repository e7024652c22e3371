# interstice solve examples/graded-bed.yaml --out results
description: Water drains through a graded bed, whose K in each layer comes from a cell
domain: { x: [0, 20 mm], y: [-9 mm, 3 mm] }
fluid: { viscosity: 1 mPa s }
bed:
  permeability:
    cells: [../cells/circle.json, ../cells/ellipse.json, ../cells/circle-dense.json]
  scale: 0.2 mm
  top: 0
boundary:
  - { side: left, range: [0, 3 mm], pressure: 10 Pa }
  - { side: bottom, range: [15 mm, 20 mm], pressure: 0 }
probes: [[10 mm, 1.5 mm], [10 mm, -4.5 mm]]
