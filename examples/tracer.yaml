# interstice solve examples/tracer.yaml --out results
description: A pulse of tracer passes along a channel. The bed takes some of it up, and gives it back slowly
constants: { U: 0.2 mm/s, H: 1 mm, pulse: 60 s }
domain: { x: [0, 8 mm], y: [-1 mm, 1 mm] }
fluid: { viscosity: 1 mPa s }
bed: { permeability: 1000 D, top: 0 }
boundary:
  - { name: inlet, side: left, range: [0, H], velocity: [6 * U * y * (H - y) / H^2, 0] }
  - { name: outlet, side: right, range: [0, H], pressure: 0 }
method: { scheme: hdiv-hdg, resolution: 64 }
transport:
  fluid: { diffusivity: 2e-9 m2/s }
  bed: { diffusivity: 1.4e-9 m2/s, porosity: 0.4, dispersivity: [0.1 mm, 0.01 mm] }
  boundary:
    - { name: inlet, inflow: (t < pulse) * sin(pi * t / pulse)^2 }
  time: { end: 4 min, step: 1 s, saves: 24 }
probes: [[4 mm, 0.5 mm], [4 mm, -0.3 mm]]
