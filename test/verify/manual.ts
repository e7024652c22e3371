// Runs the commands of the manual that test/manual.test.ts does not.
import { Desk, furnish } from '../manual/desk.js';
import { commandsIn, OTHER_PAGES } from '../manual/pages.js';
import type { Check } from './check.js';
import { scratchFolder } from './programs.js';

export async function* manualCommands(): AsyncIterable<Check> {
  using scratch = scratchFolder();
  furnish(scratch.path);
  const ran = new Set<string>();
  for (const page of OTHER_PAGES) {
    const desk = new Desk(scratch.path, page);
    const commands = page.blocks.flatMap(commandsIn);
    for (const [position, words] of commands.entries()) {
      const line = words.join(' ');
      const out = words.includes('--out') && words[words.indexOf('--out') + 1];
      const isNeededLater = commands.slice(position + 1).some((later) => later.includes(out));
      if (ran.has(line) && !isNeededLater) continue;
      ran.add(line);
      const { status, stderr } = await desk.command(words);
      if (status !== 0) console.error(stderr);
      yield {
        kind: 'consistency',
        source: page.name,
        quantity: `exit code of \`${line}\``,
        expected: 0,
        ours: status ?? NaN,
        tolerance: 0,
      };
    }
  }
}
