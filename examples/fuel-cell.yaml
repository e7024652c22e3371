description: >
  A length of a fuel cell's gas channel, over its diffusion layer of fibres and a microporous layer. The catalyst draws
  2 mm/s through both, which takes 20 µPa s × 2 mm/s × (0.2 mm / 5.095e-12 m² + 0.05 mm / 1e-13 m²) = 21.57 Pa.
domain: { x: [0, 2 mm], y: [-0.25 mm, 1 mm] }
fluid: { viscosity: 20 uPa s }
beds:
  - { name: diffusion layer, y: [-0.2 mm, 0], cell: ../cells/circle.json, scale: 16 um }
  - { name: microporous layer, y: [-0.25 mm, -0.2 mm], permeability: 1e-13 m2 }
boundary:
  - { name: inlet, side: left, range: [0, 1 mm], velocity: [1.8 * y * (1e-3 - y) / 1e-6, 0] }
  - { name: outlet, side: right, range: [0, 1 mm], pressure: 0 }
  - { name: catalyst, side: bottom, flux: 2 mm/s }
probes: [[1 mm, 0.5 mm], [1 mm, 0], [1 mm, -0.25 mm]]
