import ndarray from 'ndarray';
import { beforeAll, describe, expect, test } from 'vitest';
import { computeCell, exportCell } from '../../dist/index.js';
import { csvText } from '../../src/io/text/csv.js';
import { TARGET_NAMES } from '../../src/export/names.js';
import { AWKWARD_NAMES } from '../awkward-names.js';
import { scratchFiles } from '../images/volume.js';
import { interstice } from '../interstice.js';

const save = scratchFiles();

/** The tilted ellipse by the method of fundamental solutions, with a cell of 1 mm. */
const [K11, K12, K33] = [0.01227733246e-6, 0.002688919863e-6, 0.02613485804e-6];
const slit = ndarray(
  Uint8Array.from({ length: 48 }, (_, i) => Number(i >= 8)),
  [12, 4],
);

let ellipse;
beforeAll(async () => {
  ellipse = await computeCell('cells/ellipse.json', { offset: 0.5 - Math.sqrt(0.1), axial: true });
});

const written = async (result, to, options = {}) => exportCell(result, { to, length: '1 mm', ...options });
const withoutComments = (text) => text.replace(/^(\/\/|#|--|%|note,).*\n/gm, '');

function numbersAfter(text, key) {
  const [, rest] = new RegExp(`^ *(?:real )?${key}\\b\\s*(.*)`, 'm').exec(withoutComments(text));
  return rest.match(/-?\d[\d.]*(e[-+]?\d+)?/g).map(Number);
}

function expectNumbers(text, key, expected) {
  const found = numbersAfter(text, key);
  expected.forEach((value, i) => expect(Math.abs(found[i] - value), key).toBeLessThanOrEqual(1e-6 * Math.abs(value)));
}

describe('a tilted tensor', () => {
  test.each(['openfoam', 'openfoam-org', 'openfoam-org-10'])('%s takes 1/k along its axes', async (to) => {
    const { text, warnings } = await written(ellipse, to, { zone: 'filter' });
    expectNumbers(text, 'd', [1 / (K11 + K12), 1 / (K11 - K12), 1 / K33]);
    expectNumbers(text, 'e1', [Math.SQRT1_2, Math.SQRT1_2, 0]);
    expectNumbers(text, 'e2', [Math.SQRT1_2, -Math.SQRT1_2, 0]);
    expect(text).toMatch('cellZone filter;');
    expect(warnings.join()).not.toMatch('K along z');
  });

  test('DuMux takes xx yy xy and the constants, and loses M2', async () => {
    const { text, warnings } = await written(ellipse, 'dumux');
    expectNumbers(text, 'Permeability', [K11, K11, K12]);
    expectNumbers(text, 'AlphaBeaversJoseph', [Math.sqrt(0.01227733246) / 0.2395798292]);
    expectNumbers(text, 'EpsInterface', [1e-3]);
    expectNumbers(text, 'N_1_bl', [-0.2395798292]);
    expectNumbers(text, 'N_s_bl', [-0.2717805872]);
    expectNumbers(text, 'M_bl', [-0.03103466084, 0]);
    expect(warnings.join()).toMatch(/M2 = -0\.00333/);
  });

  test('GRDECL takes the diagonal in mD, and says what it loses', async () => {
    const { text, warnings } = await written(ellipse, 'grdecl', { cells: 8 });
    expectNumbers(text, 'PERMY', [8, K11 * 1.01325e15]);
    expect(warnings.join()).toMatch(/K12 = 272454\d/);
  });

  test.each([
    ['moose', 'permeability', [K11, K12, 0, K12, K11, 0, 0, 0, K33]],
    ['freefem', 'K12m2', [K12]],
    ['freefem', 'N1', [-0.2395798292]],
    ['python', 'K_m2', [K11, K12, K12, K11]],
    ['csv', 'M2', [-0.003336740625]],
  ])('%s gives %s', async (to, key, values) => {
    expectNumbers((await written(ellipse, to)).text, key, values);
  });
});

describe.each(TARGET_NAMES)('%s', (to) => {
  test('says where it came from, and its error', async () => {
    expect((await written(ellipse, to)).text).toMatch(/error of K: at most \d\.\de-\d+.*cells\/ellipse\.json/s);
  });

  test('keeps names in comments', async () => {
    const plain = withoutComments((await written(ellipse, to)).text).replace(/.*caption.*/, '');
    for (const name of AWKWARD_NAMES) {
      const input = { ...ellipse.input, file: name, cell: { ...ellipse.input.cell, description: name } };
      const { text } = await written({ ...ellipse, input, warnings: [name] }, to);
      expect(withoutComments(text).replace(/.*caption.*/, '')).toBe(plain);
      expect(text).not.toMatch(/[\r\u2028]|[^\\]\\$/m);
    }
  });
});

test('a name is text in a caption and in a spreadsheet', async () => {
  const { text } = await written({ ...ellipse, input: { ...ellipse.input, file: '$a_b%\\x<' } }, 'latex');
  expect(text).toMatch('\\caption{Coefficients of \\$a\\_b\\%\\textbackslash{}x\\textless{}.}');
  expect(csvText([['=1+1', -1, 'a,"b"\nc', '@x']])).toBe(`'=1+1,-1,"a,""b""\nc",'@x\n`);
});

test('a sealed direction gets a large, finite, positive d', async () => {
  const { text, warnings } = await written(await computeCell(slit, { pore: 1 }), 'openfoam');
  const [alongX, alongY, alongZ] = numbersAfter(text, 'd');
  expect(alongY / Math.max(alongX, alongZ)).toBeCloseTo(1e4, 3);
  expect(warnings.join()).toMatch('sealed direction');
  expect(warnings.join()).not.toMatch('voxel² only');
});

test('what was not computed is named', async () => {
  const diagonal = await computeCell(slit, { pore: 1, boundary: 'sealed' });
  expect((await written(diagonal, 'dumux')).warnings.join()).toMatch(/only the diagonal.*--interface/);
  const single = await computeCell(slit, { pore: 1, axis: 'x' });
  await expect(written(single, 'moose')).rejects.toThrow('without --axis');
  expect((await written(single, 'python')).text).toMatch(/K = \[\[[\d.]+, None\], \[None, None\]\]/);
});

describe('the command', () => {
  test('takes a result, its folder, or a cell file', { tags: ['slow'] }, () => {
    const stored = save('out/result.json', JSON.stringify(ellipse));
    for (const source of [stored, save('out'), 'cells/ellipse.json']) {
      const { status, stdout } = interstice('export', source, '--to', 'moose', '--length', '1mm');
      expect(status).toBe(0);
      expectNumbers(stdout, 'permeability', [K11, K12]);
    }
  });

  test('marks an unconverged result, and exits 3', () => {
    const path = save('rough.json', JSON.stringify({ ...ellipse, converged: false }));
    const { status, stdout } = interstice('export', path, '--to', 'python');
    expect([status, stdout]).toEqual([3, expect.stringMatching('NOT CONVERGED')]);
  });
});

test.each([
  [{}, { to: 'openfoam' }, '--length'],
  [{}, { to: 'openfom' }, 'Did you mean "openfoam"'],
  [{}, { to: 'openfoam', zone: 'a; b' }, 'zone: must be a name'],
  [{}, { to: 'csv', cells: 3 }, '--cells applies only to grdecl'],
  [{ version: 2 }, { to: 'csv' }, 'version: must be 1'],
  [{ format: 'interstice/solve-result' }, { to: 'csv' }, 'Give a result of "interstice cell"'],
  [{ permeability: { value: [[1]], error: [[0]] } }, { to: 'csv' }, 'permeability.value[0]: must be a list of 2'],
])('refusal %#', async (change, options, message) => {
  await expect(exportCell({ ...ellipse, ...change }, options)).rejects.toThrow(message);
});
