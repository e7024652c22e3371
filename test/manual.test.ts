// The commands and code that the manual shows. The walks are run; for the other pages, flags and files are checked.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFiles } from './images/volume.js';
import { interstice } from './interstice.js';

const PAGES = ['README.md', ...readdirSync('docs').flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : []))];
const save = scratchFiles();

const blocksOf = (page: string, language: string) =>
  [...readFileSync(page, 'utf8').matchAll(new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, 'gs'))].map(([, code]) => code);

const commandsIn = (text: string) =>
  [...text.matchAll(/^ *interstice ([^#>\n]*)/gm)].map(([, words]) => words.trim().split(/ +/));

test('the walks run as they stand, outside the clone', () => {
  const folder = dirname(save('walk.mjs'));
  mkdirSync(join(folder, 'node_modules'));
  for (const name of ['cells', 'examples']) symlinkSync(resolve(name), join(folder, name));
  symlinkSync(resolve('.'), join(folder, 'node_modules/interstice'));
  writeFileSync(join(folder, 'walk.mjs'), blocksOf('docs/walks.md', 'js')[0]);

  const commands = commandsIn(blocksOf('docs/walks.md', 'sh').join('')).map((words) => [
    resolve('dist/cli.js'),
    ...words,
  ]);
  const outputs = [...commands, ['walk.mjs']].map((args) => {
    const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd: folder, encoding: 'utf8' });
    expect(status, stderr).toBe(0);
    return stdout;
  });
  const signs = [/K11 +0\.0122773/, /-0\.09809/, /1 +higher-order/, /DarcyForchheimer/, /4\.97535\d*e-9/];
  expect(outputs).toEqual(signs.map((sign) => expect.stringMatching(sign)));
});

test('every command that a page or a help shows has real flags and files', () => {
  const names = [...interstice('--help').stdout.matchAll(/^ {2}(\w+) \[options\]/gm)].map(([, name]) => name);
  const helps = Object.fromEntries(names.map((name) => [name, interstice(name, '--help').stdout]));
  for (const name of names) expect(helps[name]).toMatch(new RegExp(`Examples?:\n +interstice `));

  const shown = [...PAGES.flatMap((page) => blocksOf(page, 'sh')), ...Object.values(helps)].flatMap(commandsIn);
  for (const [name, ...words] of shown) {
    for (const flag of words.filter((word) => word.startsWith('--'))) expect(helps[name]).toContain(flag.split('=')[0]);
    for (const path of words.filter((word) => /^(cells|examples)\//.test(word)))
      expect(existsSync(path), path).toBe(true);
  }
});

test.each(PAGES)('the links of %s lead somewhere', (page) => {
  const targets = [...readFileSync(page, 'utf8').matchAll(/\]\(([\w./-]+)(?:#[\w-]+)?\)/g)].map(([, target]) => target);
  expect(targets.filter((target) => !existsSync(join(dirname(page), target)))).toEqual([]);
});
