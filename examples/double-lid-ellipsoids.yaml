# interstice validate examples/double-lid-ellipsoids.yaml --out results
description: A double lid over tilted ellipsoids, in 3D. The flow repeats along x, and from one cell to the next along y
domain: { x: [0, 1], y: [0, 0.125], z: [-0.5, 0.5], periodic: [x, y] }
fluid: { viscosity: 1 }
bed:
  cell:
    solids:
      - { shape: ellipsoid, center: [0.5, 0.5, 0.5], semiAxes: [0.48, 0.36, 0.24], angle: 50, about: [0.3, -1, 0.2] }
  scale: 0.125
  top: 0
boundary:
  - { side: top, velocity: ['sin(2*pi*x)', 0, 0] }
  - { side: bottom, slip: true }
probes: [[0.1, 0.05, 0.1], [0.4, 0.05, 0.1], [0.5, 0.0625, -0.25]]
