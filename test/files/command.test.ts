// The command under signals and on a disk that fills up. `basis` writes several files, and no slow report.
import { spawnSync } from 'node:child_process';
import { cpSync, readdirSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { buildBasis } from '../../dist/index.js';
import { describeError } from '../../src/cli/output.js';
import { scratchFiles } from '../images/volume.js';
import { COLUMN } from '../study/studies.js';
import { contentsOf } from './contents.js';

const save = scratchFiles();
const column = (permeability) => ({
  ...COLUMN,
  bed: { permeability, top: 1 },
  method: { scheme: 'msfem', resolution: 2, subdivisions: 8, estimate: false },
});
const second = save('second.json', JSON.stringify(column(2)));

let earlier;
beforeAll(async () => {
  await buildBasis(column(1), { out: save('first') });
  earlier = contentsOf(save('first'));
});

function copyOfFirst(name) {
  cpSync(save('first'), save(name), { recursive: true });
  return save(name);
}

/** In `script`, "$@" is the command. */
const inShell = (script, args, env = {}) =>
  spawnSync('sh', ['-c', script, 'sh', process.execPath, 'dist/cli.js', ...args], {
    encoding: 'utf8',
    env: { ...process.env, ...env },
  });

/** The command sends itself a signal as it renames a file to a path that ends so. */
function signalled(signal, ending, out) {
  const hook = `const fs = require('fs'), { renameSync } = fs;
    fs.renameSync = (from, to) => {
      if (${ending}.test(to)) process.kill(process.pid, '${signal}');
      renameSync(from, to);
    };`;
  return inShell('exec "$@"', ['basis', second, '--out', out], { NODE_OPTIONS: `-r ${save('hook.cjs', hook)}` }).signal;
}

test('Ctrl-C during the writing keeps the earlier result, and the next run clears the draft away', async () => {
  const out = copyOfFirst('writing');
  expect(signalled('SIGINT', /partial.upscaled.grdecl$/, out)).toBe('SIGINT');
  expect(contentsOf(out)).toMatchObject(earlier);
  await buildBasis(column(1), { out });
  expect(contentsOf(out)).toEqual(earlier);
});

test('Ctrl-C during the exchange waits for its end', async () => {
  const out = copyOfFirst('exchange');
  expect(signalled('SIGINT', /exchange.basis.bin$/, out)).toBe('SIGINT');
  await buildBasis(second, { out: save('undisturbed') });
  expect(contentsOf(out)).toEqual(contentsOf(save('undisturbed')));
});

test('a kill during the exchange leaves the earlier result aside, and no result.json', () => {
  const out = copyOfFirst('killed');
  expect(signalled('SIGKILL', /killed.upscaled.grdecl$/, out)).toBe('SIGKILL');
  expect(readdirSync(out)).not.toContain('result.json');
  expect(contentsOf(`${out}/${readdirSync(out).find((name) => name.startsWith('earlier-result-'))}`)).toEqual(earlier);
});

test('a result that does not fit on the disk is printed, and the earlier one stays', () => {
  const out = copyOfFirst('full');
  const { status, stdout, stderr } = inShell('ulimit -f 8; "$@"', ['basis', second, '--out', out, '--json']);
  expect(JSON.parse(stdout).input.case.bed.permeability).toBe(2);
  expect(stderr).toMatch(/^error: \S*full.basis.bin: cannot write it: it is larger than .* not saved.*\n$/);
  expect(status).toBe(2);
  expect(contentsOf(out)).toEqual(earlier);
});

test.each([
  ['refuses it', '"$@" > /dev/full'],
  ['takes only a part', `ulimit -f 1; "$@" > ${save('cut.json')}`],
])('standard output that %s is an error', (_, script) => {
  const { status, stderr } = inShell(script, ['cell', 'cells/circle.json', '--tol', '0.1', '--json']);
  expect(stderr).toMatch(/^error: standard output: cannot write to it: .*\n$/);
  expect(status).toBe(2);
});

test('a cache that cannot be written costs one warning', () => {
  const env = { INTERSTICE_CACHE: save('no-folder', '') };
  const { status, stderr } = inShell('"$@"', ['basis', second, '--out', save('uncached')], env);
  expect(stderr).toMatch(/^warning: Nothing is kept for later runs: the cache: .* Set INTERSTICE_CACHE .*\n$/);
  expect(status).toBe(0);
});

test('a lack of memory is told apart from a fault of the program', { tags: ['slow'] }, () => {
  function thrownBy(work) {
    try {
      work();
    } catch (error) {
      return describeError(error);
    }
  }
  const noMemory = { code: 3, message: expect.stringMatching(/^there is not enough memory/) };
  expect(thrownBy(() => new ArrayBuffer(2 ** 52))).toEqual(noMemory);
  expect(thrownBy(() => new Float64Array(2 ** 52))).toEqual(noMemory);
  expect(thrownBy(() => BigInt(0.5))).toEqual({ code: 1, message: expect.stringMatching(/^Interstice itself/) });
});
