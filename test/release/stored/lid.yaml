description: The case of the stored resolved flow and validation
domain: { x: [0, 1], y: [-1, 0.5], periodic: x }
fluid: { viscosity: 1 }
bed: { cell: cell-result-1.json, scale: 0.5, top: 0 }
boundary: [{ side: top, velocity: [1, 0] }]
method: { resolution: 4 }
probes: [[0.5, 0.25]]
