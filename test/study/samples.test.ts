import { expect, test } from 'vitest';
import { readQuantity, readUnit } from '../../src/base/units.js';
import { columnNames, columnOf } from '../../src/study/plan/samples.js';
import { readSampleFile } from '../../src/io/text/sample-file.js';
import { scratchFiles } from '../images/volume.js';

const save = scratchFiles();
const key = { read: (text, isUnitAlone) => (isUnitAlone ? readUnit : readQuantity)(text, 'length') };
const columnIn = (contents, path, column?, unit?) =>
  columnOf(readSampleFile(save('data.csv', contents), columnNames(path, column)), { path, column, unit, key });
const radii = (contents, column?) => columnIn(contents, 'solids.0.radius', column).values;

test.each([
  ['clean', 'angle,radius\n10,0.1\n20,0.25\n30,3e-1\n'],
  [
    'from a spreadsheet',
    '\ufeffMeasured grains, May;\r\n;\r\nAngle;Radius\r\n10;0,1\r\n;\r\n20;0,25\r\n30;3,0E-01\r\n;\r\n',
  ],
  ['with a year in its title', 'Grains,2024\n\nangle,radius\n10,0.1\n20,0.25\n30,0.3'],
  ['with sep=', 'sep=;\nangle;radius\n10;0,1\n20;0,25\n30;0,3'],
  ['in UTF-16 with tabs', Buffer.from('\ufeffangle\tradius\r\n10\t0,1\r\n20\t0,25\r\n30\t0,3\r\n', 'utf16le')],
  ['with quoted decimal commas', 'angle,radius\n10,"0,1"\n20,"0,25"\n30,"0,3"'],
  ['with a column of names', 'name,solids.0.radius\n"a; b",0.1\nc,0.25\nd,0.3'],
  ['of one column with decimal commas', 'Grains\n\nradius\n0,1\n0,25\n\n0,3\n'],
  ['of one column under a title with a comma', 'Grains, May\nradius\n0,1\n0,25\n0,3\n'],
  ['from Fortran', '1.000D-01\n2.500D-01\n3.000D-01'],
  ['of bare numbers', '0.1\n0.25\n0.3'],
  ['from NumPy', '# angle,radius\n1e1,1.0e-01\n2e1,2.5e-01\n3e1,3.0e-01\n'],
])('a file %s gives the same samples', (_, contents) => {
  expect(radii(contents)).toEqual([0.1, 0.25, 0.3]);
});

test.each([
  'angle (°),radius (mm)\n10,100\n20,250',
  'angle;Radius [µm]\n10;100000\n20;250000',
  'angle,"radius, cm"\n10,10\n20,25',
  'angle,radius (1e-2 m)\n10,10\n20,25',
  'angle,radius\ndeg,mm\n10,100\n20,250',
  'angle,radius\n[-],[cm]\n10,10\n20,25',
  'angle,radius （cm）\ndeg,-\n10,10\n20,25',
  'radius\n100 mm\n25 cm',
])('the unit in %j is applied', (contents) => {
  expect(columnIn(contents, 'radius')).toEqual({ values: [0.1, 0.25], warnings: [] });
});

test('a unit that is not certain draws a warning, and one in the study holds', () => {
  const read = (name, unit?) => columnIn(`${name}\n250`, 'radius', 1, unit);
  expect(read('radius_mm')).toEqual({ values: [0.25], warnings: [expect.stringContaining('in mm')] });
  expect(read('radius (mean)')).toEqual({ values: [250], warnings: [expect.stringContaining('as they stand')] });
  expect(read('radius (mean)', 'mm')).toEqual({ values: [0.25], warnings: [] });
  expect(read('radius (cm)', 'mm')).toEqual({ values: [0.25], warnings: [expect.stringContaining('in mm')] });
  expect(read('radius_in')).toEqual({ values: [250], warnings: [] });
});

test('an empty row in a single column is no sample, and draws a warning', () => {
  const read = (text) => columnIn(text, 'r');
  expect(read('r\n1\n\n2\n')).toEqual({ values: [1, 2], warnings: [expect.stringMatching(/empty rows .* line 4/)] });
  expect(read('r\n""\n1\n2\n').warnings).toHaveLength(1);
  expect(read('Grains\n\nr\n1\n2\n\n').warnings).toEqual([]);
  expect(read('a,r\n5,1\n\n6,2').warnings).toEqual([]);
});

test('a column goes by its name or its number', () => {
  expect(radii('a,b\n1,2\n3,4', 'B')).toEqual([2, 4]);
  expect(radii('1.5,2\n3.5,4', 1)).toEqual([1.5, 3.5]);
});

test.each([
  ['radius\nabout 0.1\n0.2', /line 2: "about 0.1" is not a number/],
  ['radius (bar)\n0.1\n0.2', /column "radius \(bar\)".* unit of pressure, not of length/],
  ['Grains, May\nr\n0,1\n0,25\n', /decimal commas or may part two columns/],
  ['0,1\n0,25\n', /decimal commas or may part two columns/],
  ['angle,radius\n10,0,1\n20,0,25\n', /line 2: it has 3 cells/],
  ['angle;radius\n10;1.234\n20;2.500\n', /line 2: in "1.234", the mark may be decimal or may group/],
  ['angle;radius\n10;0,1\n20;0.2\n', /line 3: .*one decimal mark/],
  ['angle,radius\n10,0.1\n20,\n30,0.3', /line 3: column 2 is empty/],
  ['angle,radius\n10,\n20,0.2\n30,0.3', /line 2: column 2 is empty/],
  ['radius\n#N/A\n0.1\n0.2', /line 2: "#N\/A" is not a number/],
  ['radius\n0.1 mm\n0.2\n0.3', /line 3: "0.2" has no unit, but others/],
  ['name,radius\na,0.1\nb,0.2\nTotal,0.3', /line 4: this is a summary/],
  ['angle,radis\n10,0.1', /unknown column .* Did you mean "radis"/],
  ['radius\n', /no row of numbers/],
])('%j gets a message', (contents, message) => {
  expect(() => radii(contents)).toThrow(message);
});
