// npm run verify -- [--samples DIR] [SUITE…]: reruns published results, and prints a row for each.
import { parseArgs } from 'node:util';
import { passes, type Suite } from './check.js';
import { exportFiles } from './exports.js';
import { hardCells } from './hard-cells.js';
import { imageFiles } from './images.js';
import { macroFlows, macroOrders } from './macro.js';
import { meshFiles } from './meshes.js';
import { planeCells } from './plane-cells.js';
import { voxelErrors, voxelFlows } from './voxel-flows.js';
import { vtkFiles } from './vtk-files.js';

const SUITES: Record<string, Suite> = {
  'plane-cells': planeCells,
  'hard-cells': hardCells,
  'image-files': imageFiles,
  'voxel-flows': voxelFlows,
  'voxel-errors': voxelErrors,
  exports: exportFiles,
  'vtk-files': vtkFiles,
  'macro-flows': macroFlows,
  'macro-orders': macroOrders,
  'mesh-files': meshFiles,
};

const { values: options, positionals } = parseArgs({
  options: { samples: { type: 'string' } },
  allowPositionals: true,
});
const unknown = positionals.find((name) => !Object.hasOwn(SUITES, name));
if (unknown) throw new Error(`There is no suite "${unknown}". Choose from ${Object.keys(SUITES).join(', ')}.`);

const figure = (value: number) => String(Number(value.toPrecision(10)));
const verdicts: boolean[] = [];
console.log('| Source | Quantity | Published | Ours | Tolerance | Verdict |\n|---|---|---|---|---|---|');
for (const name of positionals.length > 0 ? positionals : Object.keys(SUITES)) {
  for await (const check of SUITES[name](options)) {
    const { source, quantity, published, ours, tolerance, bound } = check;
    verdicts.push(passes(check));
    const row = [
      source,
      quantity,
      figure(published),
      figure(ours),
      bound ?? tolerance,
      passes(check) ? 'pass' : 'FAIL',
    ];
    console.log(`| ${row.join(' | ')} |`);
  }
}
const failed = verdicts.filter((verdict) => !verdict).length;
console.log(`\n${verdicts.length - failed} passed, ${failed} failed`);
process.exitCode = failed > 0 ? 1 : 0;
