# interstice study examples/studies/radius-sweep.yaml
description: Permeability and slip against the radius of a square array of cylinders
run: cell
input: ../../cells/circle.json
vary:
  solids.0.radius: { from: 0.1, to: 0.45, count: 8 }
outputs: [porosity, permeability.value.0.0, interface.N.value]
