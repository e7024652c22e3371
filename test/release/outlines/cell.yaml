anyOf:
  - $schema?: string
    description?: string
    length?: string | number
    size?: [number | string]
    solids:
      - anyOf:
          - shape: =circle
            center: [number | string]
            radius: number | string
            phase?: string
            conductivity?: number
            permeability?: number | string
          - shape: =ellipse
            center: [number | string]
            semiAxes: [number | string]
            angle?: number | string
            phase?: string
            conductivity?: number
            permeability?: number | string
          - shape: =rectangle
            center: [number | string]
            size: [number | string]
            angle?: number | string
            phase?: string
            conductivity?: number
            permeability?: number | string
          - shape: =polygon
            vertices: [[number | string]]
            phase?: string
            conductivity?: number
            permeability?: number | string
    depth?: number | string
    fluid?:
      viscosity: number | string
      rheology:
        anyOf:
          - { model: =bingham, yieldStress: number | string, regularization: number | string }
          - { model: =power-law, index: number, rate?: number | string, leastRate?: number | string }
          - model: =carreau
            index: number
            time: number | string
            infiniteViscosity?: number | string
    gradients?: [[number | string]]
  - $schema?: string
    description?: string
    length?: string | number
    size?: [number | string]
    solids:
      - anyOf:
          - shape: =sphere
            center: [number | string]
            radius: number | string
            phase?: string
            conductivity?: number
            permeability?: number | string
          - shape: =ellipsoid
            center: [number | string]
            semiAxes: [number | string]
            angle?: number | string
            about?: [number]
            phase?: string
            conductivity?: number
            permeability?: number | string
          - shape: =box
            center: [number | string]
            size: [number | string]
            angle?: number | string
            about?: [number]
            phase?: string
            conductivity?: number
            permeability?: number | string
          - shape: =cylinder
            center: [number | string]
            radius: number | string
            axis: [number]
            length?: number | string
            phase?: string
            conductivity?: number
            permeability?: number | string
          - shape: =stl
            file: string
            scale?: number
            center?: [number | string]
            angle?: number | string
            about?: [number]
            phase?: string
            conductivity?: number
            permeability?: number | string
          - shape: =gyroid
            level?: number
            porosity?: number
            sheet?: boolean
            phase?: string
            conductivity?: number
            permeability?: number | string
          - shape: =schwarz-p
            level?: number
            porosity?: number
            sheet?: boolean
            phase?: string
            conductivity?: number
            permeability?: number | string
          - shape: =diamond
            level?: number
            porosity?: number
            sheet?: boolean
            phase?: string
            conductivity?: number
            permeability?: number | string
          - shape: =formula
            inside: string
            phase?: string
            conductivity?: number
            permeability?: number | string
