subdivisions: number
oversampling: number
fineGrid: [number]
folded: number
format: string
version: number
converged: boolean
resolution: number
lines: { x: [number], y: [number] }
upscaled: [[{ anyOf: ['null', [number]] }]]
warnings: [string]
input: { file: string | null, case: {} }
program: { name: string, version: string }
