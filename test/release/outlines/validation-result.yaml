warnings: [string]
program: { name: string, version: string }
format: string
version: number
converged: boolean
verdict?:
  text: string
  law: string
  alpha?: number
  offset: number | null
  errors: { velocity: number, pressure: number }
  uncertainty: { velocity: number, pressure: number }
  poor: boolean
  equal: [number]
  undecided: [number]
  betterFit?:
    law: string
    alpha?: number
    offset: number
    errors: { velocity: number, pressure: number }
laws:
  - errors: { velocity: number, pressure: number }
    sections:
      - x: number
        y?: number
        errors:
          w?: number | null
          u: number | null
          v: number | null
          velocity: number | null
          pressure: number | null
        u: [number]
        v: [number]
        w?: [number]
        p: [number | null]
    probes: [{ at: [number], velocity: [number], pressure: number | null }]
    law: string
    alpha?: number
    calibrated: boolean
    rank: number
    ranks?: { velocity: number, pressure: number }
limitedBy?: string
refused: [{ law: string, reason: string }]
reference:
  method: string
  reason?: string
  averaging: string
  origin: string
  heights: [[number]]
  errors: { velocity: number, pressure: number }
  sections:
    - x: number
      y?: number
      errors:
        w?: number | null
        u: number | null
        v: number | null
        velocity: number | null
        pressure: number | null
      u: [number]
      v: [number]
      w?: [number]
      p: [number | null]
  probes: [{ at: [number], velocity: [number], pressure: number | null }]
macroscale:
  scheme: string
  degree: number | null
  resolution: number
  errors: { velocity: number, pressure: number }
bed: { interface: number, crest: number, rowHeight: number, isLevel?: boolean }
calibration:
  anyOf:
    - 'null'
    - law: string
      alpha:
        value: number
        error: number
        range: [number]
        atLimit: boolean
        determined?: boolean
        curve: [{ velocity: number, pressure: number, value: number }]
        sections:
          - u:
              anyOf:
                - 'null'
                - { value: number, error: number, range: [number], atLimit: boolean, determined?: boolean }
            v:
              anyOf:
                - 'null'
                - { value: number, error: number, range: [number], atLimit: boolean, determined?: boolean }
            pressure:
              anyOf:
                - 'null'
                - { value: number, error: number, range: [number], atLimit: boolean, determined?: boolean }
            x: number
            w?:
              anyOf:
                - 'null'
                - { value: number, error: number, range: [number], atLimit: boolean, determined?: boolean }
      offset:
        value: number
        error: number
        range: [number]
        atLimit: boolean
        determined?: boolean
        curve: [{ velocity: number, pressure: number, value: number }]
        sections:
          - u:
              anyOf:
                - 'null'
                - { value: number, error: number, range: [number], atLimit: boolean, determined?: boolean }
            v:
              anyOf:
                - 'null'
                - { value: number, error: number, range: [number], atLimit: boolean, determined?: boolean }
            pressure:
              anyOf:
                - 'null'
                - { value: number, error: number, range: [number], atLimit: boolean, determined?: boolean }
            x: number
            w?:
              anyOf:
                - 'null'
                - { value: number, error: number, range: [number], atLimit: boolean, determined?: boolean }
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
