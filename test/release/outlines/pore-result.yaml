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
warnings: [string]
program: { name: string, version: string }
format: string
version: number
converged: boolean
probes:
  - error:
      anyOf:
        - 'null'
        - head?: number
          velocity: number
          pressure: number
          matrix?: { velocity: number, pressure: number }
    at: [number]
    bed?: string
    velocity: [number]
    head?: number
    matrix?: { velocity: [number], pressure: number }
    region: string
    pressure: number | null
profiles:
  - name: string
    points:
      - at: [number]
        bed?: string
        velocity: [number]
        head?: number
        matrix?: { velocity: [number], pressure: number }
        region: string
        pressure: number | null
error: { velocity: number, pressure: number }
interface: { anyOf: ['null', { height: number }] }
method:
  stress: string
  resolution: number | null
  unknowns: number
  name?: string
  reason?: string
iterations: number | null
input:
  options: { method?: string, tol?: number, resolution?: number, maxIterations?: number }
  file: string | null
  case: {}
