# interstice solve examples/partitioned.yaml
description: Cross-flow filtration through a bed whose K varies a hundredfold, solved one region at a time
domain: { x: [0, 1], y: [-0.5, 0.5] }
fluid: { viscosity: 1 }
bed: { permeability: 10^(-4 + sin(2 * pi * x) * cos(pi * y)), top: 0 }
interface: { law: saffman }
boundary:
  - { name: feed, side: left, range: [0, 0.5], velocity: [16 * y * (0.5 - y), 0] }
  - { name: retentate, side: right, range: [0, 0.5], pressure: 100 }
  - { name: permeate, side: bottom, pressure: 0 }
method: { solver: robin-robin, resolution: 48 } # every solver takes this case
probes: [[0.5, 0.25], [0.5, -0.25]]
