import type { Command } from 'commander';
import type { CellOptions } from '../api/cell.js';
import { decimal } from './arguments.js';
import { cellTable } from './cell-table.js';
import { printResult, showProgress } from './output.js';

type Flags = CellOptions & { json?: boolean; interface?: boolean };

const EXAMPLES = `
Examples:
  interstice cell cells/ellipse.json
  interstice cell cells/ellipse.json --tol 1e-9 --offset 0.1 --out results`;

export function addCellCommand(program: Command): void {
  program
    .command('cell')
    .description('porosity, permeability tensor and interface coefficients of a periodic cell')
    .argument('<file>', 'a cell file, JSON or YAML')
    .option('--tol <error>', 'the relative error wanted (default: 1e-6)', decimal)
    .option('--offset <height>', 'of the interface above the highest solid point, in cell units (default: 0)', decimal)
    .option('--interface', 'also the interface coefficients (always computed for 2D shapes)')
    .option('--json', 'print the result file and nothing else')
    .option('--out <dir>', 'write result.json and the fields as VTK there')
    .option('--threads <count>', 'the most cores to use', decimal)
    .addHelpText('after', EXAMPLES)
    .action(async (file: string, { json, tol, offset, out, threads }: Flags) => {
      const { computeCell } = await import('../api/cell.js');
      printResult(await computeCell(file, { tol, offset, out, threads, onProgress: showProgress }), json, cellTable);
    });
}
