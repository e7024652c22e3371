// What a release has promised. These lists and the files in stored/ only ever grow.
import { expect, test, vi } from 'vitest';
import { createProgram } from '../../src/cli/program.js';
import * as library from '../../src/index.js';

// Whatever was stored must open under a later version of the program.
vi.mock('../../src/base/package.js', async (original) => ({
  ...(await original<object>()),
  packageVersion: () => '99.0.0',
}));

const STORED = 'test/release/stored';
const FUNCTIONS =
  'buildBasis computeCell exportCell resolveCase runStudy solveCase upscaleGrid validateCase viewResults';
const FLAGS = {
  cell: '--tol --interface --offset --method --json --out --threads --axis --max-iterations --box --unit --pore --voxel --crop --boundary --refine --shape --dtype --header --array --mask --denoise --bin --depth --porous --diffusion --conductivity --axial --peclet --reynolds --grain --morphology --all',
  inspect: '--json --out --pore --voxel --crop --mask --denoise --shape --dtype --header --array',
  export: '--to --length --zone --cells',
  view: '--port --no-open',
  basis: '--json --out --threads',
  solve: '--json --out --basis --threads',
  pore: '--method --tol --json --out --threads --resolution --max-iterations --checkpoint',
  validate: '--averaging --members --sections --no-calibrate --json --out --threads --method --tol --resolution',
  upscale:
    '--boundary --axis --tol --blocks --json --out --threads --unit --spacing --dx --dy --dz --porosity --slice --shape --dtype --array',
  study: '--json --out --threads --workers --retry --dry-run --on --detach --tasks --sbatch',
};

test('the library exports its functions and errors, and no more', () => {
  expect(Object.keys(library).sort()).toEqual(['ComputationError', 'InputError', ...FUNCTIONS.split(' ')]);
});

test.each(Object.entries(FLAGS))('%s keeps its flags', (command, flags) => {
  const { options } = createProgram().commands.find((other) => other.name() === command);
  expect(options.map(({ long }) => long)).toEqual(expect.arrayContaining(flags.split(' ')));
});

test('a stored cell result is exported, and serves as a bed', async () => {
  const { text } = await library.exportCell(`${STORED}/cell-result-1.json`, { to: 'csv' });
  expect(text).toMatch(/K11,0\.01227/);
  // Couette flow with the ellipse's slip length, which is 0.0558 cell units from the grains' top.
  const wall = -0.5 * (0.5 - Math.sqrt(0.1) + 0.0558076);
  const { probes } = await library.solveCase(`${STORED}/lid.yaml`);
  expect(probes[0].velocity[0]).toBeCloseTo((0.25 - wall) / (0.5 - wall), 5);
});

test('the stored blocks of a scan are joined, with their errors', async () => {
  const { permeability } = await library.upscaleGrid(`${STORED}/blocks-1.grdecl`);
  const harmonicMean = 2 / (1 / 100 + 1 / 400);
  expect(permeability.mD[0][0]).toBeCloseTo(harmonicMean, 8);
  expect(permeability.error[0][0] / permeability.value[0][0]).toBeCloseTo(0.1 + 0.25, 8);
});

test('a stored basis gives the harmonic mean across layers', async () => {
  const { fluxes } = await library.solveCase(`${STORED}/bed.yaml`, { basis: `${STORED}/basis-1` });
  expect(fluxes.boundary[1].value).toBeCloseTo(2 / (1 / 1 + 1 / 4), 2);
});
