description: The case of the stored checkpoint, which has a resolution of 12
domain: { x: [0, 1], y: [-1, 0.5], periodic: x }
fluid: { viscosity: 1 }
bed: { cell: { solids: [{ shape: circle, center: [0.5, 0.5], radius: 0.3 }] }, scale: 1, top: 0 }
boundary: [{ side: top, velocity: [1, 0] }]
probes: [[0.5, 0.25]]
