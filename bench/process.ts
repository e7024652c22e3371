import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';

export interface Run {
  seconds: number;
  stdout: string;
}

export function isInstalled(command: string): boolean {
  return spawnSync('which', [command]).status === 0;
}

/** User and system time of the child processes that have ended. Only Linux tells it, in hundredths of a second. */
export function childrenCpuSeconds(): number {
  if (process.platform !== 'linux') return NaN;
  const fields = readFileSync('/proc/self/stat', 'utf8').split(') ').at(-1).split(' ').map(Number);
  return (fields[13] + fields[14]) / 100;
}

/** Times a whole process, from its start to its exit. */
export function timed(
  command: string,
  args: string[],
  options: { cwd?: string; env?: NodeJS.ProcessEnv } = {},
): Run & { stderr: string; cpuSeconds: number } {
  const [start, cpuBefore] = [performance.now(), childrenCpuSeconds()];
  const { status, stdout, stderr } = spawnSync(command, args, { ...options, encoding: 'utf8', maxBuffer: 2 ** 28 });
  if (status !== 0) throw new Error(`${command} ${args.join(' ')} ended with ${status}:\n${stdout}${stderr}`);
  return { seconds: (performance.now() - start) / 1000, cpuSeconds: childrenCpuSeconds() - cpuBefore, stdout, stderr };
}

/** Times the `interstice` command, and has it report its own peak memory. It may be told of a container's limit. */
export function timedCommand(
  args: string[],
  allowedBytes?: number,
  program = 'dist/cli.js',
): Run & { megabytes: number; cpuSeconds: number } {
  const limit = allowedBytes === undefined ? '' : `process.constrainedMemory = () => ${allowedBytes};`;
  const report = `data:text/javascript,${limit}process.on('exit', () => console.error(process.resourceUsage().maxRSS))`;
  const { stderr, ...run } = timed(process.execPath, ['--import', report, program, ...args]);
  return { ...run, megabytes: Number(stderr.trim().split('\n').at(-1)) / 1024 };
}

/** The seconds until two runs of the command have ended, which start at the same time. */
export function secondsSideBySide(args: string[]): number {
  const twice = '"$@" & "$@" && wait $!';
  return timed('sh', ['-c', twice, 'sh', process.execPath, 'dist/cli.js', ...args]).seconds;
}

export function median<Result extends Run>(repeats: number, run: () => Result): Result {
  return Array.from({ length: repeats }, run).sort((a, b) => a.seconds - b.seconds)[repeats >> 1];
}

/** The median of the CPU times. */
export function medianCpu<Result extends { cpuSeconds: number }>(repeats: number, run: () => Result): Result {
  return Array.from({ length: repeats }, run).sort((a, b) => a.cpuSeconds - b.cpuSeconds)[repeats >> 1];
}
