export { computeCell, type CellOptions, type CellSource } from './api/cell.js';
export { exportCell, type ExportOptions } from './api/export.js';
export { solveCase, type SolveOptions } from './api/solve.js';
export { viewResults, type Viewer, type ViewOptions } from './api/view.js';
export { ComputationError, InputError } from './base/errors.js';
export type { CaseDescription } from './io/case/schema.js';
export type { CellDescription } from './io/cell-file.js';
export type { CellResult } from './io/cell-result.js';
export type { SolveResult } from './io/solve-result.js';
