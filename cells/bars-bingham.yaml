description: Fresh concrete between reinforcing bars, after Kolařík, Patzák and Zeman
solids:
  - { shape: circle, center: [0.5, 0.5], radius: 0.25 }
fluid:
  viscosity: 10
  rheology: { model: bingham, yieldStress: 20, regularization: 7.5 }
gradients: [[-1, 0], [-100, 0], [-300, 0], [-1000, 0]]
