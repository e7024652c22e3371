// Other programs, as Debian packages them.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { isInstalled, timed } from '../../bench/process.js';

const PYTHON = '/usr/bin/python3';

export const hasProgram = isInstalled;

export function hasPython(...modules: string[]): boolean {
  return spawnSync(PYTHON, ['-c', `import ${modules}`]).status === 0;
}

export function python(script: string, ...args: string[]): string {
  return timed(PYTHON, ['-B', join('test/verify/python', script), ...args]).stdout;
}

export function scratchFolder(): { path: string } & Disposable {
  const path = mkdtempSync(join(tmpdir(), 'interstice-'));
  return { path, [Symbol.dispose]: () => rmSync(path, { recursive: true }) };
}
