$schema?: string
description?: string
run: =cell | =solve | =validate
input?: { anyOf: [string, { '*': any }] }
options?: { '*': any }
pack?:
  grains?: integer
  porosity?: number
  spread?: number
  gap?: number
  dimension?: =2 | =3
  length?: string | number
  seed?: integer
subvolumes?: { sizes: [integer], count?: integer, cover?: boolean, within?: number }
vary?:
  '*':
    anyOf:
      - [any]
      - { from: number | string, to: number | string, count?: integer, log?: boolean }
      - { uniform: [number | string] }
      - { normal: [number | string], within?: [number | string] }
      - { lognormal: { median: number | string, sigma: number }, within?: [number | string] }
      - { beta: [number], within?: [number | string] }
      - { samples: string, column?: string | integer, unit?: string }
      - field:
          median: number | string
          sigma: number
          correlationLength: { anyOf: [string | number, [string | number]] }
          terms: integer
          covariance?: =exponential | =gaussian
          coefficients?: =normal | =uniform
          minimum?: number | string
          along?: =x | =y
          x?: [string | number]
          y?: [string | number]
outputs: [string]
fields?: { x?: [string | number], y?: [string | number], points?: [integer] }
method?: =grid | =monte-carlo | =sparse-grid | =chaos
samples?: integer
seed?: integer
level?: integer
rule?: =gauss-legendre | =gauss-patterson
degree?: integer
refinements?: integer
