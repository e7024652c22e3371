import { expect, test } from 'vitest';
import { paint, scaleFor } from '../../src/report/pictures/colours.js';
import { arrayOf, sliceOf } from '../../src/geometry/grid-fields.js';
import { rasterise } from '../../src/report/pictures/raster.js';
import { streamlines } from '../../src/report/pictures/streamlines.js';
import { voxelise } from '../../src/report/pictures/tetrahedra.js';
import { valuesOf } from '../images/volume.js';

function gridOf(shape, velocityAt, isPore = () => true) {
  const centred = (at) => valuesOf({ shape, at: (x, y, z) => at(x + 0.5, y + 0.5, z + 0.5) });
  const data = [
    { name: 'pore', components: 1, values: Uint8Array.from(centred(isPore), Number) },
    { name: 'velocity', components: 3, values: Float32Array.from(centred(velocityAt).flat()) },
  ];
  return { shape, spacing: [1, 1, 1], origin: [0, 0, 0], data };
}

test('a raster holds a linear field exactly, and repeats with the period', () => {
  const triangle = {
    points: Float64Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0),
    triangles: Int32Array.of(0, 1, 2),
    data: [{ name: 'f', components: 1, values: Float64Array.of(0, 8, 80) }],
  };
  const picture = rasterise(triangle, { low: [0.5, 0], high: [1.5, 1] }, [4, 2], [1, 0]);
  expect([...arrayOf(picture, 'pore').values]).toEqual([1, 0, 1, 1, 0, 0, 1, 0]);
  expect([...arrayOf(picture, 'f').values]).toEqual([25, 0, 21, 23, 0, 0, 61, 0]);
});

test('the grid of a tetrahedron holds a quadratic field exactly', () => {
  const corners = [
    [1, 0, 0],
    [5, 0, 0],
    [1, 2, 0],
    [1, 0, 4],
  ];
  const nodes = ['00', '11', '22', '33', '01', '12', '02', '03', '13', '23'].map(([a, b]) =>
    corners[a].map((x, axis) => (x + corners[b][axis]) / 2),
  );
  const field = ([x, y, z]) => x * x + 2 * x * y - 3 * y * z + z * z + 5 * x * z;
  const { grid, resample } = voxelise(Float64Array.from(nodes.flat()), Int32Array.from(nodes.keys()), 8);
  const { values } = resample({ name: 'f', components: 1, values: Float64Array.from(nodes, field) });
  expect(grid.shape).toEqual([8, 4, 8]);
  valuesOf({ shape: grid.shape, at: (i, j, k) => [1.25 + i / 2, 0.25 + j / 2, 0.25 + k / 2] }).forEach((at, voxel) => {
    const isInside = (at[0] - 1) / 4 + at[1] / 2 + at[2] / 4 <= 1;
    expect(grid.data[0].values[voxel]).toBe(Number(isInside));
    expect(values[voxel]).toBeCloseTo(isInside ? field(at) : 0, 4);
  });
});

test('a slice turns vectors into its own plane', () => {
  const slice = sliceOf(
    gridOf([2, 3, 4], (x, y, z) => [x, y, z]),
    1,
    2,
  );
  expect(slice.shape).toEqual([2, 4, 1]);
  expect([...arrayOf(slice, 'velocity').values.slice(-3)]).toEqual([1.5, 3.5, 2.5]);
});

test('the streamlines of a rotation are circles, and close', () => {
  const lines = streamlines(
    gridOf([40, 40, 1], (x, y) => [20 - y, x - 20, 0]),
    'velocity',
    10,
  );
  const inner = lines.filter(([[x, y]]) => Math.hypot(x - 20, y - 20) < 18);
  expect(inner.length).toBeGreaterThan(1);
  for (const line of inner) {
    const radii = line.map(([x, y]) => Math.hypot(x - 20, y - 20));
    expect(Math.max(...radii) - Math.min(...radii)).toBeLessThan(0.01);
    expect(line.at(-1)).toEqual(line[0]);
  }
});

test('streamlines run with the flow and stay in the pores', () => {
  const lines = streamlines(
    gridOf(
      [8, 8, 8],
      () => [0, 0, -1],
      (_x, _y, z) => z > 3,
    ),
    'velocity',
    4,
  );
  expect(lines).toHaveLength(16);
  for (const line of lines) expect([line[0][2], line.at(-1)[2]].map(Math.round)).toEqual([8, 3]);
});

test.each([
  [[-2, 0, 1], -2, 2],
  [[-0.1, 5, 10], -0.1, 10],
  [[101, 102, 103], 101, 103],
  [[3, 3, 3], 0, 3],
  [[-3, -3], -3, 0],
  [[0, 0], 0, 1],
])('the colours of %j run from %d to %d', (values, low, high) => {
  expect(scaleFor(Float64Array.from(values))).toMatchObject({ low, high });
});

test('zero is white where values have both signs', () => {
  expect([...paint(scaleFor(Float64Array.of(-2, 1)), [0])]).toEqual([247, 247, 247, 255]);
});
