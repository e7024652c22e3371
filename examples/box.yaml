# interstice solve examples/box.yaml --out results
description: A lid over a cubic array of spheres, in 3D
domain: { x: [0, 1], y: [0, 1], z: [-2/3, 1/3] }
fluid: { viscosity: 1 }
bed:
  cell: { solids: [{ shape: sphere, center: [0.5, 0.5, 0.5], radius: 0.35 }] }
  scale: 1/6
  top: 0
boundary:
  - { side: top, velocity: ['sin(pi*x)^2 * sin(pi*y)^2', 0, 0] }
probes: [[0.5, 0.5, 0.25], [0.5, 0.5, 0], [0.25, 0.5, -0.1]]
