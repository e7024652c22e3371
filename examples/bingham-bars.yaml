# interstice solve examples/bingham-bars.yaml --out results
description: Fresh concrete is poured onto the left half of a mat of bars, and leaves below it
domain: { x: [0, 4], y: [-4, 2] }
fluid:
  viscosity: 10
  rheology: { model: bingham, yieldStress: 20, regularization: 7.5 }
bed: { cell: ../cells/bars-bingham.yaml, scale: 1, top: 0 }
interface: { law: saffman, offset: 0.25 }
boundary:
  - { side: top, range: [0, 2], velocity: [0, '-(1 - (x/2)^2)'] }
  - { side: left, slip: true }
  - { side: right, slip: true }
  - { side: bottom, pressure: 0 }
probes: [[1, 1], [2, -2]]
