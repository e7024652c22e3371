import type { Command } from 'commander';
import type { UpscaleOptions } from '../api/upscale/upscale.js';
import { addRunFlags, decimal } from './arguments.js';
import { sizes } from './image-flags.js';
import { printResult, showProgress } from './output.js';

const EXAMPLES = `
Examples:
  interstice upscale examples/grids/layers.grdecl
  interstice upscale examples/grids/layers.grdecl --blocks 2x2x1 --out coarse
  interstice upscale examples/grids/layers.grdecl --slice j=1 --boundary periodic`;

export function addUpscaleCommand(program: Command): void {
  const command = program
    .command('upscale')
    .description('the effective permeability of a 2D or 3D grid of K, with bounds, and a coarser grid')
    .argument('<grid>', 'a GRDECL deck, an array such as .npy, or a table of numbers')
    .option('--boundary <kind>', 'sealed (the default) or mirror, which are alike here; periodic for the full tensor')
    .option('--axis <x|y|z>', 'one direction only')
    .option('--tol <error>', 'the relative error wanted (default: 1e-2, as far as moderate work allows)', decimal)
    .option('--blocks <XxYxZ>', 'also a coarse grid of this many blocks, which --out writes as upscaled.grdecl', sizes);
  addRunFlags(command, 'write result.json, the grid as VTK and report.html there')
    .optionsGroup('What the file leaves unsaid:')
    .option('--unit <unit>', 'that of the values, such as mD (default: mD in a deck, else m2)')
    .option('--spacing <lengths>', 'the size of the cells, or their sizes along x, y and z, as in 20ft,10ft,2ft')
    .option('--dx <lengths>', 'the width of each column, as in 1,2,4m')
    .option('--dy <lengths>', 'the size of each row, in the order of the file')
    .option('--dz <lengths>', 'the thickness of each slice or layer, in the order of the file')
    .option('--porosity <fraction>', 'that of the permeable cells', decimal)
    .option('--slice <plane>', 'one plane of a deck as a 2D grid, such as j=1')
    .option('--shape <XxYxZ>', 'of a raw file, a list of numbers or a deck that does not state it; x is fastest', sizes)
    .option('--dtype <type>', 'of a raw file, such as float32')
    .option('--array <names>', 'the array to take from a file that holds several, or one for each axis: kx,ky,kz')
    .addHelpText('after', EXAMPLES)
    .action(async (file: string, { json, ...options }: UpscaleOptions & { json?: boolean }) => {
      const { upscaleGrid } = await import('../api/upscale/upscale.js');
      const { upscaleTable } = await import('../report/tables/upscale.js');
      await printResult(upscaleGrid(file, { ...options, onProgress: showProgress }), json, upscaleTable);
    });
}
