# interstice solve examples/double-lid-ellipses.yaml
description: A double lid over 20 × 10 tilted ellipses
domain: { x: [0, 1], y: [-0.5, 0.5], periodic: x }
fluid: { viscosity: 1 }
bed: { cell: ../cells/ellipse.json, scale: 0.05, top: 0 }
interface: { law: generalized, offset: 0 }
boundary:
  - { side: top, velocity: ['sin(2*pi*x)', 0] }
  - { side: bottom, slip: true }
probes: [[0.1, 0.1], [0.4, 0.1], [0.5, 0.2], [0.3, 0.05], [0.5, -0.2], [0.25, -0.2]]
