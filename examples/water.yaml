# interstice solve examples/water.yaml
description: The double lid over tilted ellipses, as water over a bed with a period of 0.1 mm
constants: { U: 1 mm/s, L: 2 mm }
domain: { x: [0, L], y: [-1 mm, 1 mm], periodic: x }
fluid: { viscosity: 1 mPa s }
bed: { cell: ../cells/ellipse.json, scale: 0.1 mm, top: 0 }
boundary:
  - { side: top, velocity: [U * sin(2 * pi * x / L), 0] }
  - { side: bottom, slip: true }
probes: [[0.2 mm, 0.2 mm], [1 mm, -0.4 mm]]
