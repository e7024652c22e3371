import type { Command } from 'commander';
import type { ExportOptions } from '../api/export.js';
import { TARGET_NAMES } from '../export/names.js';
import { decimal } from './arguments.js';
import { printResult, showProgress } from './output.js';

const EXAMPLES = `
Examples:
  interstice export cells/ellipse.json --to openfoam --length 0.5mm > constant/fvOptions
  interstice cell rock.tif --pore 0 --voxel 5.3um --out rock
  interstice export rock --to grdecl --cells 1000`;

export function addExportCommand(program: Command): void {
  program
    .command('export')
    .description("a cell's coefficients in another solver's syntax, on standard output")
    .argument('<file>', 'a cell result, the folder that holds it, or a cell file')
    .requiredOption('--to <target>', TARGET_NAMES.join(', '))
    .option('--length <length>', "what one cell unit or voxel measures, such as 0.5mm (default: the result's own)")
    .option('--zone <name>', 'for OpenFOAM, the cell zone (default: porous)')
    .option('--cells <count>', 'for GRDECL, the number of grid cells (default: 1)', decimal)
    .addHelpText('after', EXAMPLES)
    .action(async (file: string, options: ExportOptions) => {
      const { exportCell } = await import('../api/export.js');
      await printResult(exportCell(file, { ...options, onProgress: showProgress }), false, ({ text }) => text);
    });
}
