run: cell
input: ../../../cells/circle.json
vary: { solids.0.radius: [0.25] }
outputs: [permeability.value.0.0]
