import { readdirSync, readFileSync } from 'node:fs';
import ndarray from 'ndarray';
import { expect, test } from 'vitest';
import { computeCell, runStudy, solveCase, upscaleGrid } from '../../dist/index.js';
import { AWKWARD_NAMES } from '../awkward-names.js';
import { scratchFiles } from '../images/volume.js';
import { netpbm } from '../images/write.js';
import { interstice } from '../interstice.js';

const save = scratchFiles();
const textOf = (name) => readFileSync(save(name), 'utf8');
const rowsOf = (name) =>
  textOf(name)
    .trim()
    .split('\n')
    .map((line) => line.split(','));

test('a cell gets its plots, with their data, and its names stay text', { tags: ['slow'] }, () => {
  const solids = [{ shape: 'circle', center: [0.5, 0.5], radius: 0.25 }];
  const path = save('<b>&.json', JSON.stringify({ description: AWKWARD_NAMES.join(), solids }));
  const { status, stderr } = interstice('cell', path, '--offset', '0.25', '--out', save('circle'));
  expect([status, stderr]).toEqual([0, '']);

  const plots = ['boundary-layer', 'flow-x', 'flow-y', 'geometry', 'shear-flow', 'tensor'];
  expect(readdirSync(save('circle/plots')).sort()).toEqual(plots.flatMap((name) => [`${name}.csv`, `${name}.svg`]));
  const page = textOf('circle/report.html');
  expect(page.match(/<\/script>/g)).toHaveLength(1);
  expect(page).toMatch('&#60;/script&#62;&#60;b&#62;');
  expect(page).toMatch('&#60;b&#62;&#38;.json');
  expect(page).not.toMatch(/(src|href)="(https?:)?\/\//);

  // By fundamental solutions, N = −0.3038219424 at y = 1, and K = 0.01990143535.
  const above = rowsOf('circle/plots/boundary-layer.csv').filter(([series, , y]) => series === 'resolved' && y > 0.76);
  expect(above.length).toBeGreaterThan(50);
  for (const [, u, y] of above) expect(Number(u)).toBeCloseTo(y - 1 + 0.3038219424, 3);
  for (const [, u, v] of rowsOf('circle/plots/tensor.csv').slice(1)) expect(Math.hypot(u, v)).toBeCloseTo(0.0199014, 6);
});

test.each([
  ['nothing flows', (i) => i === 21, {}],
  ['one axis is solved', (i) => i % 4 > 0, { axis: 'y' }],
  ['the solver stops short', (i) => i % 7 > 0, { maxIterations: 1 }],
])('an image gets a report where %s', async (name, isPore, options) => {
  const image = ndarray(
    Uint8Array.from({ length: 64 }, (_, i) => Number(isPore(i))),
    [4, 4, 4],
  );
  const { converged } = await computeCell(image, { pore: 1, out: save(name), ...options });
  const page = textOf(`${name}/report.html`);
  expect(page).toMatch('<figure id="sample">');
  // One bar would say no more than the table does.
  expect(page.includes('<figure id="tensor">')).toBe(!('axis' in options));
  expect(page.replace(/base64,[^"]*/g, '')).not.toMatch(/NaN|Infinity/);
  expect(page.includes('Not converged')).toBe(!converged);
});

test('the ticks of a narrow range differ, and a case in SI units names them', async () => {
  const boundary = [
    { side: 'left', pressure: '101326 Pa' },
    { side: 'right', pressure: '1 atm' },
  ];
  const flow = {
    domain: { x: [0, 1], y: [0, 1] },
    fluid: { viscosity: '1 Pa s' },
    boundary,
    method: { resolution: 4 },
  };
  await solveCase(flow, { out: save('channel') });
  const labels = textOf('channel/plots/pressure.svg').match(/(?<=>)[^<]+(?=<\/text>)/g);
  expect(labels).toEqual(expect.arrayContaining(['101325.2', '101325.8', 'Pressure (Pa)', 'x (m)']));
});

test('the picture of the geometry cuts a grain, also where the middle plane misses them all', async () => {
  const image = ndarray(new Uint8Array(8 ** 3).fill(1), [8, 8, 8]);
  for (const x of [2, 3, 4]) image.set(1, 5, x, 0);
  await computeCell(image, { pore: 1, axis: 'x', out: save('one grain') });
  expect(rowsOf('one grain/plots/geometry.csv').filter(([, , pore]) => pore === '0')).toHaveLength(3);
});

test('an upscaled tensor is drawn in mD, and as bars if its ellipse would be a line', async () => {
  const layers = save('layers.grdecl', 'DIMENS\n1 1 2 /\nDX\n2*1 /\nDY\n2*1 /\nDZ\n2*1 /\nPERMX\n1000 1 /\n');
  await upscaleGrid(layers, { slice: 'j=1', boundary: 'periodic', out: save('layers') });
  const [header, along, across] = rowsOf('layers/plots/tensor.csv');
  expect(header).toContain('Permeability (mD)');
  expect([along[1], across[1]].map(Number)).toEqual([expect.closeTo(1001 / 2, 5), expect.closeTo(2000 / 1001, 5)]);
});

test('a single subvolume shows no spread, and no more digits than its run', async () => {
  const input = save('slits.pgm', netpbm({ shape: [12, 8], at: (x, y) => (y % 4 > 0 || x % 5 === 0 ? 0 : 255) }, 5));
  const study = { run: 'cell', input, options: { pore: 'dark', axis: 'x' }, subvolumes: { sizes: [4, 8] } };
  const { rows } = await runStudy({ ...study, outputs: ['permeability.value.0.0'] }, { out: save('sizes') });
  expect(rows.filter(({ inputs }) => Object.values(inputs).includes(8))).toHaveLength(1);
  const widths = rowsOf('sizes/plots/output-1-curve.csv').map((row) => Number.parseFloat(row.at(-1)));
  expect(widths.slice(1)).toEqual([expect.any(Number), NaN]);
  const [inStatistics, inRuns] = textOf('sizes/report.html').matchAll(/<td>8<\/td><td>[^<]*<\/td><td>([\d.]+)/g);
  expect(inStatistics[1]).toBe(inRuns[1]);
});
