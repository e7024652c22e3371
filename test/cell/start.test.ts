import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { scratchFiles } from '../images/volume.js';

const save = scratchFiles();

test('a 2D cell loads a few files, and nothing that images or reports need', () => {
  const env = { ...process.env, NODE_V8_COVERAGE: save('loaded') };
  execFileSync(process.execPath, ['dist/cli.js', 'cell', 'cells/circle.json', '--tol', '0.1'], { env });
  const { result } = JSON.parse(readFileSync(save(`loaded/${readdirSync(save('loaded'))[0]}`), 'utf8'));
  const files = result.map(({ url }) => url).filter((url) => url.startsWith('file:'));
  expect(files.length).toBeLessThanOrEqual(8);
  const code = files.map((url) => readFileSync(new URL(url), 'utf8')).join();
  const isLoaded = (name) => code.includes(`function ${name}(`);
  expect(['computeCell', 'writeReport', 'segment', 'solveImage'].filter(isLoaded)).toEqual(['computeCell']);
  expect(code.length).toBeLessThan(500_000);
});
