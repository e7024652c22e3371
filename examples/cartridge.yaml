description: A filter cartridge in its housing. Oil enters at the side, crosses the sleeve, and leaves along the core.
# The sleeve holds nearly all the resistance, so the pressure drop is close to that of radial flow:
#   Δp = Q μ ln(b/a) / (2π L K) = 16,421 Pa,
# with the radii a = 14 mm and b = 26 mm, and L = 60 mm. The first two probes show it.
domain: { mesh: cartridge.msh, length: 1 mm }
fluid: { viscosity: 60 mPa s }
bed: { tag: sleeve, permeability: 1e-10 m2 }
boundary:
  - { tag: inlet, rate: 1 L/min }
  - { tag: outlet, pressure: 0 }
probes: [[32 mm, 0, 30 mm], [0, 0, 30 mm], [0, 20 mm, 30 mm]]
