import { describe, expect, test } from 'vitest';
import { ComputationError } from '../../src/base/errors.js';
import { Workspace } from '../../src/kernels/dense.js';
import { BlockMatrix } from '../../src/linalg/block-matrix.js';
import { DirectSolver } from '../../src/linalg/direct/solver.js';
import { randomStream } from '../random.js';

/** One block for each square of a grid, over `width` unknowns at each of its corners. */
function gridMatrix(squares, width, symmetric, entry) {
  const workspace = new Workspace();
  const blocks = [];
  for (let y = 0; y < squares; y++) {
    for (let x = 0; x < squares; x++) {
      const corners = [0, 1, squares + 1, squares + 2].map((step) => x + y * (squares + 1) + step);
      const unknowns = corners.flatMap((corner) => Array.from({ length: width }, (_, k) => corner * width + k));
      const count = unknowns.length;
      const values = workspace.zeros(Float64Array, count * count);
      for (let j = 0; j < count; j++) {
        for (let i = 0; i < count; i++) {
          values[i + j * count] = symmetric && i < j ? values[j + i * count] : entry(unknowns[i], unknowns[j]);
        }
      }
      blocks.push({ unknowns: workspace.copy(Int32Array, unknowns), values, position: [x, y] });
    }
  }
  return new BlockMatrix(workspace, (squares + 1) ** 2 * width, blocks, symmetric);
}

function multiply(matrix, x) {
  const y = new Float64Array(matrix.size);
  for (const { unknowns, values } of matrix.blocks) {
    unknowns.forEach((column, j) => {
      unknowns.forEach((row, i) => (y[row] += values[i + j * unknowns.length] * x[column]));
    });
  }
  return y;
}

describe('the solver recovers a known solution', () => {
  const random = randomStream(1);
  const noise = () => random() - 0.5;
  const isMultiplier = (unknown) => unknown % 3 === 2;
  const saddle = (i, j) => (isMultiplier(i) && isMultiplier(j) ? 0 : noise() + (i === j ? 6 : 0));
  const unit = (unknown) => (unknown % 3 === 0 ? 1e-9 : 1e4);

  test.each([
    { name: 'definite', symmetric: true, entry: (i, j) => noise() + (i === j ? 6 : 0) },
    { name: 'saddle point', symmetric: true, entry: saddle },
    { name: 'indefinite, with tiny pivots', symmetric: true, entry: (i, j) => noise() * (i === j ? 1e-3 : 1) },
    { name: 'unsymmetric saddle point', symmetric: false, entry: saddle },
    { name: 'no diagonal at all', symmetric: false, entry: (i, j) => (i === j ? 0 : noise()) },
    { name: 'mixed units', symmetric: false, entry: (i, j) => saddle(i, j) * unit(i) * unit(j), unit },
  ])('$name', ({ symmetric, entry, unit = () => 1 }) => {
    for (const squares of [1, 3, 23]) {
      const matrix = gridMatrix(squares, 3, symmetric, entry);
      const exact = Float64Array.from({ length: matrix.size }, (_, i) => noise() / unit(i));
      const fixed = Uint8Array.from(exact, (_, i) => (i % 21 === 0 ? 1 : 0));
      const given = exact.map((value, i) => value * fixed[i]);
      const { values } = new DirectSolver(matrix, fixed).solve(multiply(matrix, exact), given);
      expect(Math.max(...values.map((value, i) => Math.abs(value - exact[i]) * unit(i)))).toBeLessThan(1e-10);
    }
  });
});

test('symmetric blocks in an unsymmetric matrix take less memory, and give the same solution', () => {
  const random = randomStream(2);
  const results = [true, false].map((isMarked) => {
    const { workspace, size, blocks } = gridMatrix(30, 2, true, (i, j) => Math.sin(i * j + i + j) + (i === j ? 6 : 0));
    blocks.forEach((block, index) => {
      if (index < 30) block.values[1] += 2;
      else block.symmetric = isMarked;
    });
    const matrix = new BlockMatrix(workspace, size, blocks, false);
    const exact = Float64Array.from({ length: size }, random);
    const before = workspace.scratch(Uint8Array, 0).byteOffset;
    const { values } = new DirectSolver(matrix, new Uint8Array(size)).solve(multiply(matrix, exact));
    values.forEach((value, i) => expect(value).toBeCloseTo(exact[i], 11));
    return workspace.scratch(Uint8Array, 0).byteOffset - before;
  });
  expect(results[0]).toBeLessThan(0.9 * results[1]);
});

describe('a matrix that leaves a constant free', () => {
  const matrix = gridMatrix(12, 1, true, (i, j) => (i === j ? 3 : -1));
  const solver = new DirectSolver(matrix, new Uint8Array(matrix.size));

  test('gives the solution up to that constant', () => {
    const exact = Float64Array.from({ length: matrix.size }, (_, i) => Math.sin(i));
    const { values } = solver.solve(multiply(matrix, exact));
    values.forEach((value, i) => expect(value - values[0]).toBeCloseTo(exact[i], 11));
  });

  test('fails loudly on a load that has no solution', () => {
    expect(() => solver.solve(new Float64Array(matrix.size).fill(1))).toThrow(ComputationError);
  });
});
