# interstice solve examples/pulsating.yaml --out results
description: A pulsating pressure drives water along a channel, over a bed that stores some of it
constants: { P: 0.2 Pa, period: 2 s }
domain: { x: [0, 10 mm], y: [-2 mm, 2 mm] }
fluid: { viscosity: 1 mPa s, density: 1000 }
bed: { permeability: 1000 D, top: 0, storage: 1e-3 1/Pa }
boundary:
  - { side: left, pressure: P * sin(2*pi*t / period) }
  - { side: right, pressure: 0 }
time: { end: 4 s, step: 50 ms, saves: 16 }
probes: [[5 mm, 1 mm], [5 mm, -1 mm]]
