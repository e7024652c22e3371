#!/usr/bin/env node
import { CommanderError } from 'commander';
import { neededNodeOptions } from '../base/machine.js';
import { EXIT, onOutputError, printError, printNotice } from './output.js';
import { runProgram } from './program.js';

process.stdout.on('error', onOutputError);
// There is nowhere to tell of this one, and the result may still be printed and saved.
process.stderr.on('error', () => undefined);
process.removeAllListeners('warning').on('warning', ({ message }) => printNotice(`warning: ${message}`));
process.on('uncaughtException', (error) => {
  printError(error);
  process.exit();
});

try {
  const lacking = neededNodeOptions().filter((option) => !process.execArgv.includes(option));
  if (lacking.length > 0) await (await import('./restart.js')).restartWith(lacking);
  else await runProgram();
} catch (error) {
  if (!(error instanceof CommanderError)) printError(error);
  else if (error.exitCode !== 0) process.exitCode = EXIT.badInput;
}
