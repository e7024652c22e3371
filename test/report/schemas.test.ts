import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { Ajv } from 'ajv';
import ndarray from 'ndarray';
import { beforeAll, expect, test } from 'vitest';
import { parse } from 'yaml';
import { buildBasis, computeCell, resolveCase, runStudy, solveCase, validateCase } from '../../dist/index.js';
import { scratchFiles } from '../images/volume.js';

const save = scratchFiles();
const ajv = new Ajv({ strict: false });
const documentAt = (path) => parse(readFileSync(path, 'utf8'));

beforeAll(() => {
  execFileSync(process.execPath, ['--import', 'tsx', 'scripts/schemas.ts', save('schemas')]);
  for (const file of readdirSync(save('schemas'))) {
    ajv.addSchema(JSON.parse(readFileSync(save(`schemas/${file}`), 'utf8')), file.replace('.json', ''));
  }
}, 120_000);

const faultsOf = (schema, document) =>
  ajv.validate(schema, JSON.parse(JSON.stringify(document))) ? '' : ajv.errorsText();

test.each([
  ['cells', 'cell'],
  ['examples', 'case'],
  ['examples/studies', 'study'],
])('every file in %s fits the %s schema', (folder, schema) => {
  const files = readdirSync(folder).filter((name) => /\.(json|yaml)$/.test(name));
  expect(files.length).toBeGreaterThan(0);
  for (const file of files) expect(faultsOf(schema, documentAt(`${folder}/${file}`)), file).toBe('');
});

test.each(readdirSync('test/release/stored').filter((name) => name.endsWith('.json')))(
  'the released %s fits its schema',
  (name) => {
    expect(
      faultsOf(name.replace(/-\d+\.json$/, ''), JSON.parse(readFileSync(`test/release/stored/${name}`, 'utf8'))),
    ).toBe('');
  },
);

test('a file may name its schema, which knows a misspelt key', async () => {
  const cell = { $schema: 'cell.json', ...documentAt('cells/circle.json') };
  expect(faultsOf('cell', cell)).toBe('');
  expect((await computeCell(cell, { tol: 1e-2 })).converged).toBe(true);
  expect(faultsOf('cell', { ...cell, lenght: 1 })).toMatch('additional properties');
});

test('results fit their schemas', async () => {
  const cell = await computeCell('cells/ellipse.json', { tol: 1e-2 });
  const slit = ndarray(
    Uint8Array.from({ length: 64 }, (_, i) => Number(i >= 16)),
    [4, 4, 4],
  );
  expect(faultsOf('cell-result', cell)).toBe('');
  expect(faultsOf('cell-result', await computeCell(slit, { pore: 1, voxel: '1um', interface: true }))).toBe('');
  expect(faultsOf('cell-result', { ...cell, porosity: 'high' })).toMatch('porosity');

  const study = { ...documentAt('examples/studies/grain-sensitivity.yaml'), input: 'cells/ellipse.json' };
  expect(faultsOf('study-result', await runStudy({ ...study, options: { tol: 0.1 }, degree: 1 }))).toBe('');

  const flow = { ...documentAt('examples/double-lid-ellipses.yaml'), method: { resolution: 8 } };
  flow.bed = { cell: 'cells/ellipse.json', scale: 0.25, top: 0 };
  expect(faultsOf('solve-result', await solveCase(flow))).toBe('');
  expect(faultsOf('basis-result', await buildBasis(flow))).toBe('');
  expect(faultsOf('solve-result', await solveCase({ ...flow, method: { scheme: 'msfem', resolution: 8 } }))).toBe('');
  expect(faultsOf('pore-result', await resolveCase(flow, { tol: 0.5 }))).toBe('');
  expect(faultsOf('validation-result', await validateCase(flow, { tol: 0.5 }))).toBe('');
});
