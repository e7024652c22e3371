import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { Ajv } from 'ajv';
import ndarray from 'ndarray';
import { beforeAll, expect, test } from 'vitest';
import { parse } from 'yaml';
import { buildBasis, computeCell, resolveCase, runStudy, solveCase, validateCase } from '../../dist/index.js';
import { scratchFiles } from '../images/volume.js';
import { breaches, outlineOf } from './outline.js';

const [OUTLINES, STORED] = ['test/release/outlines', 'test/release/stored'];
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

test.each(readdirSync(OUTLINES).map((file) => file.replace('.yaml', '')))(
  'the %s schema keeps its promises',
  (name) => {
    const isResult = name.endsWith('-result');
    const today = outlineOf(ajv.getSchema(name).schema, isResult);
    expect(breaches(documentAt(`${OUTLINES}/${name}.yaml`), today, isResult)).toEqual([]);
  },
);

test.each([
  [false, 'a: =x | =y, b?: integer', 'a: string, b?: number | string, c?: number', []],
  [false, 'a: =x | =y, b?: number', 'a: =x, c: number', ['.a refuses =y', '.b is gone', '.c is required']],
  [false, 'a?: [number]', 'a: [integer]', ['.a[] refuses number', '.a is required']],
  [true, 'a: number | null, b?: string', 'a: number, b: string, c: number', []],
  [
    true,
    'a: number, b: number, c?: string',
    'a: number | null, b?: number',
    ['.a may be null', '.b may be missing', '.c is gone'],
  ],
])('additions keep a promise, and losses break it: %#', (isResult, released, today, expected) => {
  expect(breaches(parse(`{ ${released} }`), parse(`{ ${today} }`), isResult)).toEqual(expected);
});

test('each version of each result is stored, and fits its schema', () => {
  const names = readdirSync(save('schemas')).flatMap((file) => file.match(/^.*-result/) ?? []);
  expect(names).toContain('cell-result');
  for (const name of names) {
    const { schema } = ajv.getSchema(name);
    // The solute is a part of a solve's result, and has no version of its own.
    const latest = (schema.anyOf?.[0] ?? schema).properties.version?.const ?? 1;
    for (let version = 1; version <= latest; version++) {
      expect(faultsOf(name, documentAt(`${STORED}/${name}-${version}.json`)), name).toBe('');
    }
  }
});

test('a file may name its schema, which knows a misspelt key', async () => {
  const cell = { $schema: 'cell.json', ...documentAt('cells/circle.json') };
  expect(faultsOf('cell', cell)).toBe('');
  expect((await computeCell(cell, { tol: 1e-2 })).converged).toBe(true);
  expect(faultsOf('cell', { ...cell, lenght: 1 })).toMatch('additional properties');
});

test('results fit their schemas', { tags: ['slow'] }, async () => {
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
