// npm run verify -- [--samples DIR] [--record] [SUITE…]: reruns published results, and prints a row for each.
import { parseArgs } from 'node:util';
import { annulusChecks } from './annulus.js';
import { passes, type Check, type Suite } from './check.js';
import { exportFiles } from './exports.js';
import { hardCells } from './hard-cells.js';
import { recordSuite, rowText } from './page.js';
import { arbitraryFlows, denseBeds, doubleLid, pressureDriven } from './validation.js';
import { hybridSchemes } from './hybrid.js';
import { imageFiles } from './images.js';
import { latticeFlows } from './lattice.js';
import { macroFlows, macroOrders } from './macro.js';
import { manualCommands } from './manual.js';
import { meshFiles } from './meshes.js';
import { brinkman, dualPorosity, inertia } from './physics.js';
import { multiscaleBases, resonance } from './multiscale.js';
import { nonNewtonianFluids } from './rheology.js';
import { planeCells } from './plane-cells.js';
import { slurmCluster } from './slurm.js';
import { chaosIndices, sparseGrids } from './uncertainty.js';
import { coupledSensitivity, randomConductivity } from './uncertain-flows.js';
import { solverCases, solverPapers } from './solvers.js';
import { schemePapers } from './schemes.js';
import { modelProblems, transportPapers } from './transport.js';
import { voxelErrors, voxelFlows } from './voxel-flows.js';
import { vtkFiles } from './vtk-files.js';

const SUITES: Record<string, Suite> = {
  'plane-cells': planeCells,
  'hard-cells': hardCells,
  'double-lid': doubleLid,
  'pressure-driven': pressureDriven,
  'arbitrary-flows': arbitraryFlows,
  'dense-beds': denseBeds,
  'image-files': imageFiles,
  'voxel-flows': voxelFlows,
  'voxel-errors': voxelErrors,
  exports: exportFiles,
  'vtk-files': vtkFiles,
  'macro-flows': macroFlows,
  'macro-orders': macroOrders,
  lattice: latticeFlows,
  'hybrid-schemes': hybridSchemes,
  'scheme-papers': schemePapers,
  'solver-papers': solverPapers,
  annulus: () => annulusChecks(),
  inertia,
  brinkman,
  'dual-porosity': dualPorosity,
  'solver-cases': solverCases,
  transport: transportPapers,
  'model-problems': modelProblems,
  multiscale: multiscaleBases,
  resonance,
  'non-newtonian': nonNewtonianFluids,
  'mesh-files': meshFiles,
  'sparse-grids': sparseGrids,
  chaos: chaosIndices,
  'random-conductivity': randomConductivity,
  'coupled-sensitivity': coupledSensitivity,
  slurm: slurmCluster,
  manual: manualCommands,
};

const { values: options, positionals } = parseArgs({
  options: { samples: { type: 'string' }, record: { type: 'boolean' } },
  allowPositionals: true,
});
const unknown = positionals.find((name) => !Object.hasOwn(SUITES, name));
if (unknown) throw new Error(`There is no suite "${unknown}". Choose from ${Object.keys(SUITES).join(', ')}.`);

const figure = (value: number) => String(Number(value.toPrecision(10)));
const counts = { pass: 0, MISS: 0, FAIL: 0 };
console.log('| Source | Quantity | Published | Ours | Tolerance | Verdict |\n|---|---|---|---|---|---|');
for (const name of positionals.length > 0 ? positionals : Object.keys(SUITES)) {
  const checks: Check[] = [];
  for await (const check of SUITES[name](options)) {
    checks.push(check);
    const { source, quantity, published, ours, tolerance, bound, known } = check;
    const verdict = passes(check) ? 'pass' : known ? 'MISS' : 'FAIL';
    counts[verdict]++;
    const row = [
      source,
      quantity,
      figure(published),
      figure(ours),
      bound ?? tolerance,
      verdict === 'MISS' ? `MISS: ${known}` : verdict,
    ];
    console.log(rowText(row));
  }
  if (options.record) recordSuite(name, checks);
}
console.log(`\n${counts.pass} passed, ${counts.MISS} known misses, ${counts.FAIL} failed`);
process.exitCode = counts.FAIL > 0 ? 1 : 0;
