// The mistakes that people make at the command line.
import { expect, test } from 'vitest';
import { InputError } from '../src/base/errors.js';
import { createProgram } from '../src/cli/program.js';
import { reworded } from '../src/cli/input-errors.js';
import { errorAt } from '../src/io/schema.js';
import { scratchFiles } from './images/volume.js';
import { interstice } from './interstice.js';

const save = scratchFiles();
const STORED = 'test/release/stored';

/** What the user reads, if the library refuses these words with this message. */
async function told(words: string[], message = 'the refusal') {
  const program = createProgram();
  for (const command of program.commands) command.action(() => undefined);
  return (await reworded(new InputError(message), program.parse(words, { from: 'user' }))).message;
}

test('a case file that is given to cell gets one message, which names the right command', () => {
  const { status, stdout, stderr } = interstice('cell', 'examples/water.yaml');
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toMatch(
    /^error: examples\/water\.yaml: this is a case file, but "cell" takes .*"interstice solve".*\n$/,
  );
});

test.each([
  [['solve', 'cells/circle.json'], /is a cell file.*"interstice cell"/],
  [['validate', save('rock.tif', 'II')], /is an image.*bed\.cell/],
  [['pore', 'examples/studies/radius-sweep.yaml'], /is a study file.*"interstice study"/],
  [['study', 'examples/water.yaml'], /is a case file.*"study" takes a study file/],
  [['cell', `${STORED}/cell-result-1.json`], /is the result of a cell.*"interstice export"/],
  [['export', `${STORED}/solve-result-1.json`, '--to', 'csv'], /is the result of a case.*report\.html/],
  [
    ['solve', save('out/result.json', '{"format": "interstice/cell-result"}').replace(/.result.json$/, '')],
    /is the result of a cell/,
  ],
])('a file of another kind is named as such: %#', async (words, message) => {
  expect(await told(words)).toMatch(message);
});

test('a file of the right kind, or of no plain kind, keeps its refusal', async () => {
  save('slices/result.json', '{"format": "interstice/cell-result"}');
  save('slices/1.png', '');
  const paths = [
    'cells/circle.json',
    save('slices'),
    save('mixed.yaml', 'solids: []\ndomain: 1'),
    save('bad.json', '{'),
    'absent',
  ];
  for (const path of paths) expect(await told(['cell', path]), path).toBe('the refusal');
});

test.each([
  ['options', ['maxIterations'], 'must be a whole number', '--max-iterations: must be a whole number.'],
  ['options', ['detach'], 'needs --on slurm', '--detach: needs --on slurm.'],
  ['study.yaml: options', ['tol'], 'must be a number', 'study.yaml: options: tol: must be a number.'],
])('an option is named by its flag: %s %s', async (source, path, reason, expected) => {
  expect((await reworded(errorAt(source, path, reason), createProgram())).message).toBe(expected);
});
