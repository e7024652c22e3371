import type { Command } from 'commander';
import { computeCell, type CellOptions } from '../api/cell/compute.js';
import { addRunFlags, decimal, decimalOrText, decimals } from './arguments.js';
import { cellTable } from '../report/tables/cell.js';
import { addImageFlags } from './image-flags.js';
import { printResult, showProgress } from './output.js';

const EXAMPLES = `
Examples:
  interstice cell cells/ellipse.json
  interstice cell cells/ellipse.json --tol 1e-9 --offset 0.1 --out results
  interstice cell cells/spheres-simple-cubic.json --interface
  interstice cell rock.tif --pore 0 --voxel 5.3um`;

function boxSides(text: string): number[] {
  const sides = text.split(/[x×,]/i).map(decimal);
  return sides.length === 1 ? [sides[0], sides[0], sides[0]] : sides;
}

export function addCellCommand(program: Command): void {
  const command = program
    .command('cell')
    .description('porosity, permeability tensor and interface coefficients of a periodic cell or an image')
    .argument(
      '<file>',
      'a cell file (JSON or YAML), an image, a folder of slices, an STL file or a CSV list of spheres',
    )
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
    .optionsGroup('More coefficients:')
    .option('--diffusion', 'the diffusivity, formation factor and tortuosity')
    .option('--conductivity <phases>', 'the conductivity, from those of the phases, such as pore=1,solid=10')
    .option('--axial', 'the permeability of a 2D cell along z')
    .option('--peclet [numbers]', 'the dispersion at these Péclet numbers, such as 1,10,100', decimals)
    .option(
      '--reynolds [numbers]',
      "the apparent permeability at these Reynolds numbers, and Forchheimer's β",
      decimals,
    )
    .option('--grain <length>', 'the length in those numbers (default: one cell unit or voxel)', decimalOrText)
    .option('--morphology', 'the specific surface, pore sizes, and porosity along each axis')
    .option('--all', 'all of these but the conductivity')
    .optionsGroup('An STL file or a list of spheres:')
    .option('--box <XxYxZ>', 'the sides of the box that repeats; one number for a cube', boxSides)
    .option('--unit <length>', 'what 1 in the file measures, such as mm')
    .optionsGroup('Images and 3D shapes:')
    .option('--axis <x|y|z>', 'one direction only; for any cell, that of the flux in Pe and Re (default: x)')
    .option('--max-iterations <count>', 'the most solver steps for one flow problem', decimal)
    .optionsGroup('Images:');
  addImageFlags(command)
    .option('--bin <count>', 'join this many voxels along each axis', decimal)
    .option(
      '--depth <length>',
      'a 2D image or cell is a layer between two walls this far apart, such as 5um; bare, in pixels or cell units',
    )
    .option('--porous <values=K>', 'porous phases, such as 1=20mD,2..9=0.5mD; a bare K is in voxel²')
    .option('--boundary <kind>', 'periodic, sealed or mirror (default: periodic if opposite faces match, else sealed)')
    .option('--refine <parts>', 'also solve with each voxel cut into parts along each axis, and extrapolate', decimal)
    .addHelpText('after', EXAMPLES)
    .action(async (file: string, { json, ...options }: CellOptions & { json?: boolean }) => {
      await printResult(computeCell(file, { ...options, onProgress: showProgress }), json, cellTable);
    });
}
