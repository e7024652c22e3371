// Words the library's input errors for the command line: an option as its flag, and a file as one for another command.
import type { Command } from 'commander';
import { InputError } from '../base/errors.js';
import { OptionError } from '../base/option-names.js';
import { kindOf, type FileKind } from '../input/file-kind.js';

const KINDS: Record<FileKind, { name: string; commands: string[]; hint: string }> = {
  cell: {
    name: 'a cell file',
    commands: ['cell', 'export'],
    hint: 'Give it to "interstice cell", or name it as bed.cell in a case file',
  },
  image: {
    name: 'an image',
    // An export has its own advice on images.
    commands: ['cell', 'export', 'inspect'],
    hint: 'Give it to "interstice cell", or name it as bed.cell in a case file',
  },
  case: {
    name: 'a case file',
    commands: ['solve', 'validate', 'pore', 'basis'],
    hint: 'Give it to "interstice solve" or "interstice validate"',
  },
  study: { name: 'a study file', commands: ['study'], hint: 'Give it to "interstice study"' },
  'cell result': {
    name: 'the result of a cell',
    commands: ['export'],
    hint: 'Give it to "interstice export", or name it as bed.cell in a case file',
  },
  result: {
    name: 'the result of a case or a study',
    commands: [],
    hint: 'To see it, open the report.html that --out wrote',
  },
};

/** A file of another kind has keys that the command does not know, which is true but no help. */
async function wrongKindMessage(command: Command): Promise<string | undefined> {
  const [file] = command.args;
  const kind = await kindOf(file).catch(() => undefined);
  const wanted = Object.values(KINDS).filter(({ commands }) => commands.includes(command.name()));
  if (!kind || wanted.length === 0 || wanted.includes(KINDS[kind])) return undefined;
  const { name, hint } = KINDS[kind];
  return `${file}: this is ${name}, but "${command.name()}" takes ${command.registeredArguments[0].description}. ${hint}.`;
}

export async function reworded(error: InputError, program: Command): Promise<InputError> {
  const command = program.commands.find((other) => other.name() === program.args[0]);
  const kindMessage = command && (await wrongKindMessage(command));
  if (kindMessage) return new InputError(kindMessage);
  // The library labels an option "options: maxIterations", and the default label is its flag.
  return error instanceof OptionError ? new OptionError(error.key, error.reason) : error;
}
