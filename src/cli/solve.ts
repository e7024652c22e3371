import type { Command } from 'commander';
import type { SolveOptions } from '../api/solve/solve.js';
import { addRunFlags } from './arguments.js';
import { printResult, showProgress } from './output.js';

const EXAMPLES = `
Examples:
  interstice solve examples/double-lid-ellipses.yaml
  interstice solve examples/t-shaped.yaml --out results`;

export function addSolveCommand(program: Command): void {
  const command = program
    .command('solve')
    .description("the macroscale flow over and through a bed, with the cell's own coefficients")
    .argument('<case>', 'a case file, JSON or YAML');
  addRunFlags(command, 'write result.json, the fields as VTK, the profiles as CSV and report.html there')
    .option('--basis <dir>', 'for the scheme msfem: the basis that "interstice basis" stored there')
    .addHelpText('after', EXAMPLES)
    .action(async (file: string, { json, ...options }: SolveOptions & { json?: boolean }) => {
      const { solveCase } = await import('../api/solve/solve.js');
      const { solveTable } = await import('../report/tables/solve.js');
      await printResult(solveCase(file, { ...options, onProgress: showProgress }), json, solveTable);
    });
}
