format: string
version: number
converged: boolean
failure?: string
probes: &probes
  - error:
      anyOf:
        - 'null'
        - velocity: number
          pressure: number
          matrix?: { velocity: number, pressure: number }
    at: [number]
    region: string
    velocity: [number]
    pressure: number
    head?: number
    matrix?: { velocity: [number], pressure: number }
profiles: &profiles
  - name: string
    points: &points
      - at: [number]
        region: string
        velocity: [number]
        pressure: number
        matrix?: { velocity: [number], pressure: number }
fluxes: &fluxes
  boundary: [{ value: number, error: number | null, name: string }]
  interface: { anyOf: ['null', { value: number, error: number | null }] }
  infiltration: { anyOf: ['null', { value: number, error: number | null }] }
  sources: number
  stored?: { value: number, error: number | null }
  exchange?: { value: number, error: number | null }
  beds?:
    - name: string
      interface: { anyOf: ['null', { value: number, error: number | null }] }
      infiltration: { anyOf: ['null', { value: number, error: number | null }] }
      boundary: { value: number, error: number | null }
      contacts: [{ name: string, value: number, error: number | null, inflow: { value: number, error: number | null } }]
      sources: number
      massDefect: number
beds?: [{ name: string, model: string }]
massDefect: number
iterations?: number
history?: [number]
adaptation?: &adaptation { converged: boolean, history: [{ unknowns: number, estimate: number }] }
nonlinear?: &nonlinear { iteration: string, converged: boolean, history: [{ change: number, share: number }] }
rheology?: &rheology
  model: string
  cells: { anyOf: ['null', { degree: number, solves: number, error: number | null }] }
  converged: boolean
  history: [{ residual: number, length: number }]
basis?: &basis
  origin: string
  subdivisions: number
  oversampling: number
  fineGrid: [number]
  folded: number
time?:
  end: number
  reached: number
  steps: number
  scheme: string
  series:
    - time: number
      probes: *points
      fluxes:
        format: string
        version: number
        converged: boolean
        failure?: string
        probes: *probes
        profiles: *profiles
        fluxes: *fluxes
        massDefect: number
        iterations?: number
        history?: [number]
        adaptation?: *adaptation
        nonlinear?: *nonlinear
        rheology?: *rheology
        basis?: *basis
        time?: { end: number, reached: number, steps: number, scheme: string, series: [any] }
        transport?: &transport
          times: [number]
          mass:
            fluid: { value: [number], error: { anyOf: ['null', [number]] } }
            bed: { value: [number], error: { anyOf: ['null', [number]] } }
          supplied: { value: [number], error: { anyOf: ['null', [number]] } }
          removed: { value: [number], error: { anyOf: ['null', [number]] } }
          boundary:
            - name: string
              out: { value: [number], error: { anyOf: ['null', [number]] } }
              concentration:
                anyOf: ['null', { value: [number], error: { anyOf: ['null', [number]] } }]
          probes:
            - at: [number]
              concentration: { value: [number], error: { anyOf: ['null', [number]] } }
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
        interface: &interface
          anyOf:
            - 'null'
            - alpha?: number
              beta?: [[number]]
              sqrtK?: string
              law: string
              height: number | null
              balance?: string
        cell: &cell
          anyOf:
            - 'null'
            - scale: number
              N: number
              Ns: number
              M: [number]
              higher?: { W: number, A: [number], C: number }
              origin: string
              K: [[number]]
              offset: number
            - scale: number
              N: [[number]]
              Ns: [number]
              M: [[number]]
              origin: string
              K: [[number]]
              offset: number
        method: &method
          scheme: string
          solver: string
          stress: string
          degree: number | null
          resolution: number | null
          unknowns: number
        warnings: [string]
        input: { file: string | null, case: {} }
        program: { name: string, version: string }
transport?: *transport
interface: *interface
cell: *cell
method: *method
warnings: [string]
input: { file: string | null, case: {} }
program: { name: string, version: string }
