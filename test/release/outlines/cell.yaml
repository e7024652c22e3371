anyOf:
  - $schema?: string
    description?: string
    length?: string | number
    size?: [number]
    solids:
      - anyOf:
          - {
              shape: =circle,
              center: [number],
              radius: number,
              phase?: string,
              conductivity?: number,
              permeability?: number,
            }
          - {
              shape: =ellipse,
              center: [number],
              semiAxes: [number],
              angle?: number,
              phase?: string,
              conductivity?: number,
              permeability?: number,
            }
          - {
              shape: =rectangle,
              center: [number],
              size: [number],
              angle?: number,
              phase?: string,
              conductivity?: number,
              permeability?: number,
            }
          - { shape: =polygon, vertices: [[number]], phase?: string, conductivity?: number, permeability?: number }
    depth?: number
    fluid?:
      viscosity: number | string
      rheology:
        anyOf:
          - { model: =bingham, yieldStress: number | string, regularization: number | string }
          - model: =power-law
            index: number
            rate?: number | string
            leastRate?: number | string
          - model: =carreau
            index: number
            time: number | string
            infiniteViscosity?: number | string
    gradients?: [[number | string]]
  - $schema?: string
    description?: string
    length?: string | number
    size?: [number]
    solids:
      - anyOf:
          - { shape: =sphere, center: [number], radius: number }
          - shape: =ellipsoid
            center: [number]
            semiAxes: [number]
            angle?: number
            about?: [number]
          - shape: =box
            center: [number]
            size: [number]
            angle?: number
            about?: [number]
          - shape: =cylinder
            center: [number]
            radius: number
            axis: [number]
            length?: number
          - shape: =stl
            file: string
            scale?: number
            center?: [number]
            angle?: number
            about?: [number]
          - shape: =gyroid
            level?: number
            porosity?: number
            sheet?: boolean
          - shape: =schwarz-p
            level?: number
            porosity?: number
            sheet?: boolean
          - shape: =diamond
            level?: number
            porosity?: number
            sheet?: boolean
          - { shape: =formula, inside: string }
