// The commands and code that the manual shows. Those of the README, the tutorials and the how-tos are all run here, and
// the rest by `npm run verify -- manual`.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { createProgram } from '../src/cli/program.js';
import { scratchFiles } from './images/volume.js';
import { Desk, furnish } from './manual/desk.js';
import { documentsIn, readInput } from './manual/inputs.js';
import { commandsIn, DOCUMENTS, GUIDES, HELP_PAGES, PAGES, scriptsIn, TUTORIALS } from './manual/pages.js';

const root = dirname(scratchFiles()('shared'));

const pagesWith = (find) => PAGES.filter(({ blocks }) => blocks.flatMap(find).length > 0);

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

/** Runs a page from top to bottom, and compares each block of text with the output before it. Returns the outputs. */
async function follow(page) {
  const desk = new Desk(root, page);
  const outputs = [];
  for (const block of page.blocks) {
    const outcomes = scriptsIn(block).map((code) => desk.script(code));
    if (block.language === 'python') outcomes.push(desk.python(block.code));
    for (const words of commandsIn(block)) outcomes.push(await desk.command(words));
    for (const { status, stderr } of outcomes) expect(status, stderr).toBe(0);
    outputs.push(...outcomes.map(({ stdout }) => stdout));
    if (block.language === 'text')
      expect(wordingOf(outputs.at(-1))).toEqual(expect.arrayContaining(wordingOf(block.code)));
  }
  return outputs.join('\n');
}

test('the tutorials run in their order, and print what they show', { tags: ['slow'] }, async () => {
  const output = await follow(TUTORIALS);
  // K by fundamental solutions, and the double lid's u in closed form.
  for (const sign of [/K11 +0\.0122773/, /-9\.809\d*e-5/, /Use the higher-order law/, /DarcyForchheimer/])
    expect(output).toMatch(sign);
});

test.each(GUIDES)('$name runs as it stands, and prints what it shows', { tags: ['slow'] }, async (page) => {
  const output = await follow(page);
  // Poiseuille's flow through the slit, and the circle's K by fundamental solutions.
  if (page.name.endsWith('python.md')) expect(output).toMatch(/^2\.7[789]e-11 ±.*4\.97535\d*e-9/s);
});

test.each(HELP_PAGES)('$name has an example', ({ blocks }) => {
  expect(blocks.flatMap(commandsIn)).not.toEqual([]);
});

test.each(pagesWith(commandsIn))('the commands of $name have real flags and files', (page) => {
  const desk = new Desk(root, page);
  const made = new Set<string>();
  for (const words of page.blocks.flatMap(commandsIn)) {
    const command = parsed(words);
    const [input] = command.args;
    const isMade = made.has(input.split('/')[0]);
    expect(isMade || existsSync(join(desk.folder, input)), `the input of ${words.join(' ')}`).toBe(true);
    made.add(command.opts().out);
  }
});

test.each(pagesWith(documentsIn))('the input files of $name are read', async (page) => {
  const desk = new Desk(root, page);
  for (const document of page.blocks.flatMap(documentsIn)) {
    await expect(readInput(document, desk), JSON.stringify(document)).resolves.toBeDefined();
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

test('the citation names this version', () => {
  const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
  expect(readFileSync('CITATION.cff', 'utf8')).toContain(`\nversion: ${version}\n`);
});
