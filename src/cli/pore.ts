import type { Command } from 'commander';
import { addRunFlags, decimal } from './arguments.js';
import { printResult, showProgress } from './output.js';
import type { PoreOptions } from '../api/pore/job.js';

const EXAMPLES = `
Examples:
  interstice pore examples/double-lid-ellipses.yaml
  interstice pore examples/double-lid-ellipses.yaml --tol 1e-4 --checkpoint lid.state --out results`;

export function addPoreCommand(program: Command): void {
  const command = program
    .command('pore')
    .description('the flow of a case through the pores themselves, as a reference')
    .argument('<case>', 'a case file, JSON or YAML')
    .option('--method <name>', 'lbm, lattice Boltzmann, or fem, finite elements (default: lbm where it meets --tol)')
    .option(
      '--tol <error>',
      'the relative error wanted of the velocity (default: 1e-3; 1e-2 in 3D; 1e-4 with --method fem)',
      decimal,
    );
  addRunFlags(command, 'write result.json, report.html, the fields as VTK and the profiles as CSV there')
    .optionsGroup('Lattice Boltzmann:')
    .option('--resolution <count>', "voxels across the domain's width (default: as many as --tol needs)", decimal)
    .option('--max-iterations <count>', 'the most sweeps on one lattice', decimal)
    .option('--checkpoint <file>', 'keep the state there as the run goes, and resume from it')
    .addHelpText('after', EXAMPLES)
    .action(async (file: string, { json, ...options }: PoreOptions & { json?: boolean }) => {
      const { resolveCase } = await import('../api/pore/resolve.js');
      const { poreTable } = await import('../report/tables/pore.js');
      await printResult(resolveCase(file, { ...options, onProgress: showProgress }), json, poreTable);
    });
}
