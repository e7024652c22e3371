import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { scratchFiles } from '../images/volume.js';

const save = scratchFiles();

function underLimit(...words: string[]) {
  const command = ['-c', 'ulimit -v 10000000 && exec "$@"', 'sh', process.execPath, 'dist/cli.js', ...words];
  return spawnSync('sh', command, { encoding: 'utf8' });
}

test.runIf(process.platform === 'linux')(
  'the command works under a limit of 10 GB on its addresses',
  { tags: ['slow'] },
  () => {
    const circle = save('circle.json', '{ "solids": [{ "shape": "circle", "center": [0.5, 0.5], "radius": 0.25 }] }');
    const { stdout, stderr } = underLimit('cell', circle, '--json');
    expect(stderr).toBe('');
    // By the method of fundamental solutions.
    expect(JSON.parse(stdout).permeability.value[0][0]).toBeCloseTo(0.01990143535, 7);
    expect(underLimit('cell', save('absent.json')).status).toBe(2);
  },
);
