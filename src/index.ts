export { computeCell, type CellOptions, type CellSource } from './api/cell.js';
export { exportCell, type ExportOptions } from './api/export.js';
export { ComputationError, InputError } from './base/errors.js';
export type { CellDescription } from './io/cell-file.js';
export type { CellResult } from './io/cell-result.js';
