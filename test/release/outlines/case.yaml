$schema?: string
description?: string
constants?: { '*': number | string }
domain:
  x?: [number | string]
  y?: [number | string]
  z?: [number | string]
  boxes?: [{ x: [number | string], y: [number | string], z?: [number | string] }]
  mesh?: string
  length?: number | string
  periodic?: { anyOf: [=x | =y | =z, [=x | =y | =z]] }
  axisymmetric?: =x | =y
  depth?: number | string
fluid:
  viscosity: number | string
  density?: number | string
  inertia?: boolean
  rheology?:
    anyOf:
      - { model: =bingham, yieldStress: number | string, regularization: number | string }
      - { model: =power-law, index: number, rate?: number | string, leastRate?: number | string }
      - model: =carreau
        index: number
        time: number | string
        infiniteViscosity?: number | string
  stress?: =gradient | =symmetric
  force?: [number | string]
  source?: number | string
gravity?: [number | string]
bed?:
  cell?: { anyOf: [string, { '*': any }] }
  image?:
    pore?: { anyOf: [string | number, [number]] }
    voxel?: string | number
    shape?: [integer]
    dtype?: string
    header?: integer
    array?: string
    crop?: string
    mask?: { anyOf: [string | number, [number]] }
    denoise?: boolean
    bin?: integer
    boundary?: =periodic | =sealed | =mirror
    refine?: integer
  scale?: number | string
  angle?: number | string
  about?: [number]
  firstAxis?: [number]
  plane?: =xz | =yz | =xy | =zx | =zy | =yx
  permeability?:
    anyOf:
      - number | string
      - [[number | string]]
      - file?: string
        values?: [[number]]
        cells?: [{ anyOf: [string, { '*': any }] }]
        unit?: string
        x?: [number | string]
        y?: [number | string]
        array?: string
        shape?: [integer]
        slice?: { i?: integer, j?: integer, k?: integer }
  conductivity?:
    anyOf:
      - number | string
      - [[number | string]]
      - file?: string
        values?: [[number]]
        cells?: [{ anyOf: [string, { '*': any }] }]
        unit?: string
        x?: [number | string]
        y?: [number | string]
        array?: string
        shape?: [integer]
        slice?: { i?: integer, j?: integer, k?: integer }
  top?: number | string
  tag?: { anyOf: [string | number, [string | number]] }
  model?: =darcy | =brinkman | =dual-porosity
  forchheimer?: number | string
  effectiveViscosity?: number | string
  matrix?:
    permeability: number | string
    shapeFactor: number | string
    storage?: number | string
    source?: number | string
  storage?: number | string
  force?: [number | string]
  source?: number | string
beds?:
  - name?: string | number
    x?: [number | string]
    y?: [number | string]
    z?: [number | string]
    cell?: { anyOf: [string, { '*': any }] }
    image?:
      pore?: { anyOf: [string | number, [number]] }
      voxel?: string | number
      shape?: [integer]
      dtype?: string
      header?: integer
      array?: string
      crop?: string
      mask?: { anyOf: [string | number, [number]] }
      denoise?: boolean
      bin?: integer
      boundary?: =periodic | =sealed | =mirror
      refine?: integer
    scale?: number | string
    angle?: number | string
    about?: [number]
    firstAxis?: [number]
    plane?: =xz | =yz | =xy | =zx | =zy | =yx
    permeability?:
      anyOf:
        - number | string
        - [[number | string]]
        - file?: string
          values?: [[number]]
          cells?: [{ anyOf: [string, { '*': any }] }]
          unit?: string
          x?: [number | string]
          y?: [number | string]
          array?: string
          shape?: [integer]
          slice?: { i?: integer, j?: integer, k?: integer }
    conductivity?:
      anyOf:
        - number | string
        - [[number | string]]
        - file?: string
          values?: [[number]]
          cells?: [{ anyOf: [string, { '*': any }] }]
          unit?: string
          x?: [number | string]
          y?: [number | string]
          array?: string
          shape?: [integer]
          slice?: { i?: integer, j?: integer, k?: integer }
    top?: number | string
    tag?: { anyOf: [string | number, [string | number]] }
    model?: =darcy | =brinkman | =dual-porosity
    forchheimer?: number | string
    effectiveViscosity?: number | string
    matrix?:
      permeability: number | string
      shapeFactor: number | string
      storage?: number | string
      source?: number | string
    storage?: number | string
    force?: [number | string]
    source?: number | string
    interface?:
      law?: =beavers-joseph | =forced-infiltration | =generalized | =higher-order | =jaeger-mikelic | =navier-slip | =saffman | =stress-jump
      offset?: number | string
      balance?: =static | =total | =normal
      alpha?: number
      sqrtK?: =tangential | =trace | =isotropic
      slipLength?: number | string
      beta?: { anyOf: [number, [[number]]] }
interface?:
  law?: =beavers-joseph | =forced-infiltration | =generalized | =higher-order | =jaeger-mikelic | =navier-slip | =saffman | =stress-jump
  offset?: number | string
  balance?: =static | =total | =normal
  alpha?: number
  sqrtK?: =tangential | =trace | =isotropic
  slipLength?: number | string
  beta?: { anyOf: [number, [[number]]] }
boundary?:
  - name?: string | number
    side?: =left | =right | =front | =back | =bottom | =top | string
    tag?: string | number
    range?: { anyOf: [[number | string], [[number | string]]] }
    at?: number | string
    velocity?: [number | string]
    flux?: number | string
    rate?: number | string
    pressure?: number | string
    head?: number | string
    matrixPressure?: number | string
    traction?: [number | string]
    slip?: =true
time?:
  end: number | string
  step?: number | string
  scheme?: =bdf2 | =backward-euler
  saves?: integer
  initial?:
    velocity?: [number | string]
    pressure?: number | string
    head?: number | string
    matrixPressure?: number | string
transport?:
  fluid:
    diffusivity: number | string
    decay?: number | string
    initial?: number | string
    source?: number | string
  bed?:
    diffusivity?: number | string
    decay?: number | string
    initial?: number | string
    source?: number | string
    porosity?: number
    dispersivity?: [number | string]
  boundary?: [{ name: string | number, inflow?: number | string, concentration?: number | string }]
  time?:
    end?: number | string
    step?: number | string
    scheme?: =bdf2 | =backward-euler
    saves?: integer
  method?:
    coupling?: =monolithic | =partitioned | =robin-robin
    degree?: integer
    penalty?: number
    exponent?: number
    robin?: number | string
method?:
  scheme?: =taylor-hood | =staggered | =nitsche-p1p1 | =mini | =mixed | =msfem | =hdiv-hdg | =edg-hdg | =hdg | =staggered-dg | =stabilized-p1p0 | =fully-mixed | =cg-dg | =dg-dg | =dg-fv
  solver?: =direct | =multigrid | =robin-robin | =optimized-robin | =neumann-neumann | =interface-cg | =minres | =nested | =two-grid
  tol?: number
  resolution?: integer
  degree?: integer
  form?: =symmetric | =incomplete | =non-symmetric
  penalty?: number
  layers?: integer
  adapt?: { tolerance: number, maxUnknowns?: integer }
  tolerance?: number
  maxIterations?: integer
  robin?: { fluid: number, bed: number }
  rule?: =max-line | =max-hyperbola | =mean-line | =mean-hyperbola
  subdomains?: [integer]
  levels?: [integer]
  corrections?: boolean
  coarse?: integer
  subdivisions?: integer
  oversampling?: number
  basis?: string
  cellDegree?: integer
  nonlinear?: { iteration?: =newton | =picard, tolerance?: number, maxSteps?: integer }
  estimate?: boolean
probes?: [[number | string]]
profiles?:
  - { name?: string | number, from: [number | string], to: [number | string], points?: integer }
