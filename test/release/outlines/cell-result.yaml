anyOf:
  - dimension: number
    interface:
      anyOf:
        - 'null'
        - W?: { value: number, error: number }
          A?: { value: [number], error: [number] }
          C?: { value: number, error: number }
          offset: number
          N: { value: number, error: number }
          Ns: { value: number | null, error: number | null }
          M: { value: [number], error: [number] }
          alphaBJ: { value: number | null, error: number | null }
    format: string
    version: number
    converged: boolean
    length: number | null
    porosity: number
    connectedPorosity: number
    percolates: [boolean]
    permeability: &permeability
      value: [[number | null]]
      error: [[number | null]]
      m2: { anyOf: ['null', [[number | null]]] }
      mD: { anyOf: ['null', [[number | null]]] }
      solverError: { anyOf: ['null', [[number | null]]] }
      discretisationError: { anyOf: ['null', [[number | null]]] }
      principal:
        anyOf: ['null', { value: [number], error: [number], directions: [[number]] }]
    diffusivity?: &tensor { value: [[number | null]], error: [[number | null]] }
    formationFactor?: &byAxis { value: [number | null], error: [number | null] }
    tortuosity?: *byAxis
    conductivity?: *tensor
    axialPermeability?: { value: number, error: number, m2: number | null, mD: number | null }
    meanFlow?: &meanFlow { axis: number, grain: number }
    dispersion?: &dispersion [{ peclet: number, value: [[number | null]], error: [[number | null]] }]
    flowCurve?: &flowCurve
      - gradient: [number]
        flux: { value: [number], error: [number] }
        tangent: { value: [[number]], error: [[number]] }
        converged: boolean
        steps: number
    method: string
    boundary: string
    iterations: number | null
    image: &image
      anyOf:
        - 'null'
        - { shape: [number], pore: string, shade: string | null, throatWidth: number | null }
    warnings: [string]
    input: &input
      file: string | null
      cell: any # as in cell.yaml
      options:
        method?: string
        tol?: number
        interface?: boolean
        offset?: number
        axis?: string
        maxIterations?: number
        pore?: { anyOf: [string | number, [number]] }
        voxel?: string | number
        shape?: [number]
        dtype?: string
        header?: number
        box?: [number]
        unit?: string
        array?: string
        crop?: string
        boundary?: string
        refine?: number
    program: { name: string, version: string }
  - dimension: number
    interface:
      anyOf:
        - 'null'
        - offset: number
          N: { value: [[number | null]], error: [[number | null]] }
          Ns: { value: [number | null], error: [number | null] }
          M: { value: [[number | null]], error: [[number | null]] }
          alphaBJ: { value: [number | null], error: [number | null] }
    format: string
    version: number
    converged: boolean
    length: number | null
    porosity: number
    connectedPorosity: number
    percolates: [boolean]
    permeability: *permeability
    diffusivity?: *tensor
    formationFactor?: *byAxis
    tortuosity?: *byAxis
    conductivity?: *tensor
    meanFlow?: *meanFlow
    dispersion?: *dispersion
    flowCurve?: *flowCurve
    method: string
    boundary: string
    iterations: number | null
    image: *image
    warnings: [string]
    input: *input
    program: { name: string, version: string }
