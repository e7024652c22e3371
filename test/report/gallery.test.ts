import { readdirSync, readFileSync, statSync } from 'node:fs';
import { expect, test } from 'vitest';
import { SUBJECTS } from '../../scripts/gallery/entries.js';

test('every example is in the gallery', () => {
  const files = Object.values(SUBJECTS).flatMap((entries) => entries.map(({ file }) => file));
  const examples = ['examples', 'examples/studies'].flatMap((folder) =>
    readdirSync(folder).flatMap((name) => (name.endsWith('.yaml') ? [`${folder}/${name}`] : [])),
  );
  const absent = examples.filter((file) => !files.includes(file));
  expect(absent, 'Add a line to scripts/gallery/entries.ts').toEqual([]);
  const page = readFileSync('docs/gallery.md', 'utf8');
  const unshown = files.filter((file) => !page.includes(`(../${file})`));
  expect(unshown, 'Run npm run gallery -- NAME').toEqual([]);
});

test('its pictures are small', () => {
  const folder = 'docs/pictures/gallery';
  expect(readdirSync(folder).filter((name) => statSync(`${folder}/${name}`).size >= 40_000)).toEqual([]);
});
