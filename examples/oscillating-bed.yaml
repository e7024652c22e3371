# interstice solve examples/oscillating-bed.yaml
description: A lid-driven flow over a bed whose K varies 360-fold within each period; Example 1 of Hong et al. (2024)
constants: { period: 0.02 }
domain: { x: [0, 1], y: [0, 2] }
fluid: { viscosity: 1 }
bed:
  permeability: 1 / ((2 + 1.8*sin(2*pi*x/period)) * (2 + 1.8*sin(2*pi*y/period)))
  top: 1
interface: { law: saffman, alpha: 1 }
boundary:
  - { side: top, velocity: ['sin(pi*x)', 0] }
  - { side: left, range: [0, 1], pressure: 0 }
  - { side: right, range: [0, 1], pressure: 0 }
  - { side: bottom, pressure: 0 }
method: { scheme: msfem, resolution: 32, subdivisions: 16 }
probes: [[0.25, 1.5], [0.25, 0.9]]
