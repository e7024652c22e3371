import { InvalidArgumentError, type Command } from 'commander';
import { computeCell, type CellOptions } from '../api/cell/compute.js';
import { addRunFlags, decimal, decimalOrText } from './arguments.js';
import { cellTable } from '../report/tables/cell.js';
import { printResult, showProgress } from './output.js';

const EXAMPLES = `
Examples:
  interstice cell cells/ellipse.json
  interstice cell cells/ellipse.json --tol 1e-9 --offset 0.1 --out results
  interstice cell cells/spheres-simple-cubic.json --interface
  interstice cell rock.tif --pore 0 --voxel 5.3um`;

function sizes(text: string): number[] {
  if (!/^\d+([x×,]\d+){1,2}$/i.test(text)) throw new InvalidArgumentError('Give x, y and z, as in 200x200x100.');
  return text.split(/\D/).map(Number);
}

export function addCellCommand(program: Command): void {
  const command = program
    .command('cell')
    .description('porosity, permeability tensor and interface coefficients of a periodic cell or an image')
    .argument('<file>', 'a cell file (JSON or YAML), an image, or a folder of slices')
    .option(
      '--tol <error>',
      'the relative error wanted (default: 2D shapes 1e-6, 3D shapes 1e-2, images 1e-3)',
      decimal,
    )
    .option('--interface', 'also the interface coefficients (always computed for 2D shapes)')
    .option(
      '--offset <height>',
      'of the interface above the highest solid point, in cell units (default: 0)',
      decimalOrText,
    )
    .option('--method <name>', 'lbm: the permeability alone, by lattice Boltzmann, as an independent check');
  addRunFlags(command, 'write result.json, the fields as VTK and report.html there')
    .optionsGroup('Images and 3D shapes:')
    .option('--axis <x|y|z>', 'one direction only')
    .option('--max-iterations <count>', 'the most solver steps for one flow problem', decimal)
    .optionsGroup('Images:')
    .option('--pore <values>', 'which values are pore: 0, or 1,2, or 0..89, or dark or bright')
    .option('--voxel <length>', "the voxel's edge, such as 5.3um (default: the file's own)")
    .option('--crop <ranges>', 'x, y and z ranges, such as 0:100,0:100,0:100; the end is excluded')
    .option('--boundary <kind>', 'periodic, sealed or mirror (default: periodic if opposite faces match, else sealed)')
    .option('--refine <parts>', 'also solve with each voxel cut into parts along each axis, and extrapolate', decimal)
    .option('--shape <XxYxZ>', 'of a raw file, with x fastest', sizes)
    .option('--dtype <type>', 'of a raw file, such as uint16be (default: uint8)')
    .option('--array <name>', 'the image to take from an NPZ or VTK file that holds several')
    .addHelpText('after', EXAMPLES)
    .action(async (file: string, { json, ...options }: CellOptions & { json?: boolean }) => {
      await printResult(computeCell(file, { ...options, onProgress: showProgress }), json, cellTable);
    });
}
