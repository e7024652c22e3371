import type { Command } from 'commander';
import type { InspectOptions } from '../api/inspect.js';
import { addImageFlags } from './image-flags.js';
import { printResult } from './output.js';

const EXAMPLES = `
Examples:
  interstice inspect rock.tif
  interstice inspect rock.tif --pore 0 --out look`;

export function addInspectCommand(program: Command): void {
  const command = program
    .command('inspect')
    .description('the shape and values of a scan, what would spoil its permeability, and the command to solve it')
    .argument('<file>', 'an image, or a folder of slices')
    .option('--json', 'print the result and nothing else')
    .option('--out <dir>', 'write three slices beside their segmentation there, and inspection.json');
  addImageFlags(command)
    .addHelpText('after', EXAMPLES)
    .action(async (file: string, { json, ...options }: InspectOptions & { json?: boolean }) => {
      const { inspectImage } = await import('../api/inspect.js');
      const { inspectionTable } = await import('../report/tables/inspection.js');
      await printResult(inspectImage(file, options), json, inspectionTable);
    });
}
