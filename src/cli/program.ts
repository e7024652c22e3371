import { Command } from 'commander';
import { InputError } from '../base/errors.js';
import { packageVersion } from '../base/package.js';
import { withUnitsJoined } from './arguments.js';
import { addBasisCommand } from './basis.js';
import { addCellCommand } from './cell.js';
import { addExportCommand } from './export.js';
import { addInspectCommand } from './inspect.js';
import { addPoreCommand } from './pore.js';
import { addSolveCommand } from './solve.js';
import { addStudyCommand } from './study.js';
import { addUpscaleCommand } from './upscale.js';
import { addValidateCommand } from './validate.js';
import { addViewCommand } from './view.js';

const EXAMPLES = `
Examples:
  interstice cell cells/ellipse.json
  interstice solve examples/double-lid-ellipses.yaml

Each command has a --help of its own. The manual starts at docs/README.md.`;

/** The commands with their flags, the commonest first. A mistake on the command line throws a `CommanderError`. */
export function createProgram(): Command {
  const program = new Command('interstice')
    .description('Permeability and interface coefficients of porous media, and the flow in and over them.')
    .version(packageVersion())
    .addHelpText('after', EXAMPLES)
    .exitOverride();
  addCellCommand(program);
  addInspectCommand(program);
  addSolveCommand(program);
  addValidateCommand(program);
  addExportCommand(program);
  addViewCommand(program);
  addPoreCommand(program);
  addBasisCommand(program);
  addUpscaleCommand(program);
  addStudyCommand(program);
  program.showHelpAfterError('See "interstice --help".');
  for (const command of program.commands) command.showHelpAfterError(`See "interstice ${command.name()} --help".`);
  return program;
}

/** Runs the command that this process was given. */
export async function runProgram(): Promise<void> {
  const program = createProgram();
  try {
    await program.parseAsync(withUnitsJoined(process.argv));
  } catch (error) {
    throw error instanceof InputError ? await (await import('./input-errors.js')).reworded(error, program) : error;
  }
}
