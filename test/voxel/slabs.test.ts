import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { usableMemory } from '../../src/base/machine.js';
import { Clusters, spanning } from '../../src/geometry/clusters.js';
import type { PoreImage } from '../../src/geometry/pore-image.js';
import * as records from '../../src/kernels/voxel-records.js';
import { VoxelWorkspace } from '../../src/kernels/voxel.js';
import { Run } from '../../src/offline/voxel/flow/run.js';
import { sidesOf } from '../../src/offline/voxel/flow/staggered-grid.js';
import { StokesSystem } from '../../src/offline/voxel/flow/stokes.js';
import { voxelError } from '../../src/offline/voxel/flow/voxel-error.js';
import { estimateMemory } from '../../src/offline/voxel/memory.js';
import type { Boundary } from '../../src/offline/voxel/options.js';
import { randomStream } from '../random.js';
import { draw, misfit } from './shapes.js';

const AXES = [0, 1, 2];
const TILE = [19, 17, 12];

/** Copies of a periodic tile with no symmetry, and with specks of solid. */
function tiled(copies: number[]): PoreImage {
  const random = randomStream(7);
  const tile = draw(TILE, (x, y, z) => {
    const [a, b, c] = [x, y, z].map((place, axis) => (2 * Math.PI * place) / TILE[axis]);
    return Math.sin(a + b) + Math.cos(b - c) + 0.7 * Math.sin(c + 2 * a) > -0.3 && random() > 0.05;
  });
  const size = TILE.map((length, axis) => length * copies[axis]);
  return draw(size, (...place) => {
    const [x, y, z] = place.map((centre, axis) => (centre - 0.5) % TILE[axis]);
    return tile.pore[x + TILE[0] * (y + TILE[1] * z)] === 1;
  });
}

function withSystem<Result>(
  { shape, pore }: PoreImage,
  boundary: Boundary,
  axis: number,
  workspace: VoxelWorkspace,
  work: (system: StokesSystem) => Result,
): Promise<Result> {
  const clusters = new Clusters({ shape, marks: pore }, Array(3).fill(boundary === 'periodic'));
  const space = { clusters, filter: spanning(axis), sides: sidesOf(boundary, axis, AXES) };
  return workspace.use(() => work(new StokesSystem(workspace, space)));
}

function solve(image: PoreImage, boundary: Boundary, axis: number, workspace: VoxelWorkspace, isLean = false) {
  return withSystem(image, boundary, axis, workspace, (system) => {
    const flow = Object.assign(new Run(workspace, {}, AXES), { isLean }).solve(system, { axis }, 1e-6, 'flow');
    const memories = new Set(system.level.slabs.map(({ memory }) => memory)).size;
    return { memories, K: flow.energy / image.pore.length, error: voxelError(system, flow) };
  });
}

describe('slabs in many memories', () => {
  const image = tiled([2, 2, 6]);

  it.each([
    ['periodic', 2],
    ['sealed', 2],
    ['mirror', 0],
  ] as const)('change no digit of a %s sample, and nor do threads', async (boundary, axis) => {
    const one = await solve(image, boundary, axis, new VoxelWorkspace(1));
    const many = await solve(image, boundary, axis, new VoxelWorkspace(2, 16_000));
    expect(one.memories).toBe(1);
    expect(many.memories).toBeGreaterThan(3);
    expect({ ...many, memories: 1 }).toEqual(one);
  });

  it('change no digit at addresses past 2 GiB', async () => {
    const high = new VoxelWorkspace(1);
    high.memory(0).scratch(Uint16Array, 1.6e9);
    const tile = tiled([1, 1, 3]);
    expect(await solve(tile, 'sealed', 1, high)).toEqual(await solve(tile, 'sealed', 1, new VoxelWorkspace(1)));
  });

  it.each([16_000, 2000, 1000])('give a repeated tile the K of one tile, with %i nodes in each', async (nodes) => {
    const tile = await solve(tiled([1, 1, 1]), 'periodic', 1, new VoxelWorkspace(1));
    const repeated = await solve(tiled([2, 2, 3]), 'periodic', 1, new VoxelWorkspace(1, nodes));
    expect(repeated.memories).toBeGreaterThan(1);
    expect(misfit(repeated.K, tile.K)).toBeLessThan(2e-6);
  });
});

it('gives a repeated tile the K of one tile on slabs of unequal thickness', async () => {
  const tile = await solve(tiled([1, 1, 1]), 'periodic', 2, new VoxelWorkspace(1));
  const image = tiled([4, 4, 15]);
  await withSystem(image, 'periodic', 2, new VoxelWorkspace(1), (system) => {
    const thicknesses = system.level.slabs.map(({ from, to }) => to - from);
    expect([thicknesses.length, Math.min(...thicknesses), Math.max(...thicknesses)]).toEqual([10, 16, 20]);
    const { energy } = new Run(system.workspace, {}, AXES).solve(system, { axis: 2 }, 1e-5, 'flow');
    expect(misfit(energy / image.pore.length, tile.K)).toBeLessThan(1e-5);
  });
});

describe('the lean solver', () => {
  const image = tiled([2, 2, 3]);

  it.each([
    ['periodic', 0],
    ['sealed', 2],
    ['mirror', 1],
  ] as const)('gives the K and the error of SYMMLQ on a %s sample, on any threads', async (boundary, axis) => {
    const full = await solve(image, boundary, axis, new VoxelWorkspace(1));
    const lean = await solve(image, boundary, axis, new VoxelWorkspace(1), true);
    expect(misfit(lean.K, full.K)).toBeLessThan(1e-7);
    expect(misfit(lean.error, full.error)).toBeLessThan(1e-4);
    const shared = await solve(image, boundary, axis, new VoxelWorkspace(2, 16_000), true);
    expect(shared.memories).toBeGreaterThan(1);
    expect({ ...shared, memories: 1 }).toEqual(lean);
  });

  it('is taken only where the memory is short', () => {
    const estimate = (bytesPerPore: number) =>
      estimateMemory([10, 10, 10], usableMemory() / bytesPerPore, { mayBeLean: true });
    expect(estimate(400)).toMatchObject({ fits: true, isLean: false });
    expect(estimate(150)).toMatchObject({ fits: true, isLean: true });
    expect(estimate(110)).toMatchObject({ fits: false });
  });
});

it.each(['periodic', 'sealed', 'mirror'] as const)('has a symmetric preconditioner on a %s sample', (boundary) =>
  withSystem(tiled([2, 2, 4]), boundary, 0, new VoxelWorkspace(1), (system) => {
    const { level } = system;
    const random = randomStream(3);
    // A product with S has no part in its null space, and is zero where there is no unknown.
    const [u, v] = [0, 1].map(() => {
      const [x, product] = [level.vector(), level.ownVector()];
      system.precondition(
        system.loadVector({ axis: Math.floor(3 * random()), plane: Math.floor(48 * random()) }),
        0,
        product,
        x,
      );
      system.apply(1, x, 0, product);
      const z = level.vector();
      return { product, z, square: system.precondition(product, 0, product, z) };
    });
    const difference = level.dot(u.product, v.z) - level.dot(v.product, u.z);
    expect(Math.abs(difference)).toBeLessThan(1e-6 * Math.sqrt(u.square * v.square));
  }),
);

describe('the records of the kernels', () => {
  const source = (file: string) => readFileSync(`src/kernels/assembly/voxel/${file}.ts`, 'utf8');
  const fieldsOf = (file: string) =>
    [...source(file).matchAll(/^ {2}(\w+): (?:i32|usize);$/gm)].map(([, name]) => name);
  const sizeOf = (file: string, name: string) => Number(source(file).match(`const ${name}: usize = (\\d+)`)?.[1]);

  it('have the fields that their callers write, in the same order', () => {
    expect(fieldsOf('level')).toEqual(Object.keys(records.LEVEL_FIELDS));
    expect([...fieldsOf('level'), ...fieldsOf('grid')]).toEqual(Object.keys(records.GRID_FIELDS));
  });

  it('have the sizes that their callers reserve', () => {
    expect(sizeOf('level', 'NODE')).toBe(records.NODE_BYTES);
    expect(sizeOf('grid', 'RECORD')).toBe(records.GRID_RECORD_BYTES);
    expect(sizeOf('grid', 'STENCIL')).toBe(records.STENCIL_BYTES);
    expect(sizeOf('graph', 'GRAPH_RECORD')).toBe(records.GRAPH_RECORD_BYTES);
  });
});
