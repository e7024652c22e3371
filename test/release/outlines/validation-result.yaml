warnings: [string]
program: { name: string, version: string }
format: string
version: number
converged: boolean
laws:
  - errors: { velocity: number, pressure: number }
    sections:
      - x: number
        errors: { u: number | null, v: number | null, velocity: number | null, pressure: number | null }
        u: [number]
        v: [number]
        p: [number | null]
    probes: [{ at: [number], velocity: [number], pressure: number | null }]
    law: string
    alpha?: number
    calibrated: boolean
    rank: number
refused: [{ law: string, reason: string }]
reference:
  method: string
  averaging: string
  origin: string
  heights: [[number]]
  errors: { velocity: number, pressure: number }
  sections:
    - x: number
      errors: { u: number | null, v: number | null, velocity: number | null, pressure: number | null }
      u: [number]
      v: [number]
      p: [number | null]
  probes: [{ at: [number], velocity: [number], pressure: number | null }]
macroscale:
  scheme: string
  degree: number | null
  resolution: number
  errors: { velocity: number, pressure: number }
bed: { interface: number, crest: number, rowHeight: number }
calibration:
  anyOf:
    - 'null'
    - law: string
      alpha:
        value: number
        error: number
        range: [number]
        atLimit: boolean
        curve: [{ velocity: number, pressure: number, value: number }]
        sections:
          - u: { anyOf: ['null', { value: number, error: number, range: [number], atLimit: boolean }] }
            v: { anyOf: ['null', { value: number, error: number, range: [number], atLimit: boolean }] }
            pressure: { anyOf: ['null', { value: number, error: number, range: [number], atLimit: boolean }] }
            x: number
      offset:
        value: number
        error: number
        range: [number]
        atLimit: boolean
        curve: [{ velocity: number, pressure: number, value: number }]
        sections:
          - u: { anyOf: ['null', { value: number, error: number, range: [number], atLimit: boolean }] }
            v: { anyOf: ['null', { value: number, error: number, range: [number], atLimit: boolean }] }
            pressure: { anyOf: ['null', { value: number, error: number, range: [number], atLimit: boolean }] }
            x: number
input:
  options:
    method?: string
    tol?: number
    resolution?: number
    averaging?: string
    members?: number
    sections?: [number]
    calibrate?: boolean
  file: string | null
  case: {}
