// Units, keys and names as people type them: each is read rightly, or refused with its true cause.
import { mkdirSync, readdirSync } from 'node:fs';
import ndarray from 'ndarray';
import { describe, expect, test, vi } from 'vitest';
import { OptionError } from '../../src/base/option-names.js';
import { withUnitsJoined } from '../../src/cli/arguments.js';
import { computeCell, solveCase } from '../../src/index.js';
import { readCase } from '../../src/input/case/read.js';
import { caseFile } from '../../src/input/case/schema.js';
import { Values } from '../../src/input/case/values.js';
import { parseCell, planeCellFile } from '../../src/input/cell/file.js';
import { parseSolidCell, solidCellFile } from '../../src/input/cell/solids.js';
import { KEY_QUANTITIES, keys, unknownWord } from '../../src/io/schema.js';
import { quantityAt, validateTyped } from '../../src/io/typed-input.js';
import { readEdges } from '../../src/scan/voxel-edges.js';
import { runJob } from '../../src/api/study/run.js';
import { CELL_SETTINGS } from '../../src/input/cell/settings.js';
import { planStudy } from '../../src/study/plan/plan.js';
import { readStudy } from '../../src/study/plan/read.js';
import { RunStore } from '../../src/study/runs/store.js';
import { scratchFiles } from '../images/volume.js';

const save = scratchFiles();
const MILLIDARCY = 9.869233e-16;
const CIRCLE = { shape: 'circle', center: [0.5, 0.5], radius: 0.25 };
const CELL = { length: '2 mm', solids: [CIRCLE] };

/** Darcy flow down through a plug 2 mm wide and 1 mm long. */
const PLUG = {
  domain: { x: [0, '2 mm'], y: [0, '1 mm'] },
  fluid: { viscosity: '1 cP' },
  bed: { permeability: '100 mD', top: '1 mm' },
  boundary: [
    { side: 'top', pressure: '1 bar' },
    { side: 'bottom', pressure: 0 },
  ],
  method: { resolution: 2, estimate: false },
};
const withK = (permeability) => ({ bed: { ...PLUG.bed, permeability } });
const withTop = (top) => ({ boundary: [{ side: 'top', ...top }, PLUG.boundary[1]] });
const caseWith = (changes) => readCase({ ...PLUG, ...changes });

describe('a case', () => {
  test('in field units and other spellings gives the flux of Darcy’s law', async () => {
    const { fluxes, warnings, profiles } = await solveCase({
      ...PLUG,
      description: null,
      probes: null,
      fluid: { Viscosity: '2 cp' },
      ...withK('0.1 Darcy'),
      ...withTop({ side: 'Top', pressure: '10 PSI' }),
      profiles: [{ name: 'centre line', from: ['1 mm', 0], to: ['1 mm', '1 mm'] }],
    } as never);
    expect(fluxes.boundary[0].name).toBe('top');
    expect(fluxes.boundary[1].value / ((2 * 100 * MILLIDARCY * 68947.57) / 2e-3)).toBeCloseTo(1, 6);
    expect([profiles[0].name, warnings]).toEqual(['centre line', []]);
  });

  test.each([
    [withK('1,500 mD'), /comma may group thousands or be a decimal one: write 1500 or 1.5/],
    [withK('1 bar'), /unit of pressure, not of permeability/],
    [withK('1 darcee'), /"1 darcee" has a unit that is not known. Units of permeability/],
    [withK('100 mD * (1 + x)'), /A formula holds no unit/],
    [withK('2x'), /an operator/],
    [{ ...withK('K'), constants: { K: '3 mm' } }, /the constant K = "3 mm" is in a unit of length/],
    [withTop({ flux: '-1 mL/min' }), /flux: "-1 mL\/min" is in a unit of volume rate/],
    [withTop({ pressure: '2 mpa' }), /Write MPa or mPa/],
    [withTop({ pressure: null }), /pressure: is empty/],
    [{ fluid: { viscosity: 1, Viscosity: 2 } }, /unknown key "Viscosity"/],
  ])('refuses %j', async (changes, message) => {
    await expect(caseWith(changes)).rejects.toThrow(message);
  });

  test('takes a constant before a unit of the same name, and an angle in a formula in radians', () => {
    const values = new Values('case', 2, { h: 4, a: '30 deg', K: '2 d' });
    expect(values.number('1/h', [], 'rate')).toBe(0.25);
    expect(values.number('1/min', [], 'rate')).toBe(1 / 60);
    expect(values.number('sin(a)', [], 'length')).toBeCloseTo(0.5, 14);
    expect(values.number('K', [], 'permeability') / MILLIDARCY).toBeCloseTo(2000, 3);
  });

  test.each([
    [withK(100), /permeability has no unit.*√K = 10 m exceeds the bed/],
    [{ ...withK('K'), constants: { K: 100 } }, /√K = 10 m exceeds the bed/],
    [
      withK([
        [100, 0],
        [0, 10],
      ]),
      /permeability\[0\]\[0\] has no unit/,
    ],
    [withK('100*(1 + x)'), /√K = 10 m exceeds the bed/],
    [withK({ values: [[100, 200]] }), /exceeds the bed.*give a grid its "unit"/],
    [withK('1 cm2'), /√K = 0.01 m exceeds the bed/],
    [{ fluid: { viscosity: 1 } }, /viscosity has no unit, so it is 1 Pa s/],
    [{ fluid: { viscosity: '1 cP', density: 1 } }, /density has no unit.*"1 g\/cm3"/],
    [{ domain: { x: [-1, '1 mm'], y: [0, '1 mm'] } }, /domain.x\[0\] has no unit, so it is -1 m/],
    [{ boundary: [PLUG.boundary[0], { side: 'bottom', pressure: 0.5 }] }, /boundary\[1\].pressure has no unit/],
  ])('warns once of %j', async (changes, warning) => {
    expect((await caseWith(changes)).warnings).toEqual([expect.stringMatching(warning)]);
  });

  test.each([
    withK(1e-13),
    withK({ values: [[100, 200]], unit: 'md' }),
    withK({ values: [[0, 1]], cells: [CELL, CELL] }),
    { fluid: { viscosity: 1.8e-5, density: 1.2 } },
    { fluid: { viscosity: '10 Pa s', density: 1400 } },
    { domain: { x: [0, 1], y: [0, 1] }, fluid: { viscosity: 1 }, bed: { permeability: 100, top: 1 }, boundary: [] },
  ])('does not warn of %j', async (changes) => expect((await caseWith(changes)).warnings).toEqual([]));

  test('has the warning in its result', async () => {
    expect((await solveCase({ ...PLUG, ...withK(100) } as never)).warnings.join()).toContain('exceeds the bed');
  });
});

describe('a cell', () => {
  test('takes units on angles and, beside its length, on shapes', async () => {
    const ellipse = { shape: 'ellipse', centre: ['1 mm', '0.6 mm'], semi_axes: ['800 um', 0.1], angle: '45°' };
    expect(parseCell({ ...CELL, description: null, size: ['4 mm', 1], solids: [ellipse] }, 'cell').cell).toEqual({
      size: [2, 1],
      solids: [{ shape: 'ellipse', center: [0.5, 0.3], semiAxes: [0.4, 0.1], angle: 45 }],
    });
    const spheres = (radius) => ({ length: '2 mm', solids: [{ shape: 'Sphere', center: [0, 0, 0], radius }] });
    expect((await parseSolidCell(spheres('0.6 mm'), null)).cell.bedTop).toBe(
      (await parseSolidCell(spheres(0.3), null)).cell.bedTop,
    );
  });

  test.each([
    [{ ...CIRCLE, radius: '0.1 mm' }, /radius: "0.1 mm" has a unit, but this key is in cell units/],
    [{ ...CIRCLE, radius: '1 bar' }, /unit of pressure/],
    [{ shape: 'circle', center: [0, 0], diameter: 0.5 }, /Did you mean "radius", which is half of it\?/],
    [{ shape: 'square', center: [0, 0], size: 0.5 }, /Did you mean "rectangle"\?/],
  ])('refuses %j', (shape, message) => expect(() => parseCell({ solids: [shape] }, 'cell')).toThrow(message));

  test('takes an offset with a unit', async () => {
    const result = await computeCell(CELL as never, { tol: 0.1, offset: '0.5 mm' as never });
    expect(result.interface.offset).toBe(0.25);
  });

  test('warns of a bare length of metres', async () => {
    const warningsAt = async (length) => (await computeCell({ ...CELL, length } as never, { tol: 0.1 })).warnings;
    expect(await warningsAt(5.3)).toEqual([expect.stringMatching(/"length" has no unit, so a cell unit is 5.3 m/)]);
    expect([await warningsAt('5.3 m'), await warningsAt(5e-4)]).toEqual([[], []]);
  });
});

test.each([
  ['viscocity', 'viscosity'],
  ['perm', 'permeability'],
  ['rho', 'density'],
  ['tpo', 'top'],
  ['porosity', undefined],
  ['velocity', undefined],
  ['to', undefined],
])('for %s the suggestion is %s', (word, meant) => {
  const message = unknownWord('key', word, ['viscosity', 'density', 'permeability', 'top']);
  expect(/Did you mean "(\w+)"/.exec(message)?.[1]).toBe(meant);
});

describe('a study', () => {
  const planOf = async (run, input, vary) => planStudy(await readStudy({ run, input, vary, outputs: ['converged'] }));
  const valuesOf = async (run, input, path, given) => {
    const { groups } = await planOf(run, input, { [path]: given });
    return groups.flatMap(({ runs }) => runs.map(({ inputs }) => inputs[path]));
  };
  const BED_OF_CELLS = { ...PLUG, bed: { cell: CELL, scale: '0.1 mm', top: '0.5 mm' } };

  test.each([
    ['cell', CELL, 'solids.0.radius', { from: '0.2 mm', to: '0.6 mm', count: 3 }, [0.1, 0.2, 0.3]],
    ['cell', CELL, 'solids.*.radius', ['200 um', '0.06 cm'], [0.1, 0.3]],
    ['cell', CELL, 'offset', ['0.5 mm', 0], [0.25, 0]],
    ['solve', BED_OF_CELLS, 'bed.cell.solids.0.radius', ['0.2 mm'], [0.1]],
    ['solve', BED_OF_CELLS, 'interface.offset', ['20 um'], [0.2]],
    ['solve', PLUG, 'boundary.0.pressure', { From: 0, To: '2 bar', Count: 3 }, [0, 1e5, 2e5]],
    ['solve', PLUG, 'bed.permeability', { from: 1e-12, to: '3 um2', count: 3 }, [1e-12, 2e-12, 3e-12]],
    ['solve', PLUG, 'bed.permeability', ['1 mD', '1e-15*(1+x)'], ['1 mD', '1e-15*(1+x)']],
  ])('of %s reads %#: by what the key measures', async (run, input, path, given, expected) => {
    expect(await valuesOf(run, input, path, given)).toEqual(expected);
  });

  test('converts a column by the unit in its name', async () => {
    const samples = save('plugs.csv', 'plug,permeability (mD)\nA,100\nB,150\nC,220\n');
    for (const column of ['permeability (mD)', undefined]) {
      const values = await valuesOf('solve', PLUG, 'bed.permeability', { samples, column });
      expect(values.map((K) => Math.round(Number(K) / MILLIDARCY))).toEqual([100, 150, 220]);
    }
  });

  test('hands each run a value with its unit', async () => {
    const { groups } = await planOf('solve', PLUG, { 'fluid.viscosity': { from: '10 P', to: '20 P', count: 2 } });
    expect(groups[1].runs[0].job.input).toMatchObject({ fluid: { viscosity: '2 Pa s' } });
  });

  test.each([
    [{ from: 100, to: '300 mD', count: 3 }, /100 has no unit.*"100 mD"/],
    [{ from: 100, to: '300 mD', count: 3, log: true }, /100 has no unit/],
    [{ normal: ['100 mD', 10] }, /10 has no unit.*"10 mD"/],
    [{ lognormal: { median: '100 mD', sigma: 1 }, within: [10, 1000] }, /10 has no unit/],
    [[100, 200, '300 mD'], /100 has no unit/],
    [{ from: '1 bar', to: '3 bar', count: 3 }, /from: "1 bar" is in a unit of pressure, not of permeability/],
    [['1 mD', '3 bar'], /unit of pressure/],
  ])('refuses a permeability of %j, at its key or as a constant', async (given, message) => {
    await expect(valuesOf('solve', PLUG, 'bed.permeability', given)).rejects.toThrow(message);
    const named = { ...PLUG, ...withK('K'), constants: { K: '1 D' } };
    await expect(valuesOf('solve', named, 'constants.K', given)).rejects.toThrow(message);
  });

  test('refuses a unit where it cannot be converted', async () => {
    const radius = { 'solids.0.radius': { uniform: ['0.1 mm', '0.2 mm'] } };
    await expect(planOf('cell', { solids: [CIRCLE] }, radius)).rejects.toThrow(/in cell units/);
    await expect(planOf('cell', CELL, { ...radius, length: ['1 mm', '2 mm'] })).rejects.toThrow(/varies the size/);
    await expect(planOf('solve', PLUG, { 'method.penalty': ['1 mm'] })).rejects.toThrow(/has no dimension/);
  });
});

describe('the schemas', () => {
  test('tell the keys of a grid from the entries of a tensor', () => {
    const places = ['0.1', 'x.1', 'shape.0'].map((steps) => `bed.permeability.${steps}`.split('.'));
    expect(places.map((steps) => quantityAt(caseFile, steps).quantity)).toEqual(['permeability', 'length', 'ratio']);
  });

  test('say what each key that takes a unit measures', () => {
    const untagged: string[] = [];
    function visit(node, path: string): void {
      if (node?._zod && KEY_QUANTITIES.get(node)) return;
      const types = node?._zod?.def.options?.map((option) => option._zod.def.type) ?? [];
      if (types.includes('number') && types.includes('string')) untagged.push(path);
      const parts = node?._zod ? node._zod.def : node;
      if (typeof parts === 'object') for (const key in parts) visit(parts[key], node._zod ? path : `${path}.${key}`);
    }
    for (const schema of [caseFile, planeCellFile, solidCellFile]) visit(schema, '');
    expect(untagged.filter((path) => !/^\.constants|\.(name|tag|pore|mask)\b/.test(path))).toEqual([]);
  });

  test.each(readdirSync('examples').filter((name) => name.endsWith('.yaml')))(
    'agree with the reader of %s',
    async (name) => {
      const spy = vi.spyOn(Values.prototype, 'expression');
      expect((await readCase(`examples/${name}`)).warnings).toEqual([]);
      const calls = spy.mock.calls.filter(([, , quantity]) => quantity);
      spy.mockRestore();
      expect(calls.length).toBeGreaterThan(0);
      for (const [, path, quantity] of calls) {
        // The reader names the keys of each of a list of beds under `bed`.
        const steps = path[0] === 'bed' ? ['beds', 0, ...path.slice(1)] : path;
        expect(quantityAt(caseFile, steps)?.quantity, path.join('.')).toBe(quantity);
      }
    },
  );
});

describe('an option', () => {
  test.each([
    ['5,3um', 3, [5.3e-6]],
    ['0,5 mm', 2, [5e-4]],
    ['5.3 micrometer', 2, [5.3e-6]],
    ['1um,1um,2um', 3, [1e-6, 1e-6, 2e-6]],
    ['0,5um,0,5um,2um', 3, [5e-7, 5e-7, 2e-6]],
    ['0.25,0.25,1um', 3, [2.5e-7, 2.5e-7, 1e-6]],
    ['1 x 2 x 4 um', 3, [1e-6, 2e-6, 4e-6]],
    ['5e-6', 3, [5e-6]],
  ])('voxel %s in %dD is read', (text, dimension, edges) => expect(readEdges(text, dimension)).toEqual(edges));

  test.each([
    ['5,3um', /Write 5.3um or 5um,3um/],
    ['5.3', /with a unit/],
    ['5,3', /with a unit/],
    ['5 bar', /unit of pressure/],
  ])('voxel %s in 2D is refused', (text, message) => expect(() => readEdges(text, 2)).toThrow(message));

  test.each([
    ['a.tif --voxel 5.3 um --pore 0', 'a.tif|--voxel|5.3 um|--pore|0'],
    ['--voxel=5.3 µm a.tif', '--voxel=5.3 µm|a.tif'],
    ['--pore 0 a.tif', '--pore|0|a.tif'],
    ['--json m', '--json|m'],
  ])('the words %s are %s', (line, words) => expect(withUnitsJoined(line.split(' ')).join('|')).toBe(words));

  test('offset takes a unit by the size of the joined voxels', () => {
    const options = { voxel: '5 um', bin: 2, offset: '30 um' };
    expect(validateTyped(keys(CELL_SETTINGS), options, 'options').offset).toBe(3);
  });

  test('at fault is the key of the error', async () => {
    const error = await computeCell(ndarray([0, 1], [1, 2]), { maxIterations: 0 }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(OptionError);
    expect(error).toMatchObject({
      name: 'InputError',
      key: 'maxIterations',
      message: expect.stringMatching(/^options: maxIterations: must/),
    });
  });

  test('is worded as a flag, as a key of a case, or as an option of a study', async () => {
    const image = save('two.pgm', 'P2 2 2 255 0 255 255 255\n');
    await expect(computeCell(image)).rejects.toThrow('say with --pore which');
    const bed = { cell: image, image: {}, scale: 1e-4, top: 0 };
    await expect(caseWith({ bed })).rejects.toThrow(/say with bed.image.pore which[^]*bed.image.pore: 0 /);
    const store = save('study');
    mkdirSync(`${store}/runs`, { recursive: true });
    await runJob({
      job: { key: 'a', run: 'cell', input: image, options: { pore: 255 }, folder: '.' },
      store,
      threads: 1,
    });
    expect(new RunStore(store).read('a').result.warnings.join()).toContain('as in options.voxel: 5.3um');
  });
});
