# interstice solve examples/hollow-fibre.yaml
description: >
  Cross-flow filtration in a hollow fibre of inner radius a, outer radius b and length L. Poiseuille's law in the bore and
  Darcy's law across the wall give p'' = λ²p, with λ² = 16K/(a⁴ ln(b/a)). So the permeate is
  Q (1 − 1/cosh λL) + πa⁴λ p(L) tanh(λL)/(8μ) = 6.356e-9 m³/s.
domain: { x: [0, 200 mm], y: [0, 0.4 mm], axisymmetric: x }
fluid: { viscosity: 1 mPa s, density: 1000 }
beds:
  - { name: wall, y: [0.25 mm, 0.4 mm], permeability: 2e-16 m2 }
boundary:
  - { name: feed, side: left, range: [0, 0.25 mm], rate: 2 mL/min }
  - { name: retentate, side: right, range: [0, 0.25 mm], pressure: 0.1 bar }
  - { name: permeate, side: top, pressure: 0 }
probes: [[0, 0], [100 mm, 0]]
