import { mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { lineChart } from '../../src/report/html/line-chart.js';
import { linearTicks, tickLabels } from '../../src/report/pictures/ticks.js';
import { caseUnits } from '../../src/report/tables/case-units.js';
import { cellLengthUnit } from '../../src/report/tables/cell-units.js';
import { flowTables } from '../../src/report/tables/flow.js';
import { StudyNames } from '../../src/report/tables/study-names.js';
import { shownStudy } from '../../src/report/tables/study-shown.js';
import { titleText } from '../../src/report/tables/units.js';
import { readStudy } from '../../src/study/plan/read.js';

const filter = {
  domain: { x: [0, '2 cm'], y: ['-300 um', '1 cm'], depth: '1 cm' },
  fluid: { viscosity: '1 cP' },
  bed: { permeability: '150 mD', top: 0 },
  boundary: [
    { name: 'feed', side: 'left', rate: '2 mL/min' },
    { side: 'right', pressure: '0.5 bar' },
  ],
  time: { end: '3 h', step: '2 min' },
};
const unit = (symbol, size) => ({ symbol, size: expect.closeTo(size, 8 - Math.log10(size)) });

test('a case is shown in the units that it uses, and the others follow from them', () => {
  expect(caseUnits(filter)).toMatchObject({
    length: unit('cm', 0.01),
    velocity: unit('cm/s', 0.01),
    pressure: unit('bar', 1e5),
    time: unit('h', 3600),
    permeability: unit('mD', 9.869232667e-16),
    'volume rate': unit('mL/min', 1e-6 / 60),
  });
  const aquifer = { constants: { q: '0.3 m/d' }, domain: { x: [0, 90], y: [0, 9] }, fluid: { viscosity: '1 cP' } };
  expect(caseUnits(aquifer)).toMatchObject({ length: unit('m', 1), 'volume rate per depth': unit('m²/d', 1 / 86400) });
  const inDarcy = { ...filter, bed: { permeability: '2 D' }, time: { end: 3, step: 1 } };
  expect(caseUnits(inDarcy).time).toEqual({ symbol: 's', size: 1 });
  const bare = caseUnits({ domain: { x: [0, 1], y: [0, 1] }, fluid: { viscosity: 1 } });
  expect(bare.velocity).toEqual({ symbol: 'case units', size: 1 });
});

test('a table converts each value with its error', () => {
  const probe = { at: [0.005, 0.002], region: 'fluid', velocity: [0.0123, -0.004], pressure: 51234 };
  const result = {
    probes: [{ ...probe, error: { velocity: 2e-4, pressure: 30 } }],
    fluxes: { boundary: [{ name: 'feed', value: -2e-6 / 60, error: 1e-9 / 60 }], sources: 0 },
    massDefect: 0,
    input: { case: filter },
  };
  const [probes, fluxes] = flowTables(result, caseUnits(filter)).map(({ header = [], rows }) =>
    [header, ...rows].flat().join(' ').replace(/ +/g, ' '),
  );
  expect(probes).toMatch('u (cm/s) v (cm/s) p (bar) (0.5, 0.2) fluid 1.230 -0.400 ± 0.020 0.51234 ± 3.0e-4');
  expect(fluxes).toMatch('Flux (mL/min) out through feed -2.0000 ± 0.0010');
});

test.each([
  [{ length: 5e-4, input: { options: {}, cell: { length: '0.5 mm' } } }, unit('mm', 2)],
  [{ length: 2.5e-7, image: {}, input: { options: { voxel: '0.25um,0.25um,1um' } } }, unit('µm', 4)],
  [{ length: 8e-6, image: {}, input: { options: {} } }, unit('µm', 0.125)],
  [{ length: null, image: {}, input: { options: {} } }, unit('voxels', 1)],
])('a cell is shown in the unit of its length: %j', (result, expected) => {
  expect(cellLengthUnit(result)).toEqual(expected);
});

test('a study shows names and units in place of paths', async () => {
  const input = { length: '2 mm', solids: [{ shape: 'circle', center: [0.5, 0.5], radius: 0.2 }] };
  const titles = async (vary) => {
    const names = new StudyNames(await readStudy({ run: 'cell', input, vary, outputs: ['porosity'] }));
    return [names.input('solids.0.radius'), names.output('permeability.mD.0.1')];
  };
  expect((await titles({ 'solids.0.radius': [0.1, 0.2] })).map(titleText)).toEqual([
    'Radius (cell units)',
    'Permeability K₁₂ (mD)',
  ]);
  expect((await titles({ 'solids.0.radius': { from: '200 um', to: '400 um', count: 3 } }))[0].unit).toEqual(
    unit('µm', 5e-4),
  );

  const [K, p] = ['bed.permeability', 'probes.0.pressure'];
  const names = new StudyNames(await readStudy({ run: 'solve', input: filter, vary: { [K]: ['2 D'] }, outputs: [p] }));
  const statistic = { mean: 2e5, variance: 9e8, error: { mean: 1e3, variance: 1e8, runs: 10 } };
  const stored = {
    rows: [{ inputs: { [K]: '2 D' }, outputs: { [p]: 3e5 }, errors: {} }],
    statistics: { [p]: statistic },
  };
  const { rows, statistics } = shownStudy(stored, names);
  expect(rows[0]).toMatchObject({ inputs: { 'Permeability (D)': 2 }, outputs: { 'Pressure at probe 1 (bar)': 3 } });
  expect(statistics['Pressure at probe 1 (bar)']).toMatchObject({
    mean: 2,
    variance: 0.09,
    error: { mean: 0.01, variance: 0.01, runs: 1e-4 },
  });
});

test('a chart holds its data in the units of its titles, and one of lone dots is marked', () => {
  const axes = { x: { title: { name: 'x', unit: { symbol: 'mm', size: 1e-3 } } }, y: { title: 'c' } };
  const chart = (...points) =>
    lineChart({ name: '', title: '', caption: '', ...axes, series: [{ label: 'a', points }] });
  expect(chart([3e-4, 1], [2e-3, 5])).toMatchObject({
    isSingleValue: false,
    rows: [
      ['series', 'x (mm)', 'c'],
      ['a', 0.3, 1],
      ['a', 2, 5],
    ],
  });
  expect(chart([3e-4, 1], [2e-3, NaN]).isSingleValue).toBe(true);
});

test('ticks are round, and small ones have powers of ten', () => {
  expect(tickLabels(linearTicks(-0.31, 0.45, 4))).toEqual(['−0.2', '0', '0.2', '0.4']);
  expect(tickLabels(linearTicks(0, 1.6e-4, 3))).toEqual(['0', '5×10⁻⁵', '10⁻⁴', '1.5×10⁻⁴']);
});

test('a study on a mesh of tetrahedra has whole fluxes, not ones per unit depth', async () => {
  const mesh = join(mkdtempSync(join(tmpdir(), 'study-units-')), 'one.msh');
  const nodes = ['$Nodes', 4, '1 0 0 0', '2 1 0 0', '3 0 1 0', '4 0 0 1', '$EndNodes'];
  const elements = ['$Elements', 1, '1 4 2 1 1 1 2 3 4', '$EndElements'];
  writeFileSync(mesh, ['$MeshFormat', '2.2 0 8', '$EndMeshFormat', ...nodes, ...elements, ''].join('\n'));
  const [rate, flux] = ['boundary.0.rate', 'fluxes.boundary.0.value'];
  const input = { domain: { mesh }, fluid: { viscosity: '1 mPa s' }, boundary: [{ tag: 'in', rate: '1 L/s' }] };
  const names = new StudyNames(await readStudy({ run: 'solve', input, vary: { [rate]: ['2 L/s'] }, outputs: [flux] }));
  expect(names.output(flux).unit).toEqual(unit('L/s', 1e-3));
  expect(names.inputValue(rate, '2 L/s')).toBeCloseTo(2e-3, 12);
});
