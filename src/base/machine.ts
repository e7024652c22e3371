// The memory and the cores that this process may use. Containers and Slurm set less than the machine has, through
// Linux's control groups. A limit on any enclosing group binds too, and Node looks at none but the process's own.
import { readFileSync } from 'node:fs';
import { availableParallelism, totalmem } from 'node:os';
import { posix } from 'node:path';

/** Each is Infinity where no group sets it. */
export interface GroupLimits {
  bytes: number;
  /** The CPU time allowed in unit time, which may be a fraction. */
  cores: number;
}

/** Gives a file's text, or an empty one if it cannot be read. */
type ReadText = (path: string) => string;

function readIfPresent(path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return '';
  }
}

/** The folders of the process's group and of all above it. Version 2 has one hierarchy, whose controller is ''. */
function groupFolders(read: ReadText, controller: string): string[] {
  const groups = read('/proc/self/cgroup').matchAll(/^\d+:([^:]*):(.*)$/gm);
  const group = [...groups].find(([, controllers]) => controllers.split(',').includes(controller))?.[2];
  if (group === undefined) return [];
  const mounts = read('/proc/self/mountinfo').matchAll(/^\S+ \S+ \S+ (\S+) (\S+) .* - (cgroup2?) \S+ (\S+)$/gm);
  return [...mounts].flatMap(([, root, mountPoint, type, options]) => {
    if (type === 'cgroup2' ? controller !== '' : !options.split(',').includes(controller)) return [];
    // A container may see only the part of the hierarchy under `root`.
    const below = posix.relative(root, group).split('/').filter(Boolean);
    if (below[0] === '..') return [mountPoint];
    return [mountPoint, ...below.map((_, depth) => posix.join(mountPoint, ...below.slice(0, depth + 1)))];
  });
}

/** The tightest limits of the process's control groups, in either version. */
export function groupLimits(read: ReadText = readIfPresent): GroupLimits {
  // The words for "no limit" are "max" and −1.
  const least = (limits: number[]): number => Math.min(...limits.filter((limit) => limit > 0 && limit < Infinity));
  const [unified, memory, cpu] = ['', 'memory', 'cpu'].map((controller) => groupFolders(read, controller));
  const quotas = [
    ...unified.map((folder) => read(`${folder}/cpu.max`).split(' ')),
    ...cpu.map((folder) => [read(`${folder}/cpu.cfs_quota_us`), read(`${folder}/cpu.cfs_period_us`)]),
  ];
  const memoryFiles = [
    ...unified.flatMap((folder) => [`${folder}/memory.max`, `${folder}/memory.high`]),
    ...memory.map((folder) => `${folder}/memory.limit_in_bytes`),
  ];
  return {
    bytes: least(memoryFiles.map((path) => Number(read(path)))),
    cores: least(quotas.map(([quota, period]) => Number(quota) / Number(period))),
  };
}

/** The bytes of addresses that `ulimit -v` allows, which count whether or not they are used. */
function addressLimit(): number {
  return Number(/^Max address space +(\d+)/m.exec(readIfPresent('/proc/self/limits'))?.[1] ?? Infinity);
}

const NO_GUARD_REGIONS = '--disable-wasm-trap-handler';

/**
 * The options that Node needs here. It reserves 10 GB of addresses around each WebAssembly memory, unless it is told to
 * check bounds itself, which is slower.
 */
export function neededNodeOptions(): string[] {
  const isNeeded = addressLimit() < Infinity && process.allowedNodeEnvironmentFlags.has(NO_GUARD_REGIONS);
  return isNeeded ? [NO_GUARD_REGIONS] : [];
}

let limits: GroupLimits | undefined;

/** The bytes of memory that this process may fill. */
export function usableMemory(): number {
  limits ??= groupLimits();
  return Math.min(totalmem(), process.constrainedMemory() || Infinity, limits.bytes, addressLimit());
}

/** The threads that can run at once. A quota is rounded down, since threads that wait for each other stall under it. */
export function usableCores(): number {
  limits ??= groupLimits();
  return Math.max(1, Math.min(availableParallelism(), Math.floor(limits.cores)));
}
