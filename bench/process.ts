import { spawnSync } from 'node:child_process';

export interface Run {
  seconds: number;
  stdout: string;
}

export function isInstalled(command: string): boolean {
  return spawnSync('which', [command]).status === 0;
}

/** Times a whole process, from its start to its exit. */
export function timed(command: string, args: string[], cwd?: string): Run & { stderr: string } {
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(command, args, { cwd, encoding: 'utf8', maxBuffer: 2 ** 28 });
  if (status !== 0) throw new Error(`${command} ${args.join(' ')} ended with ${status}:\n${stdout}${stderr}`);
  return { seconds: (performance.now() - start) / 1000, stdout, stderr };
}

/** Times the `interstice` command, and has it report its own peak memory. */
export function timedCommand(args: string[]): Run & { megabytes: number } {
  const report = `data:text/javascript,process.on('exit', () => console.error(process.resourceUsage().maxRSS))`;
  const { seconds, stdout, stderr } = timed(process.execPath, ['--import', report, 'dist/cli.js', ...args]);
  return { seconds, stdout, megabytes: Number(stderr.trim().split('\n').at(-1)) / 1024 };
}

export function median<Result extends Run>(repeats: number, run: () => Result): Result {
  return Array.from({ length: repeats }, run).sort((a, b) => a.seconds - b.seconds)[repeats >> 1];
}
