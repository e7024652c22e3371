import { mkdirSync, readdirSync, utimesSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { draftIn, sweepDrafts, writeWhole } from '../../src/io/disk/drafts.js';
import { OutputFolder } from '../../src/io/disk/output-folder.js';
import { scratchFiles } from '../images/volume.js';
import { contentsOf } from './contents.js';

const save = scratchFiles();
const folderWith = (name) => dirname(save(`${name}/notes.txt`, 'mine'));

/** Each file holds the number of its run. */
const saveRun = (folder, run, names, kind = 'flow') =>
  new OutputFolder(folder, kind).save({ run }, (draft) => {
    mkdirSync(join(draft, 'plots'));
    for (const name of names) writeWhole(join(draft, name), [String(run)]);
  });

function* untilTheDiskIsFull() {
  yield 'a part';
  throw Object.assign(new Error(), { code: 'ENOSPC', syscall: 'write' });
}

test('a write that fails part-way leaves the earlier file, and no draft', () => {
  const folder = folderWith('part');
  expect(() => writeWhole(join(folder, 'notes.txt'), untilTheDiskIsFull())).toThrow(
    'notes.txt: cannot write it: the disk is full.',
  );
  expect(contentsOf(folder)).toEqual({ 'notes.txt': 'mine' });
});

test("a run clears away the last one's files, but not the user's or another command's", async () => {
  const folder = folderWith('stale');
  await saveRun(folder, 1, ['basis.bin'], 'basis');
  await saveRun(folder, 2, ['flow.vtu', 'flow-0001.vtu', 'profile-a.csv', 'plots/a.svg', 'plots/edited.svg']);
  for (const name of ['plots/edited.svg', 'profile-measured.csv']) writeFileSync(join(folder, name), '7');
  await saveRun(folder, 3, ['flow.vtu']);
  expect(Object.fromEntries(Object.entries(contentsOf(folder)).filter(([name]) => name[0] !== '.'))).toEqual({
    'result.json': '{\n  "run": 3\n}\n',
    'flow.vtu': '3',
    'basis.bin': '1',
    'notes.txt': 'mine',
    'plots/edited.svg': '7',
    'profile-measured.csv': '7',
  });
});

test('a list that names a file outside its folder removes nothing', async () => {
  const folder = folderWith('outer/inner');
  await saveRun(dirname(folder), 1, ['flow.vtu']);
  const list = contentsOf(dirname(folder))['.flow-files.json'];
  writeFileSync(join(folder, '.flow-files.json'), list.replace('"flow.vtu"', '"../flow.vtu"'));
  await saveRun(folder, 2, []);
  expect(contentsOf(dirname(folder))['flow.vtu']).toBe('1');
});

test('if one file cannot take its place, all are moved back', async () => {
  const folder = folderWith('blocked');
  await saveRun(folder, 1, ['a.csv', 'old.csv', 'plots/a.svg']);
  save('blocked/report.html/mine.txt', 'mine');
  const before = contentsOf(folder);
  await expect(saveRun(folder, 2, ['a.csv', 'new.csv', 'plots/a.svg', 'report.html'])).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringContaining(`${join(folder, 'report.html')}: cannot write it: it is a folder.`),
    result: { run: 2 },
  });
  expect(contentsOf(folder)).toEqual(before);
});

test('frames stay out of sight, and one that fails lets the computation end', async () => {
  const folder = folderWith('frames');
  await saveRun(folder, 1, ['flow-0001.vtu']);
  const before = contentsOf(folder);
  const output = new OutputFolder(folder, 'flow');
  output.add((draft) => writeWhole(join(draft, 'flow-0001.vtu'), ['2']));
  expect(contentsOf(folder)).toMatchObject(before);
  output.add((draft) => writeWhole(join(draft, 'flow-0002.vtu'), untilTheDiskIsFull()));
  await expect(output.save({ run: 2 }, () => undefined)).rejects.toMatchObject({
    message: expect.stringContaining(`${join(folder, 'flow-0002.vtu')}: cannot write it: the disk is full.`),
    result: { run: 2 },
  });
  expect(contentsOf(folder)).toEqual(before);
});

test('only the drafts of processes that have ended, and very old ones, are swept away', () => {
  const folder = folderWith('drafts');
  const living = basename(draftIn(folder));
  const ended = living.replace(`-${process.pid}-`, '-99999999-');
  const [elsewhere, old] = [1, 2].map((k) => `.interstice-node${k}-99999999-0123abcd.partial`);
  for (const name of [living, `${ended}/frame.vtu`, elsewhere, old, 'mine.partial']) save(`drafts/${name}`, '');
  for (const name of [old, 'mine.partial']) utimesSync(join(folder, name), 0, 0);
  sweepDrafts(folder);
  expect(readdirSync(folder).sort()).toEqual([living, elsewhere, 'mine.partial', 'notes.txt'].sort());
});
