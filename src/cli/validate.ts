import type { Command } from 'commander';
import type { ValidateOptions } from '../api/validate/validate.js';
import { addRunFlags, decimal, metres } from './arguments.js';
import { printResult, showProgress } from './output.js';

const EXAMPLES = `
Examples:
  interstice validate examples/double-lid-ellipses.yaml
  interstice validate examples/double-lid-ellipses.yaml --method fem --sections 0.2,0.4 --out results`;

export function addValidateCommand(program: Command): void {
  const command = program
    .command('validate')
    .description('which interface law to use: each against the flow through the pores themselves')
    .argument('<case>', 'a case file, JSON or YAML')
    .option('--averaging <kind>', 'of the resolved flow: cell (the default), volume, ensemble or none')
    .option('--members <count>', 'the shifted beds of an ensemble (default: 8)', decimal)
    .option('--sections <x,…>', "vertical cross-sections (default: at the bed's quarters)", (list) =>
      list.split(',').map(metres),
    )
    .option('--no-calibrate', "do not fit α and the interface's position");
  addRunFlags(command, 'write result.json and report.html there')
    .optionsGroup('The reference:')
    .option('--method <name>', 'lbm, lattice Boltzmann, or fem, finite elements (default: lbm where it is enough)')
    .option('--tol <error>', 'the relative error wanted of its velocity (default: what the verdict needs)', decimal)
    .option('--resolution <count>', "the lattice's voxels across the domain's width", decimal)
    .addHelpText('after', EXAMPLES)
    .action(async (file: string, { json, ...options }: ValidateOptions & { json?: boolean }) => {
      const { validateCase } = await import('../api/validate/validate.js');
      const { validationTable } = await import('../report/tables/validation.js');
      await printResult(validateCase(file, { ...options, onProgress: showProgress }), json, validationTable);
    });
}
