format: string
version: number
dimension?: number
converged: boolean
failure?: string
probes:
  - error:
      anyOf:
        - 'null'
        - head?: number
          velocity: number
          pressure: number
          matrix?: { velocity: number, pressure: number }
    at: [number]
    region: string
    bed?: string
    velocity: [number]
    pressure: number
    head?: number
    matrix?: { velocity: [number], pressure: number }
profiles:
  - name: string
    points:
      - at: [number]
        region: string
        bed?: string
        velocity: [number]
        pressure: number
        head?: number
        matrix?: { velocity: [number], pressure: number }
fluxes:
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
      contacts:
        - value: number
          error: number | null
          name: string
          inflow: { value: number, error: number | null }
      sources: number
      stored?: { value: number, error: number | null }
      massDefect: number
massDefect: number
iterations?: number
history?: [number]
adaptation?: { converged: boolean, history: [{ unknowns: number, estimate: number }] }
nonlinear?: { iteration: string, converged: boolean, history: [{ change: number, share: number }] }
rheology?:
  model: string
  cells: { anyOf: ['null', { degree: number, solves: number, error: number | null }] }
  converged: boolean
  history: [{ residual: number, length: number }]
basis?:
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
      probes:
        - at: [number]
          region: string
          bed?: string
          velocity: [number]
          pressure: number
          head?: number
          matrix?: { velocity: [number], pressure: number }
      fluxes:
        format: string
        version: number
        dimension?: number
        converged: boolean
        failure?: string
        probes:
          - error:
              anyOf:
                - 'null'
                - head?: number
                  velocity: number
                  pressure: number
                  matrix?: { velocity: number, pressure: number }
            at: [number]
            region: string
            bed?: string
            velocity: [number]
            pressure: number
            head?: number
            matrix?: { velocity: [number], pressure: number }
        profiles:
          - name: string
            points:
              - at: [number]
                region: string
                bed?: string
                velocity: [number]
                pressure: number
                head?: number
                matrix?: { velocity: [number], pressure: number }
        fluxes:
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
              contacts:
                - value: number
                  error: number | null
                  name: string
                  inflow: { value: number, error: number | null }
              sources: number
              stored?: { value: number, error: number | null }
              massDefect: number
        massDefect: number
        iterations?: number
        history?: [number]
        adaptation?: { converged: boolean, history: [{ unknowns: number, estimate: number }] }
        nonlinear?: { iteration: string, converged: boolean, history: [{ change: number, share: number }] }
        rheology?:
          model: string
          cells: { anyOf: ['null', { degree: number, solves: number, error: number | null }] }
          converged: boolean
          history: [{ residual: number, length: number }]
        basis?:
          origin: string
          subdivisions: number
          oversampling: number
          fineGrid: [number]
          folded: number
        time?: { end: number, reached: number, steps: number, scheme: string, series: [any] }
        transport?:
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
        interface:
          anyOf:
            - 'null'
            - law: string
              height: number | null
              balance?: string
              alpha?: number
              beta?: [[number]]
              sqrtK?: string
              '*': any
        cell:
          anyOf:
            - 'null'
            - N: number
              Ns: number
              M: [number]
              higher?: { W: number, A: [number], C: number }
              origin: string
              K: [[number]]
              offset: number
              scale: number
            - N: [[number]]
              Ns: [number]
              M: [[number]]
              origin: string
              K: [[number]]
              offset: number
              scale: number
        beds?:
          - name: string
            model: string
            conductivity?: [[number]]
            forchheimer?: [number]
            interface:
              anyOf:
                - 'null'
                - law: string
                  height: number | null
                  balance?: string
                  alpha?: number
                  beta?: [[number]]
                  sqrtK?: string
                  '*': any
            cell:
              anyOf:
                - 'null'
                - origin: string
                  K: [[number]]
                  scale: number
                  sides:
                    - anyOf:
                        - N: number
                          Ns: number
                          M: [number]
                          higher?: { W: number, A: [number], C: number }
                          normal: [number]
                          offset: number
                        - { N: [[number]], Ns: [number], M: [[number]], normal: [number], offset: number }
        method:
          scheme: string
          solver: string
          stress: string
          degree: number | null
          resolution: number | null
          tol?: number
          unknowns: number
        warnings: [string]
        input: { file: string | null, case: {} }
        program: { name: string, version: string }
transport?:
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
interface:
  anyOf:
    - 'null'
    - law: string
      height: number | null
      balance?: string
      alpha?: number
      beta?: [[number]]
      sqrtK?: string
      '*': any
cell:
  anyOf:
    - 'null'
    - N: number
      Ns: number
      M: [number]
      higher?: { W: number, A: [number], C: number }
      origin: string
      K: [[number]]
      offset: number
      scale: number
    - N: [[number]]
      Ns: [number]
      M: [[number]]
      origin: string
      K: [[number]]
      offset: number
      scale: number
beds?:
  - name: string
    model: string
    conductivity?: [[number]]
    forchheimer?: [number]
    interface:
      anyOf:
        - 'null'
        - law: string
          height: number | null
          balance?: string
          alpha?: number
          beta?: [[number]]
          sqrtK?: string
          '*': any
    cell:
      anyOf:
        - 'null'
        - origin: string
          K: [[number]]
          scale: number
          sides:
            - anyOf:
                - N: number
                  Ns: number
                  M: [number]
                  higher?: { W: number, A: [number], C: number }
                  normal: [number]
                  offset: number
                - { N: [[number]], Ns: [number], M: [[number]], normal: [number], offset: number }
method:
  scheme: string
  solver: string
  stress: string
  degree: number | null
  resolution: number | null
  tol?: number
  unknowns: number
warnings: [string]
input: { file: string | null, case: {} }
program: { name: string, version: string }
