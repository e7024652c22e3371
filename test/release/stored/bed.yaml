description: The case of the stored basis
domain: { x: [0, 1], y: [0, 1] }
fluid: { viscosity: 1 }
bed: { permeability: { values: [[1, 4, 1, 4]] }, top: 1 }
boundary:
  - { side: left, pressure: 1 }
  - { side: right, pressure: 0 }
method: { scheme: msfem, resolution: 2, subdivisions: 4, estimate: false }
