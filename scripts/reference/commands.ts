// The reference of the commands, from the definitions that also give their --help.
import type { Command, Option } from 'commander';
import { EXIT } from '../../src/cli/output.js';
import { createProgram } from '../../src/cli/program.js';
import { code, page, table } from './markdown.js';

const EXIT_MEANINGS: Record<keyof typeof EXIT, string> = {
  internal: 'A fault of Interstice itself. `NODE_DEBUG=interstice` adds the stack trace.',
  badInput: 'Bad input, or a file that cannot be written. One message names the file, the key and the cause.',
  notConverged:
    'The tolerance was not reached, or memory ran out. Any result is still given, with `"converged": false`.',
};

const capitalised = (text: string): string => (/^\w+[ ,;]/.test(text) ? text[0].toUpperCase() + text.slice(1) : text);

function optionTables({ options }: Command): string[] {
  const groupOf = ({ helpGroupHeading = 'Option' }: Option) => helpGroupHeading.replace(/:$/, '');
  return [...new Set(options.map(groupOf))].map((group) => {
    const own = options.filter((option) => groupOf(option) === group);
    return table(
      [group, 'Meaning'],
      own.map(({ flags, description }) => [code(flags), capitalised(description)]),
    );
  });
}

function section(command: Command): string[] {
  const usage = code(`interstice ${command.name()} ${command.usage()}`);
  const inputs = command.registeredArguments.map((input) => `${code(input.name())} is ${input.description}.`);
  return [
    `## ${code(command.name())}`,
    `${usage}: ${command.description()}. ${inputs.join(' ')}`,
    ...optionTables(command),
  ];
}

export function commandsPage(): string {
  return page('Commands', 'the definitions of the commands', [
    'Results go to standard output, and progress and warnings to standard error. Each `--help` has examples.',
    ...createProgram().commands.flatMap(section),
    '## Exit codes',
    table(
      ['Code', 'Meaning'],
      [['0', 'Done.'], ...Object.entries(EXIT).map(([name, status]) => [String(status), EXIT_MEANINGS[name]])],
    ),
  ]);
}
