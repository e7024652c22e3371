# interstice study examples/studies/random-packs.yaml --out packs
description: Permeability against porosity, with its spread over ten random packs at each
run: cell
pack: { grains: 6, spread: 0.3 }
options: { tol: 1e-3 }
vary:
  pack.porosity: [0.5, 0.6, 0.7, 0.8]
outputs: [permeability.value.0.0, interface.N.value]
method: monte-carlo
samples: 10
