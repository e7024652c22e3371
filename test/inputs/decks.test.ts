// The expected values follow from the keywords' definitions. `npm run verify -- decks` compares with OPM.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import type { Triple } from '../../src/geometry/pore-image.js';
import { Fingerprints } from '../../src/io/disk/fingerprints.js';
import { readDeckGrid } from '../../src/io/grdecl/grid.js';
import { readSection } from '../../src/io/grdecl/section.js';
import { scratchFiles } from '../images/volume.js';

const save = scratchFiles();

/** A grid of 2 × 1 × 3. A bar stands for a line end. */
const deck = (body: string) =>
  `DIMENS|2 1 3 /|PORO|6*0.2 /|PERMX|1 2 3 4 5 6 /|PERMZ|6*9 /|${body}`.replaceAll('|', '\n');
const CELLS = [0, 1, 2, 3, 4, 5].map((index): Triple => [index % 2, 0, index >> 1]);

function valuesOf(text: string, axis = 0, path?: string) {
  const grid = readDeckGrid(text, { path });
  return CELLS.map((cell) => (grid.isActive(cell) ? Number(grid.permeability(cell, axis).toPrecision(12)) : null));
}

const UNCHANGED = [1, 2, 3, 4, 5, 6];
const REGIONS = 'MULTNUM|1 1 2 2 3 3 /|FLUXNUM|2 5*1 /';

test.each([
  ['a box kept from the record before', 'MULTIPLY|SWATINIT 0.5 1 2 1 1 1 1 /|PERMX 10 /|/', [10, 20, 3, 4, 5, 6]],
  ['no box kept from the keyword before', 'ADD|PORO 0.1 1 1 1 1 1 1 /|/|ADD|PERMX 1 /|/', [2, 3, 4, 5, 6, 7]],
  ['a box that is partly given', 'BOX|1 1 1 1 1 3 /|EQUALS|PERMX 7 4* 2 2 /|/', [1, 2, 7, 7, 5, 6]],
  ['an array in a BOX', 'BOX|2 2 1 1 2 3 /|PERMX|40 60 /|ENDBOX|ADD|PERMX 1 /|/', [2, 3, 4, 41, 6, 61]],
  ['defaults in an array', 'PERMX|2* 7 3* /', [1, 2, 7, 4, 5, 6]],
  ['a padded name', "COPY|'PERMZ   ' 'PERMX   ' 1 1 /|/", [9, 2, 9, 4, 9, 6]],
  ['bounds', 'MINVALUE|PERMX 2 /|/|MAXVALUE|PERMX 5 /|/', [2, 2, 3, 4, 5, 5]],
  ['K from porosity', 'OPERATE|PERMX 1 2 1 1 3 3 SLOG PORO 1 5 /|/', [1, 2, 3, 4, 100, 100]],
  ['FLUXNUM', `${REGIONS}|MULTIREG|PERMX 10 2 /|/`, [10, 2, 3, 4, 5, 6]],
  ['MULTNUM', `GRIDOPTS|YES 3 /|${REGIONS}|ADDREG|PERMX 10 2 /|/|COPYREG|PERMZ PERMX 2 F /|/`, [9, 2, 13, 14, 5, 6]],
  ['OPERNUM', 'OPERNUM|5*1 2 /|OPERATER|PERMX 2 MULTA PERMZ 2 1 /|/', [1, 2, 3, 4, 5, 19]],
  ['commas', 'PERMX|6, 5,4, 3*1 /', [6, 5, 4, 1, 1, 1]],
  ['END', 'END|PERMX|6*7 /', UNCHANGED],
  ['SKIP', 'SKIP|MULTIPLY|PERMX 0.01 /|/|ENDSKIP|SKIP300|ADD|PERMX 1 /|/|ENDSKIP', [2, 3, 4, 5, 6, 7]],
  ['a report', 'RPTGRID|DX DY|PERMX /', UNCHANGED],
  ['a title', 'TITLE|Box model of a bed|ADD|PERMX 1 /|/', [2, 3, 4, 5, 6, 7]],
  ['an empty title', 'TITLE||ADD|PERMX 1 /|/|SKIP this part|PERMX|6*0 /|ENDSKIP', [2, 3, 4, 5, 6, 7]],
  ['idle keywords', "FAULTS|'F' 1 1 1 1 1 3 X /|/|MULTZ|4*1 2*0 /|PINCH|/|FACIES|6*2 /", UNCHANGED],
  ['later sections', "PROPS|INCLUDE|'absent' /|SCHEDULE ====|GCONPROD|FIELD ORAT /|DX 1 /|/", UNCHANGED],
  ['no porosity', 'PORO|2*0.2 0 3*0.2 /', [1, 2, null, 4, 5, 6]],
  ['ACTNUM in a box', 'EQUALS|ACTNUM 0 2 2 1 1 1 2 /|/', [1, null, 3, null, 5, 6]],
  ['NTG', 'NTG|0 0.5 4*1 /', [null, 1, 3, 4, 5, 6]],
  ['no pore volume', 'EDIT|MULTIPLY|PORV 0 1 1 1 1 3 3 /|/', [1, 2, 3, 4, null, 6]],
  // 0.2 × 30 ft³ is 1.07 barrels, and 0.2 × 27 ft³ is 0.96.
  ['MINPV in barrels', 'FIELD|DX|30 27 /|MINPV|1 /', [1, null, 3, null, 5, null]],
])('%s', (_, body, expected) => {
  expect(valuesOf(deck(body))).toEqual(expected);
});

test('NTG leaves the vertical K, and the top layer fills those below', () => {
  expect(valuesOf(deck('NTG|6*0.5 /'), 2)).toEqual([9, 9, 9, 9, 9, 9]);
  expect(valuesOf(deck('BOX|1 2 1 1 1 1 /|PERMY|7 8 /|ENDBOX'), 1)).toEqual([7, 8, 7, 8, 7, 8]);
});

test.each([
  ['', 1],
  ['FIELD', 0.3048],
  ['LAB', 0.01],
  ["FIELD|GRIDUNIT|'METRES  ' /", 1],
])('sizes under %j are in metres', (units, metres) => {
  const steps = readDeckGrid(deck(`${units}|DX|1 3 /|EQUALS|DY 5 /|/|DZ|2*2 2*4 /|MULTIPLY|DZ 2 /|/`)).steps();
  expect(steps).toEqual([[1, 3], [5], [4, 8, 8]].map((along) => along.map((step) => step * metres)));
});

test('included files are read in place, and a change to one shows in the fingerprint', async () => {
  save('model/grid/inner.inc', 'ADD\nPERMX 1 /\n/\nENDINC\nPERMX\n6*0 /');
  save('model/grid/k--1.inc', "MULTIPLY\nPERMX 2 /\n/\nINCLUDE\n'$GRID\\inner.inc' /");
  const path = save(
    'model/A.DATA',
    deck("PATHS|'GRID' './grid' /|/|INCLUDE|'grid/k--1.inc' /|INCLUDE|grid/inner.inc|/"),
  );
  expect(valuesOf(readFileSync(path, 'utf8'), 0, path)).toEqual([4, 6, 8, 10, 12, 14]);

  const before = await new Fingerprints('.').of(path);
  save('model/grid/inner.inc', 'PERMX\n1 x /');
  expect(() => valuesOf(readFileSync(path, 'utf8'), 0, path)).toThrow(/line 2 of \$GRID.inner.inc: "x" is no number/);
  save('model/grid/inner.inc', '');
  expect(await new Fingerprints('.').of(path)).not.toEqual(before);
  save('model/grid/inner.inc', 'INCLUDE\nA.DATA /');
  expect(() => valuesOf(readFileSync(path, 'utf8'), 0, path)).toThrow(/includes itself/);
});

/** Corner points of the same grid, with steps 1, 2 along i and 1, 1, 3 along k, moved by `place`. */
function cornerPoints(place: (x: number, y: number, z: number) => number[]) {
  const pillars = [0, 1].flatMap((y) => [0, 1, 3].flatMap((x) => [...place(x, y, 0), ...place(x, y, 5)]));
  const depths = [0, 1, 1, 2, 2, 5].flatMap((z) => [0, 1].flatMap((y) => [0, 1, 1, 3].map((x) => place(x, y, z)[2])));
  return `COORD|${pillars.join(' ')} /|ZCORN|${depths.join(' ')} /`;
}

test('a corner-point grid may be turned about the vertical', () => {
  const turned = deck(cornerPoints((x, y, z) => [500 + 0.6 * x - 0.8 * y, 70 + 0.8 * x + 0.6 * y, 1000 + z]));
  expect(readDeckGrid(turned).steps().flat()).toEqual([1, 2, 1, 1, 1, 3].map((step) => expect.closeTo(step, 10)));
  expect(readSection(turned, {}).lines[1]).toEqual([0, 3, 4, 5]);
});

test('a grid that is skewed in plan has rectangular sections, but is no rectangular grid', () => {
  const skewed = deck(cornerPoints((x, y, z) => [x + y / 2, y, z]));
  expect(readSection(skewed, {}).lines[0]).toEqual([0, 1, 3]);
  expect(() => readDeckGrid(skewed).steps()).toThrow(/no rectangle/);
});

test.each([
  [cornerPoints((x, y, z) => [x + z, y, z]), /\(1, 1, 1\) is out of line/],
  [cornerPoints((x, y, z) => [x, y, z + (x === 3 ? 0.5 : 0)]), /\(2, 1, 1\) is out of line/],
  [cornerPoints((x, y, z) => [x, y, z]).replace(/ZCORN.*/, 'ZCORN|8*0 8*1 8*2 16*3 8*5 /'), /\(1, 1, 2\) is out/],
  ['DEPTHZ|0 5 10 0 5 10 /', /out of line/],
  ['TOPS|0 1 /', /out of line/],
  ['DY|1 2 /', /size along j differs/],
  ['EQUALS|MULTZ 0.1 4* 2 2 /|/', /MULTZ is 0.1 at the cell \(1, 1, 2\)/],
  ["MULTFLT|'F' 0 /|/", /MULTFLT changes the flow between cells/],
  ['EDIT|MULTIPLY|TRANX 2 /|/', /line 11: TRANX changes/],
  ['PERMXY|6*1 /', /PERMXY gives K in another way/],
  ['SPECGRID|2 1 3 1 T /', /radial/],
  ['SPECGRID|3 1 2 1 F /', /both 2 × 1 × 3 and 3 × 1 × 2/],
  ['GDORIENT|INC INC INC UP LEFT /', /reverses an axis/],
  ['PINCH|/|MINPV|0.1 /|PORO|2*0.2 0.01 3*0.2 /', /PINCH joins the cells above and below \(1, 1, 2\)/],
  ['SCHEDULE|MULTX|6*2 /', /MULTX changes the grid in the SCHEDULE section/],
  ['PROPS|MULTIPLY|PERMX 2 /|/', /PERMX changes the grid in the PROPS section/],
  ["MULTIPY|'PERMX' 2 /|/", /keyword that is not known/],
  ['MULTIPLY|PERMX 0,5 /|/', /a comma parts two items/],
  ['MULTIPLY|PERMX 2 /|ADD|PERMX 1 /|/', /MULTIPLY has not ended/],
  ['MULTIPLY|PERMY 2 /|/', /needs "PERMY", which is not given/],
  ['EQUALS|PERMX 2 1 3 1 1 1 1 /|/', /i from 1 to 3/],
  ['BOX|1 1 1 1 1 1 /|PERMX|6*1 /', /the BOX of 1 × 1 × 1 needs 1/],
  ['SKIP|PERMX|6*1 /', /SKIP has no ENDSKIP/],
])('refusal %#', (body, message) => {
  expect(() => readSection(deck(body), {})).toThrow(message);
});
