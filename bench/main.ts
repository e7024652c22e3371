// npm run bench -- [--samples DIR] [--release DIR] [NAME…]: times the product beside its peers, in the same run. Use a quiet machine.
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { resolvedDoubleLid, sweepsAgainstPalabos, sweepsSaved } from './lattice.js';
import { finestGrid, macroAgainstFreeFem } from './macro.js';
import { formationFactorOfBerea } from './formation-factor.js';
import { channelAgainstFreeFem, channelScaling, solverCrossover } from './multigrid.js';
import { multiscaleAgainstFine } from './multiscale.js';
import { bereaAgainstHypre, bereaAgainstPalabos, bereaOnThreads } from './images.js';
import { bereaAgainstRelease, pictureScaling, repeatedTile, rockScaling, type ScanOptions } from './scans.js';
import { ellipseAgainstFreeFem, packScaling } from './plane-cell.js';
import { solversAgainstDirect } from './solvers.js';
import { schemesToAnError } from './schemes.js';
import { studyOverhead } from './study.js';
import { upscaleLargeGrid } from './upscale.js';

/** `samples` is the folder of public sample files. */
const BENCHMARKS: Record<string, (options: ScanOptions) => Promise<void> | void> = {
  ellipse: ellipseAgainstFreeFem,
  packs: packScaling,
  macro: macroAgainstFreeFem,
  'macro-grid': finestGrid,
  solvers: solversAgainstDirect,
  'macro-3d': () => channelAgainstFreeFem(),
  'macro-3d-large': channelScaling,
  crossover: solverCrossover,
  multiscale: multiscaleAgainstFine,
  'lattice-lid': resolvedDoubleLid,
  'lattice-sweeps': sweepsAgainstPalabos,
  'lattice-steady': sweepsSaved,
  berea: bereaOnThreads,
  'berea-hypre': bereaAgainstHypre,
  'formation-factor': formationFactorOfBerea,
  'berea-palabos': bereaAgainstPalabos,
  'berea-release': bereaAgainstRelease,
  rocks: rockScaling,
  pictures: pictureScaling,
  tiles: repeatedTile,
  schemes: schemesToAnError,
  study: studyOverhead,
  upscale: upscaleLargeGrid,
};

const { values: options, positionals } = parseArgs({
  options: { samples: { type: 'string' }, release: { type: 'string' } },
  allowPositionals: true,
});
const unknown = positionals.find((name) => !Object.hasOwn(BENCHMARKS, name));
if (unknown) throw new Error(`There is no benchmark "${unknown}". Choose from ${Object.keys(BENCHMARKS).join(', ')}.`);

// Node reads these certificates at each start, which takes 60 ms.
delete process.env.NODE_EXTRA_CA_CERTS;

console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.version}`);
for (const name of positionals.length > 0 ? positionals : Object.keys(BENCHMARKS)) {
  console.log(`\n## ${name}`);
  await BENCHMARKS[name](options);
}
