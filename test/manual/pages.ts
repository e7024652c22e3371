// Finds the commands and the code that the manual shows: in the README, in docs/, in each --help and in the examples.
import { readdirSync, readFileSync } from 'node:fs';
import type { Command } from 'commander';
import { createProgram } from '../../src/cli/program.js';

export interface Block {
  language: string;
  code: string;
}

export interface Page {
  name: string;
  blocks: Block[];
}

const filesIn = (folder: string, ending: string): string[] =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith(ending))
    .map((name) => `${folder}/${name}`);

export const DOCUMENTS = ['README.md', ...filesIn('docs', '.md')];

function documentPage(name: string): Page {
  const found = readFileSync(name, 'utf8').matchAll(/^```(\w*)\n(.*?)^```/gms);
  return { name, blocks: Array.from(found, ([, language, code]) => ({ language, code })) };
}

function helpOf(command: Command): string {
  let help = '';
  command.configureOutput({ writeOut: (text) => (help += text) }).outputHelp();
  return help;
}

function helpPage(command: Command): Page {
  const [, examples = ''] = helpOf(command).split(/^Examples?:$/m);
  return { name: `${command.name()} --help`, blocks: [{ language: 'sh', code: examples }] };
}

/** An example opens with the command that runs it. */
function examplePage(name: string): Page {
  const [heading] = /^(#.*\n)*/.exec(readFileSync(name, 'utf8'));
  return { name, blocks: [{ language: 'sh', code: heading.replace(/^#/gm, '') }] };
}

const program = createProgram();
export const HELP_PAGES = [program, ...program.commands].map(helpPage);

/** The tutorials build on one another, so they are one page, in the order of the manual's index. */
export const TUTORIALS: Page = {
  name: 'docs/tutorials',
  blocks: readFileSync('docs/README.md', 'utf8')
    .match(/tutorials\/[\w-]+\.md/g)
    .flatMap((name) => documentPage(`docs/${name}`).blocks),
};
const isGuide = (name: string) => name === 'README.md' || name.startsWith('docs/how-to/');
export const GUIDES = DOCUMENTS.filter(isGuide).map(documentPage);
export const OTHER_PAGES = [
  ...DOCUMENTS.filter((name) => !isGuide(name) && !name.startsWith(TUTORIALS.name)).map(documentPage),
  ...HELP_PAGES,
  ...filesIn('examples', '.yaml').map(examplePage),
];
export const PAGES = [TUTORIALS, ...GUIDES, ...OTHER_PAGES];

/** The arguments of each `interstice` command in a block, without its comment or redirection. */
export function commandsIn({ language, code }: Block): string[][] {
  if (language !== 'sh') return [];
  const lines = code.replaceAll('\\\n', ' ').matchAll(/^ *(?:\w+=\S+ +)*interstice +([^#>|\n]*)/gm);
  return Array.from(lines, ([, line]) => line.match(/'[^']*'|"[^"]*"|\S+/g).map((word) => word.replace(/['"]/g, '')));
}

export const scriptsIn = ({ language, code }: Block): string[] => (language === 'js' ? [code] : []);

/** The name of a file that a block shows whole, from a first line such as "# grains.yaml". */
export const fileNameOf = ({ language, code }: Block): string | undefined =>
  language === 'yaml' ? /^# ([\w-]+\.yaml)\n/.exec(code)?.[1] : undefined;
