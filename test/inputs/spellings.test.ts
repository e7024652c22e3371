// Text as people type and save it gives the clean result, or a message that names the cause.
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { readCase } from '../../src/input/case/read.js';
import { parseCell } from '../../src/input/cell/file.js';
import { readDocument } from '../../src/io/text/document.js';
import { parseNumberTable } from '../../src/io/text/number-table.js';
import { parseYaml } from '../../src/io/text/yaml.js';
import { joined, scratchFiles } from '../images/volume.js';

const save = scratchFiles();
const CELL = 'length: 500 µm\nsolids:\n  - shape: circle\n    center: [0.5, -0.5]\n    radius: 0.25\n';
const JSON_CELL = '{ "length": "500 µm", "solids": [{ "shape": "circle", "center": [0.5, -0.5], "radius": 0.25 }] }';
const cellIn = async (name: string, contents) => parseCell(await readDocument(save(name, contents)), name);

test.each([
  ['a byte-order mark', (text) => `\ufeff${text}`],
  ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['big-endian UTF-16 with no mark', (text) => Buffer.from(text, 'utf16le').swap16()],
  ['Windows-1252', (text) => Buffer.from(text, 'latin1')],
  ['CR line ends', (text) => text.replaceAll('\n', '\r')],
  ['another exponent', (text) => text.replace('0.25', '2.5E-01')],
  ['a capital', (text) => text.replace('circle', 'Circle').replace('radius', 'Radius').replace('solids', 'SOLIDS')],
  ['British spelling', (text) => text.replace('center', 'centre').replace('µm', 'micrometres')],
  ['a decimal comma before a unit', (text) => text.replace('500 µm', '0,5 mm')],
  ['quoted numbers', (text) => text.replace('0.25', '"0.25"').replace('-0.5', '"−0.5"')],
  ['a unit on a shape', (text) => text.replace('0.25', '"0.125 mm"')],
])('a cell with %s is the same', async (_, change) => {
  const cell = { size: [1, 1], solids: [{ shape: 'circle', center: [0.5, -0.5], radius: 0.25 }] };
  expect(await cellIn('a.yaml', change(CELL))).toEqual({ cell, length: 5e-4 });
  expect(await cellIn('a.json', change(JSON_CELL))).toEqual({ cell, length: 5e-4 });
});

test('a stray byte does not garble a file that is marked as UTF-8', async () => {
  expect((await cellIn('a.yaml', joined(`\ufeff${CELL}# `, [0xe9]))).length).toBe(5e-4);
});

test.each([
  ['0.25', '0,25', /radius: .*"0,25". Write it with a decimal point/],
  ['0.25', '2.5d-1', /exponent with an e/],
  ['0.25', '1_000', /no grouping of thousands/],
  ['0.5, -0.5', '0,5, -0,5', /line 4: a comma between digits seems to be a decimal one/],
  ['0.5, -0.5', '0,5, 1', /center: .*is a decimal one, write a point/],
  ['500 µm', '1,500 mm', /length: .*write 1500 or 1.5/],
  ['µ', '¦Ì', /save the file as UTF-8/],
  ['    radius', '\tradius', /line 5: Tabs are not allowed/],
  ['length', 'solids', /line 2: the key "solids" is given twice/],
])('%j as %j in a cell gets a message', async (clean, typed, message) => {
  await expect(cellIn('a.yaml', CELL.replace(clean, typed))).rejects.toThrow(message);
});

test.each([
  ['a.yaml', 'radius: [0,1, 0,2, 1]'],
  ['a.yaml', 'length: [0,5 mm, 1,5 mm]'],
  ['a.yaml', 'radius: [0,05]'],
  ['a.yaml', 'a: { radius: 0,25 }'],
  ['a.yaml', `values: [[${'1,5, '.repeat(30)}2]]`],
  ['a.json', '{ "radius": [0,1, 0,2] }'],
])('decimal commas in %s, as in %s, do not pass as more numbers', async (name, text) => {
  await expect(readDocument(save(name, text))).rejects.toThrow(/line 1: a comma between digits/);
});

test.each(['[0,1]', '[0,0, 1]', '[1,2,3,4]', '[[0,1], [2,3]]', '["[0,5, 1,5]", {"a": "\\":", "b": {"a": 1}}]'])(
  '%s has no decimal comma',
  async (text) => {
    for (const name of ['a.yaml', 'a.json']) expect(await readDocument(save(name, text))).toEqual(JSON.parse(text));
  },
);

const ROW = `[${'-1.25e-3, 1.E2, 07, .5,\n  '.repeat(8)}4]`;
const LINES = `- - 1.5${'\n  - -2e3'.repeat(12)}`;
test.each([
  `a: &row ${ROW} # K\nb: [*row, ${ROW}]\nc: 1`,
  `a:\n${LINES}\n${LINES}\nb: 1`,
  `a:\n${LINES}\n  - .inf\n${LINES}\n  # more\n  - 3`,
  `a:\n${LINES}\n    and text`,
  `a: "${ROW}"\nb: ${ROW}`,
  `a: |\n  ${ROW}\n`,
])('long rows are read as the YAML parser reads them: %#', (text) => expect(parseYaml(text)).toEqual(parse(text)));

test('a fault below a long row has its own line', () => {
  expect(() => parseYaml(`a: ${ROW}\na: 1`)).toThrow(/line 10: the key "a"/);
});

test('a value in a case may have a typeset minus sign, but no decimal comma without a unit', async () => {
  const flow = { domain: { x: [0, 1], y: ['−2.5e−1 mm', '1'] }, fluid: { viscosity: 1 } };
  expect((await readCase(flow)).flowCase.domain.bounds).toEqual({ low: [0, -2.5e-4], high: [1, 1] });
  await expect(readCase({ ...flow, fluid: { viscosity: '1,5' } })).rejects.toThrow(/decimal point/);
});

test.each(['1.5,\t2\n3,\t4e-3', '1,5\t2\n3\t0,004', '"1,5"|2\n3|4E−3', ' 0.15D+01 2\n 3  4.d-3', '1.5 2;\n3 .004;'])(
  'the table %j is read',
  (text) => {
    const { rows, columns, at } = parseNumberTable(text);
    expect([rows, columns, at(0, 0), at(0, 1), at(1, 0), at(1, 1)]).toEqual([2, 2, 1.5, 2, 3, 0.004]);
  },
);

test.each(['1,5 2,5', '"1,5","2,5"', '1,5\n2'])('the table %j is refused for its commas', (text) => {
  expect(() => parseNumberTable(text)).toThrow(/line 1: .*decimal point/);
});
