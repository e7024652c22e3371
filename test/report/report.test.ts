import { readdirSync, readFileSync } from 'node:fs';
import ndarray from 'ndarray';
import { expect, test } from 'vitest';
import { computeCell, solveCase } from '../../dist/index.js';
import { AWKWARD_NAMES } from '../awkward-names.js';
import { scratchFiles } from '../images/volume.js';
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
