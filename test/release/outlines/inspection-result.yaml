dimension: number
shape: [number]
dtype: string
length: number | null
edges?: [number]
slices: { counted: number, all: number }
histogram: [{ low: number, high: number, fraction: number }]
choices: [{ pore: string, values: string, porosity: number }]
warnings: [string]
format: string
version: number
advice:
  - command: string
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
    findings:
      - kind: string
        message: string
        options:
          mask?: { anyOf: [string | number, [number]] }
          crop?: string
          denoise?: boolean
          bin?: number
    porosity: number
    bytes: number
    seconds: number
pictures: [string]
input:
  file: string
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
