// Import this on demand: it brings the plotting library.
export { cellReport } from './cell.js';
export { writeReport } from './page.js';
export { solveReport } from './solve.js';
export { studyReport } from './study.js';
export { validationReport } from './validation.js';
export { voxelFlowReport } from './voxel-flow.js';
