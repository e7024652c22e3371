# interstice study examples/studies/random-conductivity.yaml --out conductivity
description: Water that is forced into a bed whose permeability varies at random along it
run: solve
input:
  domain: { x: [0, 1], y: [-0.5, 0.25] }
  fluid: { viscosity: 1 }
  bed: { permeability: 1e-3, top: 0 }
  interface: { law: saffman }
  boundary:
    - { side: top, pressure: 1 }
    - { side: bottom, pressure: 0 }
  method: { resolution: 12 }
vary:
  bed.permeability:
    field: { median: 1e-3, sigma: 0.25, correlationLength: 0.5, covariance: gaussian, along: x, terms: 5 }
outputs: [fluxes.boundary.bottom.value, fields.v, fields.p]
method: sparse-grid
level: 3
