# interstice solve examples/inertia.yaml --out results
# interstice validate examples/inertia.yaml
description: A lid over 10 × 5 circles at a Reynolds number of 10
domain: { x: [0, 1], y: [-0.5, 0.5], periodic: x }
fluid: { viscosity: 0.1, density: 1, inertia: true }
bed: { cell: ../cells/circle.json, scale: 0.1, top: 0 }
boundary:
  - { side: top, velocity: ['sin(2*pi*x)', 0] }
  - { side: bottom, slip: true }
method: { resolution: 24, degree: 3 }
probes: [[0.1, 0.3], [0.4, 0.2], [0.25, 0.1], [0.5, 0.1]]
