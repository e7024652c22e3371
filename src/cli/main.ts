#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { ComputationError, InputError } from '../base/errors.js';
import { packageVersion } from '../base/package.js';
import { addBasisCommand } from './basis.js';
import { addCellCommand } from './cell.js';
import { addExportCommand } from './export.js';
import { EXIT, printError } from './output.js';
import { addPoreCommand } from './pore.js';
import { addValidateCommand } from './validate.js';
import { addStudyCommand } from './study.js';
import { addViewCommand } from './view.js';
import { addSolveCommand } from './solve.js';

const program = new Command('interstice')
  .description('Permeability and interface coefficients of porous media, from their pore geometry.')
  .version(packageVersion())
  .addHelpText('after', '\nExample:\n  interstice cell cells/ellipse.json')
  .exitOverride();
addCellCommand(program);
addExportCommand(program);
addViewCommand(program);
addBasisCommand(program);
addSolveCommand(program);
addPoreCommand(program);
addValidateCommand(program);
addStudyCommand(program);

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : EXIT.badInput;
  } else if (error instanceof InputError || error instanceof ComputationError) {
    printError(error.message);
    process.exitCode = error instanceof InputError ? EXIT.badInput : EXIT.notConverged;
  } else {
    throw error;
  }
}
