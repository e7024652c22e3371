// A program as a user wrote it against the first release. It is never run: .ci/run compiles it against the installed
// package. It only ever grows. The outlines pin the remaining keys of inputs and results.
import {
  buildBasis,
  ComputationError,
  computeCell,
  exportCell,
  InputError,
  resolveCase,
  runStudy,
  solveCase,
  upscaleGrid,
  validateCase,
  viewResults,
} from 'interstice';
import type * as interstice from 'interstice';
import ndarray from 'ndarray';

/** Compiles only if the value has this type. `any`, which a declaration that does not resolve gives, is refused. */
declare function has<Type>(): <Value extends Type>(value: 0 extends 1 & Value ? never : Value) => void;
const [isNumber, isText, isFlag] = [has<number>(), has<string>(), has<boolean>()];

const onProgress = ({ stage, error }: { stage: string; error?: number }): unknown => [stage, error];

const plane: interstice.CellDescription = {
  description: 'grains',
  size: [1, 1],
  length: '0.5 mm',
  solids: [
    { shape: 'circle', center: [0.5, 0.5], radius: 0.25 },
    { shape: 'ellipse', center: [0.5, 0.5], semiAxes: [0.4, 0.2], angle: 45 },
    { shape: 'rectangle', center: [0.5, 0.5], size: [0.4, 0.2], angle: 0 },
    {
      shape: 'polygon',
      vertices: [
        [0.1, 0.2],
        [0.8, 0.3],
        [0.6, 0.8],
      ],
    },
  ],
  fluid: { viscosity: '10 Pa s', rheology: { model: 'bingham', yieldStress: 20, regularization: '7.5 s' } },
  gradients: [[-1, '2 Pa/m']],
};
const solid: interstice.CellDescription = {
  size: [1, 1, 1],
  length: 1e-3,
  solids: [
    { shape: 'sphere', center: [0, 0, 0], radius: 0.3 },
    { shape: 'ellipsoid', center: [0, 0, 0], semiAxes: [0.1, 0.2, 0.3], angle: 30, about: [0, 0, 1] },
    { shape: 'box', center: [0, 0, 0], size: [0.1, 0.2, 0.3] },
    { shape: 'cylinder', center: [0, 0, 0], radius: 0.1, axis: [1, 0, 0], length: 0.5 },
    { shape: 'stl', file: 'grain.stl', scale: 2, center: [0, 0, 0] },
  ],
};
const sources: interstice.CellSource[] = ['cell.json', plane, solid, ndarray(new Uint8Array(8), [2, 2, 2])];
const cellOptions: interstice.CellOptions[] = [
  {
    out: 'results',
    threads: 2,
    onProgress,
    tol: 1e-3,
    interface: true,
    offset: 0.1,
    axis: 'x',
    maxIterations: 9,
    method: 'lbm',
  },
  { pore: 0, voxel: '5um', shape: [2, 2, 2], dtype: 'uint8', array: 'rock', crop: '0:2,:,:', refine: 2 },
  { pore: 'dark', voxel: 5e-6, axis: 'y', boundary: 'sealed' },
  { pore: [1, 2], axis: 'z', boundary: 'mirror' },
  { boundary: 'periodic' },
];
const cell = await computeCell(sources[0], cellOptions[0]);
has<interstice.CellResult>()(cell);
has<'interstice/cell-result'>()(cell.format);
isFlag(cell.converged);
isNumber(cell.porosity);
has<(number | null)[][]>()(cell.permeability.value);
has<(number | null)[][] | null>()(cell.permeability.m2);
has<string[]>()(cell.warnings);
if (cell.dimension === 2 && cell.interface) isNumber(cell.interface.N.value);
if (cell.dimension === 3 && cell.interface) has<(number | null)[][]>()(cell.interface.M.error);

const exportOptions: interstice.ExportOptions[] = [
  { to: 'openfoam', length: '1 mm', zone: 'filter', onProgress },
  { to: 'grdecl', length: 1e-3, cells: 8 },
];
const targets = ['openfoam-org', 'openfoam-org-10', 'dumux', 'moose', 'freefem', 'python', 'csv', 'latex'] as const;
for (const to of targets) await exportCell(plane, { to });
has<{ text: string; warnings: string[]; converged: boolean }>()(await exportCell(cell, exportOptions[0]));
await exportCell('results', exportOptions[1]);

const flow: interstice.CaseDescription = {
  constants: { U: '1 mm/s' },
  domain: { x: [0, '2 mm'], y: [-1e-3, 1e-3], periodic: 'x' },
  fluid: { viscosity: '1 mPa s', density: 1000, inertia: true },
  bed: { cell: 'cell.json', scale: '0.1 mm', top: 0 },
  interface: { law: 'beavers-joseph', alpha: 1, offset: 0 },
  boundary: [
    { side: 'top', velocity: ['U', 0] },
    { side: 'bottom', slip: true },
  ],
  method: { scheme: 'taylor-hood', solver: 'direct', resolution: 16 },
  probes: [[0, '0.5 mm']],
  profiles: [{ name: 'middle', from: [0, 0], to: [0, 1e-3], points: 11 }],
};
// @ts-expect-error The names of the laws are known to the compiler.
flow.interface = { law: 'saffmann' };

const basisOptions: interstice.BasisOptions = { out: 'basis', threads: 2, onProgress };
const basis = await buildBasis(flow, basisOptions);
has<interstice.BasisResult>()(basis);
has<(number[] | null)[][]>()(basis.upscaled);

const solveOptions: interstice.SolveOptions = { out: 'results', threads: 2, onProgress, basis: 'basis' };
const solved = await solveCase(flow, solveOptions);
has<interstice.SolveResult>()(solved);
has<{ at: number[]; velocity: number[]; pressure: number }[]>()(solved.probes);
has<{ name: string; value: number; error: number | null }[]>()(solved.fluxes.boundary);
isNumber(solved.massDefect);
has<number | undefined>()(solved.iterations);
await solveCase(solved.input.case);

const poreOptions: interstice.PoreOptions[] = [
  {
    out: 'results',
    threads: 2,
    onProgress,
    method: 'lbm',
    tol: 1e-3,
    resolution: 64,
    maxIterations: 9,
    checkpoint: 'state',
  },
  { method: 'fem' },
];
const resolved = await resolveCase(flow, poreOptions[0]);
has<interstice.PoreResult>()(resolved);
has<{ velocity: number[]; pressure: number | null }[]>()(resolved.probes);
isNumber(resolved.error.velocity);

const validateOptions: interstice.ValidateOptions[] = [
  {
    out: 'results',
    threads: 2,
    onProgress,
    method: 'fem',
    tol: 1e-3,
    averaging: 'ensemble',
    members: 4,
    sections: [0.2],
    calibrate: false,
  },
  { method: 'lbm', resolution: 64, averaging: 'cell' },
  { averaging: 'volume' },
  { averaging: 'none' },
];
const validated = await validateCase(flow, validateOptions[0]);
has<interstice.ValidationResult>()(validated);
has<{ law: string; alpha?: number; rank: number; errors: { velocity: number; pressure: number } }[]>()(validated.laws);

const sweep: interstice.StudyDescription = {
  run: 'cell',
  input: 'cell.json',
  options: { tol: 1e-4 },
  vary: { 'solids.0.radius': [0.1, 0.2], 'solids.1.angle': { uniform: [0, 90] } },
  outputs: ['porosity'],
  method: 'monte-carlo',
  samples: 10,
};
const studyOptions: interstice.StudyOptions[] = [
  {
    out: 'results',
    threads: 2,
    onProgress,
    on: 'local',
    workers: 2,
    retry: true,
    dryRun: true,
    onNotice: (notice) => isText(notice),
  },
  { on: 'slurm', detach: true, tasks: 10, sbatch: ['--time=10'] },
];
const study = await runStudy(sweep, studyOptions[0]);
has<interstice.StudyResult>()(study);
has<{ inputs: Record<string, unknown>; outputs: Record<string, unknown> }[]>()(study.rows);
isNumber(study.runs.failed);

const upscaleOptions: interstice.UpscaleOptions[] = [
  { out: 'results', threads: 2, onProgress, boundary: 'periodic', tol: 1e-3, blocks: [4, 4, 2], slice: 'j=1' },
  { axis: 'x', unit: 'mD', spacing: '20ft,10ft,2ft', dx: [1, '2 m'], dy: 1, dz: '1,2m', porosity: 0.2 },
  { shape: [4, 4, 2], dtype: 'float32', array: 'kx,ky,kz' },
];
const upscaled = await upscaleGrid('grid.grdecl', upscaleOptions[0]);
has<interstice.UpscaleResult>()(upscaled);
has<interstice.CellResult>()(upscaled);
has<({ wiener: number[]; cardwellParsons: number[]; solved: number[] } | null)[]>()(upscaled.upscaling.bounds);

const viewOptions: interstice.ViewOptions = { port: 8080 };
const viewer = await viewResults('results', viewOptions);
has<interstice.Viewer>()(viewer);
isText(viewer.url);
has<Promise<void>>()(viewer.close());

// Each takes a path, and needs no options.
for (const command of [buildBasis, computeCell, resolveCase, runStudy, solveCase, validateCase, viewResults]) {
  try {
    await command('file');
  } catch (error) {
    if (error instanceof InputError || error instanceof ComputationError) isText(error.message);
  }
}
