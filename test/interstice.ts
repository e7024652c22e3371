import { spawnSync } from 'node:child_process';

/** Runs the built command. */
export function interstice(...args: string[]) {
  const { status, stdout, stderr } = spawnSync(process.execPath, ['dist/cli.js', ...args], { encoding: 'utf8' });
  return { status, stdout, stderr };
}
