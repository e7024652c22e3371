# interstice solve examples/ripple.yaml --out results
description: Water over a rippled sand bed, on a curved Gmsh mesh
domain: { mesh: ripple.msh, length: 1 mm }
fluid: { viscosity: 1 mPa s }
bed: { permeability: 200 D }
interface: { law: beavers-joseph, alpha: 1 }
boundary:
  - { tag: inlet, pressure: 0.001 Pa }
  - { tag: outlet, pressure: 0 }
  - { tag: surface, slip: true }
method: { degree: 4 }
probes: [[10 mm, 3 mm], [10 mm, 0]]
