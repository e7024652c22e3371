import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { ENDING_SIGNALS } from '../base/interruption.js';

/** Runs the same command in a Node with further options, which count only at its start, and ends as that does. */
export async function restartWith(options: string[]): Promise<void> {
  const child = spawn(process.execPath, [...options, ...process.execArgv, ...process.argv.slice(1)], {
    stdio: 'inherit',
  });
  const forward = (signal: NodeJS.Signals): boolean => child.kill(signal);
  for (const signal of ENDING_SIGNALS) process.on(signal, forward);
  const [code, signal] = (await once(child, 'exit')) as [number | null, NodeJS.Signals | null];
  for (const ending of ENDING_SIGNALS) process.off(ending, forward);
  if (signal) process.kill(process.pid, signal);
  process.exitCode = code ?? 1;
}
