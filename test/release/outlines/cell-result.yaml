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
    diffusivity?: { value: [[number | null]], error: [[number | null]] }
    formationFactor?: { value: [number | null], error: [number | null] }
    tortuosity?: { value: [number | null], error: [number | null] }
    conductivity?: { value: [[number | null]], error: [[number | null]] }
    axialPermeability?: { m2: number | null, mD: number | null, value: number, error: number }
    meanFlow?: { axis: number, grain: number }
    dispersion?: [{ value: [[number | null]], error: [[number | null]], peclet: number }]
    inertia?:
      darcy: { value: number, error: number }
      points:
        - reynolds: number
          permeability: { anyOf: [{ value: number, error: number }, { value: 'null', error: 'null' }] }
      forchheimer:
        anyOf:
          - 'null'
          - { perMetre: number | null, value: number, error: number, range: [number], misfit: number }
    morphology?:
      specificSurface: { value: number, error: number }
      poreSizes:
        anyOf:
          - 'null'
          - mean: { value: number, error: number }
            d10: { value: number, error: number }
            d50: { value: number, error: number }
            d90: { value: number, error: number }
            distribution: { fraction: [number], diameter: [number] }
      porosityProfiles: [[number]]
    format: string
    version: number
    converged: boolean
    length: number | null
    porosity: number
    connectedPorosity: number
    percolates: [boolean]
    permeability:
      value: [[number | null]]
      error: [[number | null]]
      m2: { anyOf: ['null', [[number | null]]] }
      mD: { anyOf: ['null', [[number | null]]] }
      solverError: { anyOf: ['null', [[number | null]]] }
      discretisationError: { anyOf: ['null', [[number | null]]] }
      principal: { anyOf: ['null', { value: [number], error: [number], directions: [[number]] }] }
    flowCurve?:
      - gradient: [number]
        flux: { value: [number], error: [number] }
        tangent: { value: [[number]], error: [[number]] }
        converged: boolean
        steps: number
    method: string
    boundary: string
    iterations: number | null
    image:
      anyOf:
        - 'null'
        - shape: [number]
          pore: string
          shade: string | null
          throatWidth: number | null
          edges?: [number]
          depth?: number
          porousFraction?: number
          sampleFraction?: number
          sideWallDrag?: [number | null]
          threshold?: { value: number, step: number, change: [number | null] }
    upscaling?:
      shape: [number]
      size: [number]
      axes: string
      permeableFraction: number
      hasPorosity: boolean
      bounds:
        - anyOf:
            - 'null'
            - wiener: [number]
              cardwellParsons: [number]
              solved: [number]
              cells: number
              isErrorSampled: boolean
      blocks:
        anyOf:
          - 'null'
          - widths: [[number]]
            permeability: { value: [[number]], error: [[number]] }
            porosity: { anyOf: ['null', [number]] }
      scan:
        anyOf:
          - 'null'
          - dimension: number
            boundary: string
            converged: boolean
            blockError: [number]
            cutError: number
      options:
        boundary?: string
        axis?: string
        tol?: number
        blocks?: [number]
        unit?: string
        spacing?: { anyOf: [string | number, [string | number]] }
        dx?: { anyOf: [string | number, [string | number]] }
        dy?: { anyOf: [string | number, [string | number]] }
        dz?: { anyOf: [string | number, [string | number]] }
        porosity?: number
        slice?: string
        shape?: [number]
        dtype?: string
        array?: string
    warnings: [string]
    input:
      file: string | null
      cell:
        anyOf:
          - 'null'
          - $schema?: string
            description?: string
            size?: [number]
            length?: number | string
            solids:
              - anyOf:
                  - phase?: string
                    conductivity?: number
                    permeability?: number
                    shape: string
                    center: [number]
                    radius: number
                  - phase?: string
                    conductivity?: number
                    permeability?: number
                    shape: string
                    center: [number]
                    semiAxes: [number]
                    angle?: number
                  - phase?: string
                    conductivity?: number
                    permeability?: number
                    shape: string
                    center: [number]
                    size: [number]
                    angle?: number
                  - phase?: string
                    conductivity?: number
                    permeability?: number
                    shape: string
                    vertices: [[number]]
            depth?: number
            fluid?:
              viscosity: number | string
              rheology:
                anyOf:
                  - { model: string, yieldStress: number | string, regularization: number | string }
                  - { model: string, index: number, rate?: number | string, leastRate?: number | string }
                  - { model: string, index: number, time: number | string, infiniteViscosity?: number | string }
            gradients?: [[number | string]]
          - $schema?: string
            description?: string
            size?: [number]
            length?: number | string
            solids:
              - anyOf:
                  - phase?: string
                    conductivity?: number
                    permeability?: number
                    shape: string
                    center: [number]
                    radius: number
                  - phase?: string
                    conductivity?: number
                    permeability?: number
                    angle?: number
                    about?: [number]
                    shape: string
                    center: [number]
                    semiAxes: [number]
                  - phase?: string
                    conductivity?: number
                    permeability?: number
                    angle?: number
                    about?: [number]
                    shape: string
                    center: [number]
                    size: [number]
                  - phase?: string
                    conductivity?: number
                    permeability?: number
                    shape: string
                    center: [number]
                    radius: number
                    axis: [number]
                    length?: number
                  - phase?: string
                    conductivity?: number
                    permeability?: number
                    shape: string
                    level?: number
                    porosity?: number
                    sheet?: boolean
                  - phase?: string
                    conductivity?: number
                    permeability?: number
                    shape: string
                    inside: string
                  - phase?: string
                    conductivity?: number
                    permeability?: number
                    angle?: number
                    about?: [number]
                    shape: string
                    file: string
                    scale?: number
                    center?: [number]
      options:
        method?: string
        tol?: number
        interface?: boolean
        offset?: number
        axis?: string
        maxIterations?: number
        box?: [number]
        unit?: string
        pore?: { anyOf: [string | number, [number]] }
        voxel?: string | number
        depth?: string | number
        porous?: string
        shape?: [number]
        dtype?: string
        header?: number
        array?: string
        crop?: string
        mask?: { anyOf: [string | number, [number]] }
        denoise?: boolean
        bin?: number
        boundary?: string
        refine?: number
        diffusion?: boolean
        conductivity?: { anyOf: [string, { '*': number }] }
        axial?: boolean
        peclet?: { anyOf: [boolean | number, [number]] }
        reynolds?: { anyOf: [boolean | number, [number]] }
        grain?: number | string
        morphology?: boolean
        all?: boolean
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
    diffusivity?: { value: [[number | null]], error: [[number | null]] }
    formationFactor?: { value: [number | null], error: [number | null] }
    tortuosity?: { value: [number | null], error: [number | null] }
    conductivity?: { value: [[number | null]], error: [[number | null]] }
    axialPermeability?: { m2: number | null, mD: number | null, value: number, error: number }
    meanFlow?: { axis: number, grain: number }
    dispersion?: [{ value: [[number | null]], error: [[number | null]], peclet: number }]
    inertia?:
      darcy: { value: number, error: number }
      points:
        - reynolds: number
          permeability: { anyOf: [{ value: number, error: number }, { value: 'null', error: 'null' }] }
      forchheimer:
        anyOf:
          - 'null'
          - { perMetre: number | null, value: number, error: number, range: [number], misfit: number }
    morphology?:
      specificSurface: { value: number, error: number }
      poreSizes:
        anyOf:
          - 'null'
          - mean: { value: number, error: number }
            d10: { value: number, error: number }
            d50: { value: number, error: number }
            d90: { value: number, error: number }
            distribution: { fraction: [number], diameter: [number] }
      porosityProfiles: [[number]]
    format: string
    version: number
    converged: boolean
    length: number | null
    porosity: number
    connectedPorosity: number
    percolates: [boolean]
    permeability:
      value: [[number | null]]
      error: [[number | null]]
      m2: { anyOf: ['null', [[number | null]]] }
      mD: { anyOf: ['null', [[number | null]]] }
      solverError: { anyOf: ['null', [[number | null]]] }
      discretisationError: { anyOf: ['null', [[number | null]]] }
      principal: { anyOf: ['null', { value: [number], error: [number], directions: [[number]] }] }
    flowCurve?:
      - gradient: [number]
        flux: { value: [number], error: [number] }
        tangent: { value: [[number]], error: [[number]] }
        converged: boolean
        steps: number
    method: string
    boundary: string
    iterations: number | null
    image:
      anyOf:
        - 'null'
        - shape: [number]
          pore: string
          shade: string | null
          throatWidth: number | null
          edges?: [number]
          depth?: number
          porousFraction?: number
          sampleFraction?: number
          sideWallDrag?: [number | null]
          threshold?: { value: number, step: number, change: [number | null] }
    upscaling?:
      shape: [number]
      size: [number]
      axes: string
      permeableFraction: number
      hasPorosity: boolean
      bounds:
        - anyOf:
            - 'null'
            - wiener: [number]
              cardwellParsons: [number]
              solved: [number]
              cells: number
              isErrorSampled: boolean
      blocks:
        anyOf:
          - 'null'
          - widths: [[number]]
            permeability: { value: [[number]], error: [[number]] }
            porosity: { anyOf: ['null', [number]] }
      scan:
        anyOf:
          - 'null'
          - dimension: number
            boundary: string
            converged: boolean
            blockError: [number]
            cutError: number
      options:
        boundary?: string
        axis?: string
        tol?: number
        blocks?: [number]
        unit?: string
        spacing?: { anyOf: [string | number, [string | number]] }
        dx?: { anyOf: [string | number, [string | number]] }
        dy?: { anyOf: [string | number, [string | number]] }
        dz?: { anyOf: [string | number, [string | number]] }
        porosity?: number
        slice?: string
        shape?: [number]
        dtype?: string
        array?: string
    warnings: [string]
    input:
      file: string | null
      cell:
        anyOf:
          - 'null'
          - $schema?: string
            description?: string
            size?: [number]
            length?: number | string
            solids:
              - anyOf:
                  - phase?: string
                    conductivity?: number
                    permeability?: number
                    shape: string
                    center: [number]
                    radius: number
                  - phase?: string
                    conductivity?: number
                    permeability?: number
                    shape: string
                    center: [number]
                    semiAxes: [number]
                    angle?: number
                  - phase?: string
                    conductivity?: number
                    permeability?: number
                    shape: string
                    center: [number]
                    size: [number]
                    angle?: number
                  - phase?: string
                    conductivity?: number
                    permeability?: number
                    shape: string
                    vertices: [[number]]
            depth?: number
            fluid?:
              viscosity: number | string
              rheology:
                anyOf:
                  - { model: string, yieldStress: number | string, regularization: number | string }
                  - { model: string, index: number, rate?: number | string, leastRate?: number | string }
                  - { model: string, index: number, time: number | string, infiniteViscosity?: number | string }
            gradients?: [[number | string]]
          - $schema?: string
            description?: string
            size?: [number]
            length?: number | string
            solids:
              - anyOf:
                  - phase?: string
                    conductivity?: number
                    permeability?: number
                    shape: string
                    center: [number]
                    radius: number
                  - phase?: string
                    conductivity?: number
                    permeability?: number
                    angle?: number
                    about?: [number]
                    shape: string
                    center: [number]
                    semiAxes: [number]
                  - phase?: string
                    conductivity?: number
                    permeability?: number
                    angle?: number
                    about?: [number]
                    shape: string
                    center: [number]
                    size: [number]
                  - phase?: string
                    conductivity?: number
                    permeability?: number
                    shape: string
                    center: [number]
                    radius: number
                    axis: [number]
                    length?: number
                  - phase?: string
                    conductivity?: number
                    permeability?: number
                    shape: string
                    level?: number
                    porosity?: number
                    sheet?: boolean
                  - phase?: string
                    conductivity?: number
                    permeability?: number
                    shape: string
                    inside: string
                  - phase?: string
                    conductivity?: number
                    permeability?: number
                    angle?: number
                    about?: [number]
                    shape: string
                    file: string
                    scale?: number
                    center?: [number]
      options:
        method?: string
        tol?: number
        interface?: boolean
        offset?: number
        axis?: string
        maxIterations?: number
        box?: [number]
        unit?: string
        pore?: { anyOf: [string | number, [number]] }
        voxel?: string | number
        depth?: string | number
        porous?: string
        shape?: [number]
        dtype?: string
        header?: number
        array?: string
        crop?: string
        mask?: { anyOf: [string | number, [number]] }
        denoise?: boolean
        bin?: number
        boundary?: string
        refine?: number
        diffusion?: boolean
        conductivity?: { anyOf: [string, { '*': number }] }
        axial?: boolean
        peclet?: { anyOf: [boolean | number, [number]] }
        reynolds?: { anyOf: [boolean | number, [number]] }
        grain?: number | string
        morphology?: boolean
        all?: boolean
    program: { name: string, version: string }
