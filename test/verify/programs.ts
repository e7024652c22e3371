// Other programs, as Debian packages them. A check that needs one that is missing is skipped, with a note.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { isInstalled, timed } from '../../bench/process.js';

const PYTHON = '/usr/bin/python3';

function noted(isPresent: boolean, name: string): boolean {
  if (!isPresent) console.error(`Skipped the checks that need ${name}.`);
  return isPresent;
}

export const hasProgram = (name: string): boolean => noted(isInstalled(name), name);

export function hasPython(...modules: string[]): boolean {
  return noted(spawnSync(PYTHON, ['-c', `import ${modules}`]).status === 0, `Python with ${modules.join(' and ')}`);
}

export function python(script: string, ...args: string[]): string {
  return timed(PYTHON, ['-B', join('test/verify/python', script), ...args]).stdout;
}

export function scratchFolder(): { path: string } & Disposable {
  const path = mkdtempSync(join(tmpdir(), 'interstice-'));
  return { path, [Symbol.dispose]: () => rmSync(path, { recursive: true }) };
}
