format: string
version: number
converged: boolean
method: string
runs: { total: number, converged: number, unconverged: number, failed: number, pending: number }
rows:
  - inputs: { '*': any }
    outputs: { '*': { anyOf: [number | boolean | string | null, [any]] } }
    errors: { '*': number }
    status: string
    cause?: string
    key: string
statistics?:
  '*':
    mean: { anyOf: [number | null, [any]] }
    variance: { anyOf: [number | null, [any]] }
    error:
      mean: { anyOf: [number | null, [any]] }
      variance: { anyOf: [number | null, [any]] }
      runs: number | null
    runs: number
    leftOut: number
    sobol?:
      '*':
        first: { anyOf: [number | null, [any]] }
        total: { anyOf: [number | null, [any]] }
        error: { anyOf: [number | null, [any]] }
    averaged?: { '*': { first: number | null, total: number | null, error: number | null } }
    interactions?: [{ inputs: [string], share: number | null }]
groups?:
  - inputs: { '*': any }
    statistics:
      '*':
        mean: { anyOf: [number | null, [any]] }
        variance: { anyOf: [number | null, [any]] }
        error:
          mean: { anyOf: [number | null, [any]] }
          variance: { anyOf: [number | null, [any]] }
          runs: number | null
        runs: number
        leftOut: number
        sobol?:
          '*':
            first: { anyOf: [number | null, [any]] }
            total: { anyOf: [number | null, [any]] }
            error: { anyOf: [number | null, [any]] }
        averaged?: { '*': { first: number | null, total: number | null, error: number | null } }
        interactions?: [{ inputs: [string], share: number | null }]
representative?: [{ inputs: { '*': any }, within: number, sizes: { '*': number | null } }]
fields?: { x: [number], y: [number], points: [number] }
warnings: [string]
input: { file: string | null, study: {} }
program: { name: string, version: string }
