# interstice study examples/studies/grain-sensitivity.yaml --out grain
description: What matters most to a bed of ellipses, the length, the thickness or the tilt?
run: cell
input: ../../cells/ellipse.json
options: { tol: 1e-4 }
vary:
  solids.0.semiAxes.0: { uniform: [0.35, 0.42] }
  solids.0.semiAxes.1: { normal: [0.2, 0.01] }
  solids.0.angle: { beta: [2, 2], within: [35, 55] }
outputs: [permeability.value.0.0, permeability.value.0.1, interface.N.value]
method: chaos
