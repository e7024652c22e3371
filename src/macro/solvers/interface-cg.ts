// Vassilev, Wang and Yotov (2014): conjugate gradients for the pressures and tractions between many subdomains.
// The rigid motions R of floating subdomains give a coarse problem, with G = E R:   S z − G a = d,   Gᵀz = Rᵀr.
import { denseAlgebra } from '../../linalg/dense.js';
import { conjugateGradients, type LinearMap } from '../../linalg/krylov.js';
import { InterfaceProblem } from '../../linalg/subdomains/interface-problem.js';
import { together } from '../../linalg/subdomains/together.js';
import { dot } from '../../linalg/vector.js';
import { iterating, type Correction } from './refinement.js';
import type { Regions } from './regions.js';
import { PARTITIONED, type Solver } from './solver.js';
import { DisjointSets } from '../../base/disjoint-sets.js';
import { memo } from '../../base/memo.js';
import type { Block } from '../../linalg/block-matrix.js';
import { FloatingSubdomain, type Anchor } from '../../linalg/subdomains/subdomain.js';
import { centroid } from '../../mesh/mesh.js';
import { REGIONS } from '../meshes/coupled-mesh.js';
import type { Partition } from '../schemes/scheme.js';

/** Columns and rows in each region. */
const DEFAULT_SUBDOMAINS = [4, 2];

// Cuts both regions into many subdomains.

/** The cells of each connected part of each tile. The tiles are equal rectangles over a region's bounds. */
function tilesOf({ mesh, cells }: Partition, counts: readonly number[]): number[][] {
  const tileOf = new Int32Array(mesh.cells.length);
  REGIONS.forEach((region, side) => {
    for (const cell of cells[region]) tileOf[cell] = side;
    counts.forEach((count, axis) => {
      const places = cells[region].flatMap((cell) => mesh.cells[cell].corners.map((corner) => corner[axis]));
      const [low, high] = [Math.min, Math.max].map((extreme) => places.reduce((a, b) => extreme(a, b)));
      for (const cell of cells[region]) {
        const fraction = (centroid(mesh.cells[cell])[axis] - low) / (high - low);
        tileOf[cell] = tileOf[cell] * count + Math.floor(fraction * count);
      }
    });
  });
  const parts = new DisjointSets(mesh.cells.length);
  for (const [a, b] of mesh.interiorFacets()) if (tileOf[a.cell] === tileOf[b.cell]) parts.join(a.cell, b.cell);
  const tiles = new Map<number, number[]>();
  for (const cell of mesh.cells.keys()) memo(tiles, parts.find(cell), () => []).push(cell);
  return [...tiles.values()];
}

/** Adds to an unknown's list of tiles, which are visited in order. */
function enter(lists: (number[] | undefined)[], unknown: number, tile: number): void {
  const list = (lists[unknown] ??= []);
  if (list.at(-1) !== tile) list.push(tile);
}

/** A block goes to the tile that holds most of its velocities, or else most of its pressures. */
function blocksOfTiles({ partition, matrix }: Regions, tiles: number[][], diagonal: Float64Array): Block[][] {
  const tilesAt = new Array<number[] | undefined>(matrix.size);
  tiles.forEach((cells, tile) => {
    for (const field of partition.space.fields) {
      for (const cell of cells.filter((cell) => field.livesOn(cell))) {
        for (let component = 0; component < field.components; component++)
          for (const mode of field.element.modes.keys()) enter(tilesAt, field.unknown(cell, mode, component), tile);
      }
    }
  });
  const blocks = tiles.map((): Block[] => []);
  for (const block of matrix.blocks) {
    const votes = new Map<number, number>();
    for (const unknown of block.unknowns) {
      const weight = diagonal[unknown] > 0 ? block.unknowns.length : 1;
      for (const tile of tilesAt[unknown] ?? []) votes.set(tile, (votes.get(tile) ?? 0) + weight);
    }
    const [winner] = [...votes].reduce((best, entry) => (entry[1] > best[1] ? entry : best));
    blocks[winner].push(block);
  }
  return blocks;
}

/** The velocity at two vertices that lie far apart. */
function anchorsOf({ partition: { mesh, velocity } }: Regions, cells: number[], diagonal: Float64Array): Anchor[] {
  if (!velocity.livesOn(cells[0])) return [];
  const [origin] = mesh.cells[cells[0]].corners;
  let far = { cell: cells[0], vertex: 1, distance: 0 };
  for (const cell of cells) {
    mesh.cells[cell].corners.forEach(([x, y], vertex) => {
      const distance = Math.hypot(x - origin[0], y - origin[1]);
      const isOrigin = velocity.unknown(cell, vertex) === velocity.unknown(cells[0], 0);
      if (distance > far.distance && !isOrigin) far = { cell, vertex, distance };
    });
  }
  return [0, 1]
    .flatMap((axis) => [velocity.unknown(cells[0], 0, axis), velocity.unknown(far.cell, far.vertex, axis)])
    .map((unknown) => ({ unknown, stiffness: diagonal[unknown] }));
}

/** Shared velocities, which have a positive `diagonal`, are torn. Shared pressures are held. */
function tiledSubdomains(regions: Regions, counts: readonly number[], diagonal: Float64Array): FloatingSubdomain[] {
  const { workspace, partition, pieces, matrix, fixed } = regions;
  const tiles = tilesOf(partition, counts);
  const blocks = blocksOfTiles(regions, tiles, diagonal);
  const withinBed = new Set(pieces.bed.interior);
  const tilesAt = new Array<number[] | undefined>(matrix.size);
  blocks.forEach((own, tile) => {
    // The law's blocks list the bed's unknowns near the interface, and have zeros for them.
    const isFluid = partition.velocity.livesOn(tiles[tile][0]);
    for (const { unknowns } of own)
      for (const k of unknowns) if (!fixed[k] && !(isFluid && withinBed.has(k))) enter(tilesAt, k, tile);
  });
  const lists = tiles.map(() => ({ held: [] as number[], torn: [] as number[], interior: [] as number[] }));
  tilesAt.forEach((sharers = [], unknown) => {
    const kind = sharers.length === 1 ? 'interior' : diagonal[unknown] > 0 ? 'torn' : 'held';
    for (const tile of sharers) lists[tile][kind].push(unknown);
  });
  return lists.flatMap(({ held, torn, interior }, tile) => {
    if (blocks[tile].length === 0) return [];
    const anchors = anchorsOf(regions, tiles[tile], diagonal).filter(({ unknown }) => tilesAt[unknown]?.includes(tile));
    const piece = { blocks: blocks[tile], border: held.concat(torn), interior };
    return new FloatingSubdomain(workspace, piece, held.length, anchors);
  });
}

/** About 1/√(diag S). Pressures and tractions, in the fluid and in the bed, differ by many orders. */
function scalesOf({ matrix, workspace }: Regions, problem: InterfaceProblem, diagonal: Float64Array): Float64Array {
  const weights = diagonal.map((entry) => (entry > 0 ? entry ** -0.5 : 0));
  const couplings = matrix.rowMaxima(workspace.copy(Float64Array, weights));
  return Float64Array.from(problem.unknowns, (k, row) =>
    row < problem.heldCount ? (couplings[k] ** 2 - diagonal[k]) ** -0.5 : Math.sqrt(diagonal[k]) / 2,
  );
}

/** The columns of G, and the projection away from them. */
class CoarseProblem {
  private readonly inverse: number[][] = [];
  /** A column is zero but on its own subdomain's border. */
  private readonly columns: { rows: number[]; entries: number[] }[];

  constructor(columns: Float64Array[]) {
    this.columns = columns.map((column) => {
      const rows = [...column.keys()].filter((row) => column[row] !== 0);
      return { rows, entries: rows.map((row) => column[row]) };
    });
    if (columns.length === 0) return;
    this.inverse = denseAlgebra()
      .inverse(columns.map((column) => this.loadsOf(column)))
      .to2DArray();
  }

  get size(): number {
    return this.columns.length;
  }

  /** Gᵀz */
  loadsOf(z: Float64Array): number[] {
    return this.columns.map(({ rows, entries }) => rows.reduce((sum, row, k) => sum + entries[k] * z[row], 0));
  }

  /** (GᵀG)⁻¹ loads */
  solve(loads: number[]): number[] {
    return this.inverse.map((row) => dot(row, loads));
  }

  /** z += factor × G (GᵀG)⁻¹ loads */
  add(z: Float64Array, factor: number, loads: number[]): Float64Array {
    this.solve(loads).forEach((amount, column) => {
      const { rows, entries } = this.columns[column];
      rows.forEach((row, k) => (z[row] += factor * amount * entries[k]));
    });
    return z;
  }

  readonly project: LinearMap = (z) => this.add(z.slice(), -1, this.loadsOf(z));
}

/** The problem on the interfaces. The coarse problem and `operator` are in unknowns that `scaled` turns into its own. */
export function tiledProblem(regions: Regions): {
  problem: InterfaceProblem;
  coarse: CoarseProblem;
  scaled: LinearMap;
  operator: LinearMap;
} {
  const { method, closers } = regions.context;
  const diagonal = regions.matrix.diagonal();
  const subdomains = tiledSubdomains(regions, method.subdomains ?? DEFAULT_SUBDOMAINS, diagonal);
  const team = together(subdomains, method.threads);
  closers.push(team.close);
  const problem = new InterfaceProblem(subdomains, team.solve);
  const scales = scalesOf(regions, problem, diagonal);
  const scaled: LinearMap = (z) => z.map((entry, row) => entry * scales[row]);
  const coarse = new CoarseProblem(problem.motionTraces().map(scaled));
  return { problem, coarse, scaled, operator: (z) => coarse.project(scaled(problem.apply(scaled(z)))) };
}

function correction(regions: Regions): Correction {
  const { problem, coarse, scaled, operator } = tiledProblem(regions);
  const iterate = conjugateGradients(operator, (r) => r, coarse.project);
  return (residual, follow) => {
    const z = coarse.add(new Float64Array(problem.unknowns.length), 1, problem.motionLoads(residual));
    const unmet = (): Float64Array => scaled(problem.mismatch(scaled(z), residual));
    follow(iterate(z, coarse.project(unmet())));
    const amounts = coarse.solve(coarse.loadsOf(unmet())).map((amount) => -amount);
    return problem.solution(residual.length, amounts);
  };
}

export const interfaceCg: Solver = {
  ...PARTITIONED,
  schemes: ['mixed', 'taylor-hood', 'mini'],
  lacksLaws: ['asymmetric'],
  options: ['tolerance', 'maxIterations', 'subdomains'],
  linearSolver: iterating(correction),
};
