# interstice study examples/studies/outlet-sensitivity.yaml --out outlet
description: The coupled flow of Kröker, Oladyshkin and Rybak (2023), and which of four inputs it depends on where
run: solve
input:
  constants: { level: 0, opening: 0.25 }
  domain: { x: [0, 2], y: [-1, 1] }
  fluid: { viscosity: 1e-3 }
  bed: { permeability: 1e-6, top: level }
  interface: { law: beavers-joseph }
  boundary:
    # The paper prints sin(pi*x), which sends nothing through the outlet on balance.
    - { side: top, velocity: [0, '-0.1*sin(pi*x/2)'] }
    - { side: right, range: [level, level + opening], traction: [0, 0] }
  method: { resolution: 32, estimate: false }
# The paper gives the ranges and modes, but not the shapes, of the first three. The spread of k is fitted to its
# total index of k for u: with a sigma of 1, that index is 2.4 times as large.
vary:
  interface.alpha: { beta: [2, 10], within: [0, 10] }
  constants.level: { beta: [6, 2], within: [-0.125, 0.025] }
  bed.permeability: { lognormal: { median: 1e-6, sigma: 0.35 }, within: [1e-8, 1e-5] }
  constants.opening: { uniform: [0, 0.475] }
outputs: [fields.u, fields.v]
fields: { points: [40, 40] }
method: chaos
degree: 2
