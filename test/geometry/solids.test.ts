import { describe, expect, test } from 'vitest';
import { solidCell } from '../../src/geometry/solids/cell.js';
import { latticeStep } from '../../src/geometry/solids/shapes.js';
import { defectOf, weld } from '../../src/geometry/solids/surface.js';
import { boxCorners, octahedronCorners } from './surfaces.js';

const UNIT = [1, 1, 1];
const MIDDLE = [0.5, 0.5, 0.5];

function lengthOn(field, axis, point, low, high) {
  const spans = field.spans(axis, point, low, high);
  return spans.reduce((sum, [from, to]) => sum + Math.max(0, Math.min(to, high) - Math.max(from, low)), 0);
}

/** The midpoint rule over lines along `axis`. */
function volume({ periodic, size }, axis, count = 200) {
  let sum = 0;
  for (let i = 0; i < count; i++) {
    for (let j = 0; j < count; j++) {
      const point = [0, 0, 0];
      point[(axis + 1) % 3] = ((i + 0.37) / count) * size[(axis + 1) % 3];
      point[(axis + 2) % 3] = ((j + 0.61) / count) * size[(axis + 2) % 3];
      sum += lengthOn(periodic, axis, point, 0, size[axis]);
    }
  }
  return (sum / count ** 2 / size[axis]) * size[0] * size[1] * size[2];
}

const close = (spans) => spans.map((span) => span.map((end) => expect.closeTo(end, 12)));

describe('volumes', () => {
  const turn = { angle: 35, about: [1, 2, 3] };
  const corner = [0.05, 2.9, -0.1];
  test.each([
    [{ shape: 'sphere', radius: 0.4 }, (4 / 3) * Math.PI * 0.4 ** 3],
    [{ shape: 'ellipsoid', semiAxes: [0.45, 0.3, 0.2], ...turn }, (4 / 3) * Math.PI * 0.45 * 0.3 * 0.2],
    [{ shape: 'box', size: [0.6, 0.5, 0.3], ...turn }, 0.09],
    [{ shape: 'cylinder', radius: 0.25, axis: [1, -2, 1], length: 0.7 }, Math.PI * 0.25 ** 2 * 0.7],
    [{ shape: 'cylinder', radius: 0.2, axis: [1, 1.5, 1.25] }, Math.PI * 0.2 ** 2 * Math.hypot(1, 1.5, 1.25)],
    [{ shape: 'cylinder', radius: 0.1, axis: [2, -1.5, 0] }, Math.PI * 0.1 ** 2 * 2.5],
    [{ shape: 'surface', surface: weld(octahedronCorners()), scale: 0.45, ...turn }, (4 / 3) * 0.45 ** 3],
  ])('a $shape across the faces has its volume along every axis', (shape, exact) => {
    const cell = solidCell([1, 1.5, 1.25], [{ ...shape, center: corner }]);
    for (const axis of [0, 1, 2]) expect(Math.abs(volume(cell, axis) / exact - 1)).toBeLessThan(3e-3);
  });

  test('overlaps count once', () => {
    const cell = solidCell(UNIT, [{ shape: 'sphere', center: MIDDLE, radius: 0.6 }]);
    const caps = (6 * Math.PI * 0.1 ** 2 * (3 * 0.6 - 0.1)) / 3;
    expect(volume(cell, 0)).toBeCloseTo((4 / 3) * Math.PI * 0.6 ** 3 - caps, 3);
  });
});

test('an angle turns anticlockwise about z', () => {
  const { periodic } = solidCell(UNIT, [{ shape: 'ellipsoid', center: MIDDLE, semiAxes: [0.4, 0.1, 0.1], angle: 45 }]);
  expect(periodic.spans(2, [0.7, 0.7, 0], 0, 1)).toHaveLength(1);
  expect(periodic.spans(2, [0.7, 0.3, 0], 0, 1)).toEqual([]);
});

test('a box as long as the period leaves no seam', () => {
  const { periodic } = solidCell(UNIT, [{ shape: 'box', center: [0.3, 0.5, 0.5], size: [0.4, 1, 0.2], angle: 90 }]);
  expect(periodic.spans(2, [0.8, 0.5, 0], 0, 1)).toEqual(close([[0.4, 0.6]]));
  expect(lengthOn(periodic, 0, MIDDLE, -2, 3)).toBe(5);
});

test('a fibre must follow the lattice', () => {
  expect(latticeStep([1, 1.732, 0], [1, Math.sqrt(3), 1])).toEqual([1, Math.sqrt(3), 0]);
  expect(latticeStep([1, Math.SQRT2, 0], UNIT)).toBeUndefined();
});

describe('the bed', () => {
  test('keeps a grain whole in the row that holds its centre', () => {
    const { bed, bedTop } = solidCell(UNIT, [{ shape: 'sphere', center: [0.5, 0.5, 2.9], radius: 0.3 }]);
    expect(bedTop).toBeCloseTo(1.2, 12);
    expect(bed.spans(2, MIDDLE, 0, 5)).toEqual(
      close([
        [-0.4, 0.2],
        [0.6, 1.2],
      ]),
    );
    expect(bed.spans(0, [0, 0.5, 1.08], 0, 1)).toEqual(close([[0.26, 0.74]]));
    expect(bed.spans(0, [0, 0.5, 1.9], 0, 1)).toEqual([]);
  });

  test('leaves out the row above, even where it reaches into the cell', () => {
    const { bed, periodic, bedTop } = solidCell(UNIT, [
      { shape: 'cylinder', center: [0, 0, 1], radius: 0.3, axis: [0, 1, 0] },
    ]);
    expect(bedTop).toBeCloseTo(0.3, 12);
    expect(lengthOn(periodic, 1, [0, 0, 0.9], 0, 1)).toBe(1);
    expect(bed.spans(1, [0, 0, 0.9], 0, 1)).toEqual([]);
  });

  test('cuts a rising fibre at the top face', () => {
    const { bed, bedTop } = solidCell(UNIT, [{ shape: 'cylinder', center: [0, 0.5, 0], radius: 0.1, axis: [1, 0, 1] }]);
    expect(bedTop).toBe(1);
    expect(bed.spans(2, [0, 0.5, 0], 0.5, 3)).toEqual(close([[1 - 0.1 * Math.SQRT2, 1]]));
    expect(lengthOn(bed, 0, [0, 0.5, 0.99], 0, 1)).toBeCloseTo(0.2 * Math.SQRT2, 12);
    expect(bed.spans(0, [0, 0.5, 1.01], 0, 1)).toEqual([]);
  });
});

describe('a closed surface', () => {
  const lattice = Array.from({ length: 17 * 17 }, (_, k) => [(k % 17) / 16, Math.floor(k / 17) / 16]);
  const through = (axis, [u, v]) =>
    [
      [0, u, v],
      [v, 0, u],
      [u, v, 0],
    ][axis];

  test('is right on lines through its edges and vertices', () => {
    const surface = weld(octahedronCorners());
    const { periodic } = solidCell(UNIT, [{ shape: 'surface', surface, scale: 0.375, center: MIDDLE }]);
    for (const axis of [0, 1, 2]) {
      for (const [u, v] of lattice) {
        const half = 0.375 - Math.abs(u - 0.5) - Math.abs(v - 0.5);
        expect(periodic.spans(axis, through(axis, [u, v]), 0, 1)).toEqual(
          close(half > 0 ? [[0.5 - half, 0.5 + half]] : []),
        );
      }
    }
  });

  test('holds the lines in its faces, and may overlap itself or face inwards', () => {
    const corners = [
      ...boxCorners([0.25, 0.25, 0.25], [0.625, 0.75, 0.75]),
      ...boxCorners([0.5, 0.25, 0.25], [0.75, 0.75, 0.75]),
    ];
    for (const surface of [weld(corners), weld(corners.toReversed())]) {
      expect(defectOf(surface)).toBeUndefined();
      const { periodic } = solidCell(UNIT, [{ shape: 'surface', surface }]);
      for (const axis of [0, 1, 2]) {
        for (const place of lattice) {
          const inside = place.every((x) => Math.abs(x - 0.5) <= 0.25);
          expect(periodic.spans(axis, through(axis, place), 0, 1)).toEqual(close(inside ? [[0.25, 0.75]] : []));
        }
      }
    }
  });

  test('has no hole and no flipped triangle', () => {
    const [a, b, c, ...rest] = octahedronCorners();
    expect(defectOf(weld(rest))?.kind).toBe('open');
    expect(defectOf(weld([b, a, c, ...rest]))?.kind).toBe('flipped');
  });
});
