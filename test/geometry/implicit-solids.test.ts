import { describe, expect, test } from 'vitest';
import { readGeometryFile } from '../../src/input/cell/geometry-file.js';
import { parseSolidCell } from '../../src/input/cell/solids.js';
import { scratchFiles } from '../images/volume.js';
import { randomStream } from '../random.js';
import { binaryStl, octahedronCorners } from './surfaces.js';

const save = scratchFiles();
const SIZE = [1, 2, 1.5];
const cellOf = (solid, size = SIZE) => parseSolidCell({ size, solids: [solid] }, null);
const formula = (inside) => ({ shape: 'formula', inside });

/** The ends of the solid stretches on some lines along each axis, which also pass through the next cells. */
function endsOf({ periodic }) {
  const random = randomStream(3);
  return Array.from({ length: 60 }, (_, line) => {
    const point = SIZE.map((side) => side * (3 * random() - 1));
    const ends = periodic.spans(line % 3, point, -0.3, 2.2).flat();
    return ends.filter((end) => end > -0.3 && end < 2.2);
  }).flat();
}

async function expectSameSolid(first, second) {
  const [ends, wanted] = [endsOf((await cellOf(first)).cell), endsOf((await cellOf(second)).cell)];
  expect(wanted.length).toBeGreaterThan(10);
  expect(ends).toEqual(wanted.map((end) => expect.closeTo(end, 9)));
}

describe('a minimal surface', () => {
  const inCell = (text) => text.replaceAll('X', '2*pi*x').replaceAll('Y', 'pi*y').replaceAll('Z', '2*pi*z/1.5');

  test.each([
    ['gyroid', 'sin(X)*cos(Y) + sin(Y)*cos(Z) + sin(Z)*cos(X)'],
    ['Schwarz P', 'cos(X) + cos(Y) + cos(Z)'],
    ['diamond', 'sin(X)*sin(Y)*sin(Z) + sin(X)*cos(Y)*cos(Z) + cos(X)*sin(Y)*cos(Z) + cos(X)*cos(Y)*sin(Z)'],
  ])(
    '%s is the solid that its formula gives, also as a sheet far thinner than the steps',
    { tags: ['slow'] },
    async (shape, f) => {
      await expectSameSolid({ shape, level: -0.4 }, formula(`${inCell(f)} > -0.4`));
      await expectSameSolid({ shape, level: 0.002, sheet: true }, formula(`abs(${inCell(f)}) < 0.002`));
    },
  );

  test.each([false, true])('has the porosity that was asked for; sheet: %s', async (sheet) => {
    const { cell } = await cellOf({ shape: 'gyroid', porosity: 0.72, sheet }, [1, 1, 1]);
    const clamp = (end) => Math.min(1, Math.max(0, end));
    let solid = 0;
    for (let line = 0; line < 3600; line++) {
      const point = [((line % 60) + 0.3) / 60, (Math.floor(line / 60) + 0.6) / 60, 0];
      for (const [from, to] of cell.periodic.spans(2, point, 0, 1)) solid += (clamp(to) - clamp(from)) / 3600;
    }
    expect(1 - solid).toBeCloseTo(0.72, 3);
    expect(cell.bedTop).toBe(1);
  });
});

test('a thin sheet counts as an edge, and calls for a grid that sees it', async () => {
  // The gyroid has an area of 3.09 in a unit cell, so this wall is 0.02 / 3.09 thick.
  const { cell } = await cellOf({ shape: 'gyroid', sheet: true, porosity: 0.98 }, [1, 1, 1]);
  expect(cell.hasEdges).toBe(true);
  expect(cell.narrowest / (0.02 / 3.09)).toBeLessThan(7);
  expect((await cellOf({ shape: 'gyroid' }, [1, 1, 1])).cell.hasEdges).toBe(false);
});

describe('a formula', () => {
  test('gives an ellipsoid, with its highest point', async () => {
    const inside = '((x - 0.45)/0.4)^2 + ((y - 1.1)/0.8)^2 + ((z - 0.7)/0.6)^2 < 1';
    await expectSameSolid(formula(inside), { shape: 'ellipsoid', center: [0.45, 1.1, 0.7], semiAxes: [0.4, 0.8, 0.6] });
    const { cell, warnings } = await cellOf(formula(inside));
    expect(cell.bedTop).toBeCloseTo(1.3, 9);
    expect([cell.hasEdges, warnings]).toEqual([false, []]);
  });

  test('joins conditions', async () => {
    const box = formula(
      '(abs(x - 0.5) < 0.4) * (y > 0.2) * (y < 1.7) * (((z > 0.1) * (z < 0.8)) + (abs(z - 1) <= 0.3))',
    );
    await expectSameSolid(box, { shape: 'box', center: [0.5, 0.95, 0.7], size: [0.8, 1.5, 1.2] });
  });

  test('shows a thin fibre beside a large grain, and the axis along which nothing changes', async () => {
    const inside = '((x - 0.5)^2 + (z - 0.5)^2 < 0.09) + ((x - 0.2)^2 + (z - 1.2)^2 < 0.0001)';
    const { cell } = await cellOf(formula(inside));
    expect(cell.narrowest).toBeCloseTo(0.02, 6);
    expect(cell.uniformAxes).toEqual([1]);
  });

  test('that does not repeat draws a warning', async () => {
    const { warnings } = await cellOf(formula('x^2 + (y - 1)^2 + (z - 0.7)^2 < 0.36'));
    expect(warnings).toEqual([expect.stringMatching(/not periodic.* 3[78]% of their area along x\./)]);
  });
});

test.each([
  [formula('sin(2*pi*x) - 0.5'), /solids\[0\]\.inside: it must be a condition/],
  [formula('sqrt(x - 0.5) < 0.2'), /no value at/],
  [formula('x > 3'), /not found to hold/],
  [formula('w > 3'), /"w" is not known/],
  [{ shape: 'gyroid', level: 1.6 }, /within ±1.5/],
  [{ shape: 'gyroid', sheet: true }, /positive "level"/],
  [{ shape: 'diamond', level: 0.1, porosity: 0.5 }, /only one/],
])('%o is refused', async (solid, message) => {
  await expect(cellOf(solid)).rejects.toThrow(message);
});

describe('a list of spheres', () => {
  const read = (contents, settings = {}) => readGeometryFile(save('spheres.csv', contents), settings);
  const solids = [
    { shape: 'sphere', center: [0.1, 0.2, 0.3], radius: 0.25 },
    { shape: 'sphere', center: [0.6, 0.8, 0.7], radius: expect.closeTo(0.125, 12) },
  ];

  test.each([
    ['0.1,0.2,0.3,0.25\n0.6,0.8,0.7,0.125', undefined],
    ['# x y z r\n0.1 0.2  0.3 0.25\n0.6 0.8 0.7 1.25e-1\n', undefined],
    ['Pack 3\n\nid;Diameter;Z;Y;X\n1;0,5;0,3;0,2;0,1\n2;0,25;0,7;0,8;0,6\n', undefined],
    ['Points:0,Points:1,Points:2,radius\n0.1,0.2,0.3,0.25\n0.6,0.8,0.7,0.125', undefined],
    ['x (mm),y_mm,z [mm],r (µm)\n0.1,0.2,0.3,250\n0.6,0.8,0.7,125', 1e-3],
  ])('%j', async (contents, length) => {
    const { document, warnings } = await read(contents);
    expect(document).toEqual({
      size: [1, 1, 1],
      length,
      solids: [{ ...solids[0], radius: expect.closeTo(0.25, 12) }, solids[1]],
    });
    expect(warnings[0]).toMatch(/2 spheres.*unit cube.*repeats/);
  });

  test('takes its box and its unit from the options, and says if it does not fit', async () => {
    const contents = 'x,y,z,r\n1,2,3,2\n6,8,17,2\n';
    expect((await read(contents, { box: [10, 10, 20], unit: 'um' })).document).toMatchObject({
      size: [10, 10, 20],
      length: 1e-6,
    });
    expect((await read(contents, { box: [10, 10, 10] })).warnings[1]).toMatch('span 5 × 6 × 14');
  });

  test.each([
    ['x,y,z,r\n1,2,3,2\n6,8,7,2\n', /--box/],
    ['x,y,z,r\n1e-4,2e-4,3e-4,2e-4\n6e-4,8e-4,7e-4,2e-4\n', /--box/],
    ['x,y,r\n0.5,0.5,0.2\n', /no column is named z/],
    ['1,0.5,0.5,0.5,0.2\n', /5 columns and no header/],
    ['x,y,z,r\n0,5,0,5,0,5,0,2\n', /line 2 has 8 entries/],
    ['x,y,z,r\n0.5,0.5,0.5,0.2\n0.1,0.1,0.1,-1\n', /line 3: "r" is "-1"/],
    ['x,y,z,r (mm)\n0.5,0.5,0.5,0.2\n', /"x" has no unit/],
    ['id,x,y,z,r\n1,0.1,0.2,0.3,0.1\n2,0.6,0.6,0.6,0.1\nTotal,0.7,0.8,0.9,0.2\n', /line 4 is marked "Total"/],
    ['x;y;z;r\n1,250;500;500;200\n', /thousands/],
  ])('%j is refused', async (contents, message) => {
    await expect(read(contents)).rejects.toThrow(message);
  });
});

describe('an STL file', () => {
  const read = (name, place) => readGeometryFile(save(name, binaryStl(octahedronCorners().map(place))), {});
  const reach = [0, 1, 2].map((axis) => octahedronCorners().map((corner) => corner[axis]));
  const inBox = (low, sides) => (corner) =>
    corner.map(
      (x, k) => low[k] + (sides[k] * (x - Math.min(...reach[k]))) / (Math.max(...reach[k]) - Math.min(...reach[k])),
    );

  test('is cut to its bounding box, unless it floats in the unit cube', async () => {
    const cut = await read('cut.stl', inBox([-3, 5, 0], [2, 4, 8]));
    expect(cut.document).toEqual({ size: [2, 4, 8], solids: [{ shape: 'stl', file: 'cut.stl', center: [1, 2, 4] }] });
    expect(cut.warnings).toEqual([expect.stringMatching('bounding box of 2 × 4 × 8'), expect.stringMatching('--unit')]);
    expect((await read('grain.stl', inBox([0.25, 0.25, 0.25], [0.5, 0.5, 0.5]))).document.size).toEqual([1, 1, 1]);
  });

  test('whose faces differ draws a warning', async () => {
    const top = Math.max(...reach[2]);
    const middle = (top + Math.min(...reach[2])) / 2;
    const pyramid = await read('pyramid.stl', ([x, y, z]) => [10 * x, 10 * y, 10 * Math.max(z, middle)]);
    expect(pyramid.warnings[1]).toMatch(/(49|50|51)% of their area along z/);
  });
});
