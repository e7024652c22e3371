import { expect, test } from 'vitest';
import { groupLimits } from '../../src/base/machine.js';

const GIB = 2 ** 30;
const limitsOf = (files: Record<string, string>) => groupLimits((path) => (path in files ? `${files[path]}\n` : ''));
const UNIFIED = '35 24 0:30 / /sys/fs/cgroup rw,nosuid shared:9 - cgroup2 cgroup2 rw,nsdelegate';

test("Slurm's memory limit is found above the process's own group", () => {
  const job = '/system.slice/slurmstepd.scope/job_7';
  const limits = limitsOf({
    '/proc/self/cgroup': `0::${job}/step_0/user/task_0`,
    '/proc/self/mountinfo': UNIFIED,
    [`/sys/fs/cgroup${job}/step_0/user/task_0/memory.max`]: 'max',
    [`/sys/fs/cgroup${job}/step_0/user/memory.max`]: String(8 * GIB),
    [`/sys/fs/cgroup${job}/memory.max`]: String(4 * GIB),
    [`/sys/fs/cgroup${job}/cpu.max`]: 'max 100000',
  });
  expect(limits).toEqual({ bytes: 4 * GIB, cores: Infinity });
});

test("a container's quota is found at the root of its hierarchy", () => {
  const files = { '/proc/self/cgroup': '0::/', '/proc/self/mountinfo': UNIFIED };
  expect(limitsOf({ ...files, '/sys/fs/cgroup/cpu.max': '250000 100000' })).toEqual({ bytes: Infinity, cores: 2.5 });
});

test('version 1 has a hierarchy for each controller, of which a container sees a part', () => {
  const limits = limitsOf({
    '/proc/self/cgroup': '5:cpuset:/other\n4:cpu,cpuacct:/docker/ab/inner\n3:memory:/docker/ab',
    '/proc/self/mountinfo': [
      '32 31 0:29 /docker/ab /sys/fs/cgroup/cpu,cpuacct ro master:1 - cgroup cgroup rw,cpu,cpuacct',
      '35 31 0:32 /docker/ab /sys/fs/cgroup/memory ro - cgroup cgroup rw,memory',
    ].join('\n'),
    '/sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us': '-1',
    '/sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us': '100000',
    '/sys/fs/cgroup/cpu,cpuacct/inner/cpu.cfs_quota_us': '150000',
    '/sys/fs/cgroup/cpu,cpuacct/inner/cpu.cfs_period_us': '50000',
    '/sys/fs/cgroup/memory/memory.limit_in_bytes': String(GIB),
  });
  expect(limits).toEqual({ bytes: GIB, cores: 3 });
});

test('a system without control groups sets no limit', () => {
  expect(limitsOf({})).toEqual({ bytes: Infinity, cores: Infinity });
});
