import type { Command } from 'commander';
import type { BasisOptions } from '../api/basis/build.js';
import { addRunFlags } from './arguments.js';
import { printResult, showProgress } from './output.js';

const EXAMPLES = `
Examples:
  interstice basis examples/oscillating-bed.yaml --out basis
  interstice solve examples/oscillating-bed.yaml --basis basis`;

export function addBasisCommand(program: Command): void {
  const command = program
    .command('basis')
    .description('the multiscale basis of a heterogeneous bed, stored for later solves, and its upscaled tensors')
    .argument('<case>', 'a case file, JSON or YAML');
  addRunFlags(command, "write basis.bin, result.json and upscaled.grdecl there (default: the case's method.basis)")
    .addHelpText('after', EXAMPLES)
    .action(async (file: string, { json, ...options }: BasisOptions & { json?: boolean }) => {
      const { buildBasis } = await import('../api/basis/build.js');
      const { basisTable } = await import('../report/tables/basis.js');
      await printResult(buildBasis(file, { ...options, onProgress: showProgress }), json, basisTable);
    });
}
