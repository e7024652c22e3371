// The commands and code that the manual shows. The walks and whatever is quick are run here; every command is run by
// `npm run verify -- manual`.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { createProgram } from '../src/cli/program.js';
import { scratchFiles } from './images/volume.js';
import { Desk, furnish } from './manual/desk.js';
import { documentsIn, readInput } from './manual/inputs.js';
import { commandsIn, DOCUMENTS, HELP_PAGES, PAGES, scriptsIn } from './manual/pages.js';

const root = dirname(scratchFiles()('shared'));
const WALKS = PAGES.find(({ name }) => name === 'docs/walks.md');
const ran = new Set<string>();

const pagesWith = (find) => PAGES.filter(({ blocks }) => blocks.flatMap(find).length > 0);
const isQuick = (line: string) => /^(cell|export) /.test(line) && !/--out|--method|--interface|bingham/.test(line);

/** The lines of a table, with its numbers and its spacing left out. */
const wordingOf = (text: string) =>
  text
    .trim()
    .split('\n')
    .map((line) =>
      line
        .replace(/-?\d[\d.]*(e[-+]\d+)?=?/g, '#')
        .trim()
        .replace(/ +/g, ' '),
    );

/** The command that these words choose, with its arguments and options. It is not run. */
function parsed(words: string[]) {
  const program = createProgram();
  for (const command of program.commands) command.action(() => undefined);
  return program.parse(words, { from: 'user' }).commands.find((command) => command.name() === words[0]);
}

beforeAll(() => furnish(root));

test('the walks run as they stand, and print what they show', async () => {
  const desk = new Desk(root, WALKS);
  const outputs = [];
  for (const block of WALKS.blocks) {
    const outcomes = scriptsIn(block).map((code) => desk.script(code));
    for (const words of commandsIn(block)) outcomes.push(await desk.command(words));
    for (const { status, stderr } of outcomes) expect(status, stderr).toBe(0);
    outputs.push(...outcomes.map(({ stdout }) => stdout));
    if (block.language === 'text')
      expect(wordingOf(outputs.at(-1))).toEqual(expect.arrayContaining(wordingOf(block.code)));
  }
  // K by fundamental solutions, and the double lid's u in closed form.
  const signs = [/K11 +0\.0122773/, /-9\.809\d*e-5/, /1 +higher-order/, /DarcyForchheimer/, /4\.97535\d*e-9/];
  expect(outputs).toEqual(signs.map((sign) => expect.stringMatching(sign)));
});

test.each(HELP_PAGES)('$name has an example', ({ blocks }) => {
  expect(blocks.flatMap(commandsIn)).not.toEqual([]);
});

test.each(pagesWith(commandsIn))(
  'the commands of $name have real flags and files, and the quick ones run',
  async (page) => {
    const desk = new Desk(root, page);
    const made = new Set<string>();
    for (const words of page.blocks.flatMap(commandsIn)) {
      const line = words.join(' ');
      const command = parsed(words);
      const [input] = command.args;
      const isMade = made.has(input);
      expect(isMade || existsSync(join(desk.folder, input)), `the input of ${line}`).toBe(true);
      made.add(command.opts().out);
      if (isMade || !isQuick(line) || ran.has(line)) continue;
      ran.add(line);
      const { status, stderr } = await desk.command(words);
      expect(status, `${line}: ${stderr}`).toBe(0);
    }
  },
);

test.each(pagesWith(documentsIn))('the input files of $name are read', async (page) => {
  const desk = new Desk(root, page);
  for (const document of page.blocks.flatMap(documentsIn)) {
    await expect(readInput(document, desk), JSON.stringify(document)).resolves.toBeDefined();
  }
});

test.each(pagesWith(scriptsIn).filter((page) => page !== WALKS))('the programs of $name run', (page) => {
  const desk = new Desk(root, page);
  for (const code of page.blocks.flatMap(scriptsIn)) {
    const { status, stderr } = desk.script(code);
    expect(status, stderr).toBe(0);
  }
});

/** As GitHub makes them from the headings. */
function anchorsOf(path: string): string[] {
  const headings = readFileSync(path, 'utf8').match(/(?<=^#+ ).*/gm) ?? [];
  return headings.map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, '')
      .replaceAll(' ', '-'),
  );
}

test.each(DOCUMENTS)('the links of %s lead somewhere', (page) => {
  const links = [...readFileSync(page, 'utf8').matchAll(/\]\(([\w./-]*)(?:#([^)]+))?\)/g)];
  const broken = links.filter(([, target, anchor]) => {
    const path = target ? join(dirname(page), target) : page;
    return !existsSync(path) || (anchor && !anchorsOf(path).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});
