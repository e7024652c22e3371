times: [number]
mass:
  fluid: { value: [number], error: { anyOf: ['null', [number]] } }
  bed: { value: [number], error: { anyOf: ['null', [number]] } }
supplied: { value: [number], error: { anyOf: ['null', [number]] } }
removed: { value: [number], error: { anyOf: ['null', [number]] } }
boundary:
  - name: string
    out: { value: [number], error: { anyOf: ['null', [number]] } }
    concentration: { anyOf: ['null', { value: [number], error: { anyOf: ['null', [number]] } }] }
probes: [{ at: [number], concentration: { value: [number], error: { anyOf: ['null', [number]] } } }]
massDefect: number
range: [number]
porosity: number | null
method:
  coupling: string
  degree: number
  unknowns: number
  steps: number
  scheme: string
  penalty?: number
  exponent?: number
  robin?: number
