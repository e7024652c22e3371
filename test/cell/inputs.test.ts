import ndarray from 'ndarray';
import { describe, expect, test } from 'vitest';
import { computeCell, InputError } from '../../dist/index.js';
import { principalAxes } from '../../src/offline/principal.js';
import { boxCorners, textStl } from '../geometry/surfaces.js';
import { scratchFiles, valuesOf } from '../images/volume.js';
import { npy } from '../images/write.js';

const save = scratchFiles();
const circle = { solids: [{ shape: 'circle', center: [0.5, 0.5], radius: 0.25 }] };
const sphere = { shape: 'sphere', center: [0.5, 0.5, 0.5], radius: 0.25 };

describe('an ndarray', () => {
  const arrayOf = (image) => ndarray(Uint8Array.from(valuesOf(image)), image.shape.toReversed());
  const numbers = ({ permeability, porosity, image }) => ({ permeability, porosity, image });
  const at = (x, y, z) => Number((x + 2 * y + 3 * z) % 7 > 1);

  test.each([
    [[9, 8, 7], '1:8,2:8,0:5'],
    [[9, 8, 7], '1:8,2:8,3:4'],
    [[14, 9], '2:12,0:5'],
  ])('of shape %s, cropped to %s, gives what its file gives', async (shape, crop) => {
    const options = { pore: 1, crop, voxel: 1e-6 };
    const fromFile = await computeCell(save('a.npy', npy({ shape, at })), options);
    expect(numbers(await computeCell(arrayOf({ shape, at }), options))).toEqual(numbers(fromFile));
  });

  test('in 2D stands as it is seen: a channel that rises to the right gives K12 > 0', async () => {
    const rising = arrayOf({ shape: [24, 24], at: (column, row) => Number((column + row) % 24 < 16) });
    const { principal, value } = (await computeCell(rising, { pore: 1 })).permeability;
    expect(value[0][1]).toBeGreaterThan(0);
    principal.directions[0].forEach((component) => expect(component).toBeCloseTo(Math.SQRT1_2, 3));
  });

  test('can be refined, and gives the interface of a flat wall', async () => {
    const slit = arrayOf({ shape: [4, 6], at: (_, row) => Number(row > 1) });
    const result = await computeCell(slit, { pore: 1, refine: 2, interface: true, offset: 1.5, tol: 1e-5 });
    expect(result.permeability.value[0][0]).toBeCloseTo(4 ** 3 / 12 / 6, 3);
    expect(result.interface.N.value).toBeCloseTo(-1.5, 3);
    expect(result.input.options).toEqual({ pore: 1, refine: 2, interface: true, offset: 1.5, tol: 1e-5 });
  });

  test('needs two or three axes', async () => {
    await expect(computeCell(ndarray([0, 1]), { pore: 1 })).rejects.toThrow('two or three');
  });
});

describe('a 3D cell file', () => {
  test('gives the drag on spheres by Zick and Homsy', async () => {
    const { permeability, porosity } = await computeCell('cells/spheres-simple-cubic.json', { axis: 'z' });
    const radius = Math.cbrt((3 * 0.216) / (4 * Math.PI));
    expect(porosity).toBeCloseTo(0.784, 3);
    expect(Math.abs(permeability.value[2][2] / ((2 * radius ** 2) / (9 * 0.216 * 7.442)) - 1)).toBeLessThan(0.01);
    expect(permeability.value[0][0]).toBeNull();
  });

  test('finds an STL file beside it, and scales it', async () => {
    save('part/plate.stl', textStl(boxCorners([-1, -1, 0], [11, 11, 4])));
    const path = save('part/cell.yaml', 'length: 1 mm\nsolids: [{ shape: stl, file: plate.stl, scale: 0.1 }]');
    const { permeability, percolates } = await computeCell(path, { axis: 'x' });
    expect(percolates).toEqual([true, true, false]);
    expect(Math.abs(permeability.m2[0][0] / ((1e-6 * 0.6 ** 3) / 12) - 1)).toBeLessThan(0.01);
  });

  test.each([
    [{ solids: [{ ...sphere, center: [0.5, 0.5] }] }, 'solids[0].center: must be a point [x, y, z]'],
    [{ solids: [{ ...sphere, radus: 1 }] }, 'Did you mean "radius"'],
    [{ solids: [{ ...sphere, radius: 250 }] }, 'same unit as "size"'],
    [{ size: [1, 1], solids: [sphere] }, 'size: must be the period [x, y, z]'],
    [{ size: [1, 1, 1], solids: circle.solids }, 'Known here: sphere'],
    [{ size: [1, 1, 1], solids: [] }, 'there is no solid'],
    [{ solids: [{ ...sphere, shape: 'cylinder', axis: [1, 0.123, 0] }] }, 'never ends'],
    [{ solids: [{ ...sphere, shape: 'cylinder', axis: [0, 0, 0] }] }, 'no direction'],
    [{ solids: [{ shape: 'stl', file: 'absent.stl' }] }, 'solids[0].file: absent.stl: cannot read it'],
  ])('refusal %#', async (cell, message) => {
    await expect(computeCell(cell)).rejects.toThrow(message);
  });
});

test.each([
  [circle, { pore: 0 }, '--pore applies to images, not to 2D shapes'],
  [circle, { axis: 'x' }, '--axis applies to images and 3D shapes'],
  [circle, { maxIterations: 3 }, '--max-iterations'],
  [{ solids: [sphere] }, { voxel: '1um' }, 'Give "length" in the cell file'],
  [{ solids: [sphere] }, { refine: 2 }, '--refine'],
  [{ solids: [sphere] }, { offset: 0.1 }, 'only with --interface'],
  [ndarray([0, 1, 1, 1], [2, 2]), { pore: 1, dtype: 'uint8' }, '--dtype applies only to raw files'],
  [ndarray([0, 1, 1, 1], [2, 2]), { pore: 1, axis: 'z' }, 'only the axes x and y'],
  [ndarray([0, 1, 1, 1], [2, 2]), { pore: 1, boundary: 'open' }, 'periodic, sealed or mirror'],
])('an option that does not apply is refused by name %#', async (source, options, message) => {
  const error = await computeCell(source, options).catch((fault) => fault);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});

describe('principal axes', () => {
  /** Σ kₐ a aᵀ */
  const tensor = (values, axes) =>
    axes.map((_, i) => axes.map((_, j) => values.reduce((sum, k, a) => sum + k * axes[a][i] * axes[a][j], 0)));
  const plane = [
    [0.6, -0.8],
    [0.8, 0.6],
  ];
  const space = [
    [2, 2, -1],
    [2, -1, 2],
    [-1, 2, 2],
  ].map((axis) => axis.map((entry) => entry / 3));

  test.each([
    [[5e-12, 2e-12], plane],
    [[5e-12, 2e-12, 0], space],
    [[5e-12, 5e-12, 1e-12], space],
  ])('of %s, with errors that cover a change of the entries', (values, axes) => {
    const error = axes.map((axis) => axis.map(() => 1e-14));
    const exact = principalAxes({ value: tensor(values, axes), error });
    const rebuilt = tensor(exact.value, exact.directions).flat();
    tensor(values, axes)
      .flat()
      .forEach((entry, i) => expect(rebuilt[i]).toBeCloseTo(entry, 24));

    const value = tensor(values, axes).map((row) => row.map((entry) => entry + 1e-14));
    const moved = principalAxes({ value, error });
    values.forEach((k, i) => expect(Math.abs(moved.value[i] - k)).toBeLessThanOrEqual(1.01 * moved.error[i]));
  });

  test('of an isotropic tensor, whose values an off-diagonal error e moves by ±e', () => {
    const [value, error] = [
      tensor(
        [2, 2],
        [
          [1, 0],
          [0, 1],
        ],
      ),
      [
        [0, 0.1],
        [0.1, 0],
      ],
    ];
    expect(principalAxes({ value, error }).error).toEqual([0.1, 0.1]);
  });
});
