#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { packageVersion } from '../base/package.js';
import { addBasisCommand } from './basis.js';
import { addCellCommand } from './cell.js';
import { addExportCommand } from './export.js';
import { EXIT } from './faults.js';
import { onOutputError, printFault, printNotice } from './output.js';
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

process.stdout.on('error', onOutputError);
// There is nowhere to tell of this one, and the result may still be printed and saved.
process.stderr.on('error', () => undefined);
process.removeAllListeners('warning').on('warning', ({ message }) => printNotice(`warning: ${message}`));
process.on('uncaughtException', (error) => {
  printFault(error);
  process.exit();
});

try {
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof CommanderError)) printFault(error);
  else if (error.exitCode !== 0) process.exitCode = EXIT.badInput;
}
