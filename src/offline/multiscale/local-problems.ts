// The local problems ∇·K∇χ = 0, by linear elements on a patch's fine triangles. In a uniform bed, χ₁ = x and χ₂ = y.
import type { Workspace } from '../../kernels/dense.js';
import { BlockMatrix, type Block } from '../../linalg/block-matrix.js';
import { DirectSolver } from '../../linalg/direct/solver.js';
import { total } from '../../linalg/vector.js';
import { blockCounts, fineCounts, placeOf, type FineTensors, type Layout } from './layout.js';

/** The fine squares of a block and its margin. Coordinates count from the block's lower left corner. */
export class Patch {
  /** The fine lines along x and along y. */
  readonly lines: number[][] = [];
  /** The numbers of the two lines through the block's lower left corner. */
  readonly origin: number[] = [];
  readonly columns: number;
  readonly rows: number;
  readonly tensors: FineTensors;
  /** The direction of each fine square's diagonal, coded as in `Layout.diagonals`. */
  readonly diagonals: Int8Array;
  /** Whether its top is the interface. */
  readonly meetsFluid: boolean;

  constructor(layout: Layout, fine: FineTensors, block: number, margin: number) {
    const { subdivisions } = layout;
    const counts = fineCounts(layout);
    const [xs, ys] = placeOf(layout, block).map((place, axis) => {
      const first = place * subdivisions;
      const [before, after] = [first, counts[axis] - first - subdivisions].map((room) =>
        Math.min(margin, layout.periodic[axis] ? counts[axis] : room),
      );
      const squares = Array.from(
        { length: before + subdivisions + after },
        (_, k) => (first - before + k + counts[axis]) % counts[axis],
      );
      const lines = [0];
      for (const square of squares) {
        const owner = Math.floor(square / subdivisions);
        lines.push(
          lines[lines.length - 1] + (layout.lines[axis][owner + 1] - layout.lines[axis][owner]) / subdivisions,
        );
      }
      this.lines.push(lines.map((line) => line - lines[before]));
      this.origin.push(before);
      return squares;
    });

    [this.columns, this.rows] = [xs.length, ys.length];
    this.meetsFluid = layout.covered[placeOf(layout, block)[0]] && ys[ys.length - 1] === counts[1] - 1;
    this.tensors = new Float64Array(3 * xs.length * ys.length);
    this.diagonals = new Int8Array(xs.length * ys.length);
    const [blockColumns] = blockCounts(layout);
    for (let j = 0, square = 0; j < ys.length; j++) {
      const firstBlock = blockColumns * Math.floor(ys[j] / subdivisions);
      for (let i = 0; i < xs.length; i++, square++) {
        const source = 3 * (xs[i] + counts[0] * ys[j]);
        for (let k = 0; k < 3; k++) this.tensors[3 * square + k] = fine[source + k];
        this.diagonals[square] = layout.diagonals[firstBlock + Math.floor(xs[i] / subdivisions)];
      }
    }
  }

  get nodeCount(): number {
    return (this.columns + 1) * (this.rows + 1);
  }

  node(i: number, j: number): number {
    return i + (this.columns + 1) * j;
  }

  /** Whether a square lies in the patch and in the bed. */
  holds(i: number, j: number): boolean {
    return i >= 0 && j >= 0 && i < this.columns && j < this.rows && this.diagonals[i + this.columns * j] !== 0;
  }
}

/** χ₁ and χ₂ at a patch's nodes. */
export type Coordinates = Float64Array[];

/** Squares along each side of one block of the matrix. With fewer, ordering the blocks takes longer than factoring. */
const TILE = 4;

/** On right triangles, (K∇u, ∇v) is a network of conductances: along the sides of each square, and its diagonal. */
function tileAt(workspace: Workspace, patch: Patch, left: number, bottom: number): Block {
  const { lines, tensors, diagonals, columns, rows } = patch;
  const [across, up] = [Math.min(TILE, columns - left), Math.min(TILE, rows - bottom)];
  const size = (across + 1) * (up + 1);
  const unknowns = workspace.scratch(Int32Array, size);
  for (let j = 0; j <= up; j++) {
    for (let i = 0; i <= across; i++) unknowns[i + (across + 1) * j] = patch.node(left + i, bottom + j);
  }
  const values = workspace.zeros(Float64Array, size * size);
  const join = (a: number, b: number, conductance: number): void => {
    values[a + size * a] += conductance;
    values[b + size * b] += conductance;
    values[a + size * b] -= conductance;
    values[b + size * a] -= conductance;
  };
  for (let j = bottom; j < bottom + up; j++) {
    for (let i = left; i < left + across; i++) {
      const square = i + columns * j;
      const aspect = (lines[0][i + 1] - lines[0][i]) / (lines[1][j + 1] - lines[1][j]);
      const mixed = diagonals[square] * tensors[3 * square + 1];
      const alongX = (tensors[3 * square] / aspect - mixed) / 2;
      const alongY = (tensors[3 * square + 2] * aspect - mixed) / 2;
      const low = i - left + (across + 1) * (j - bottom);
      const high = low + across + 1;
      join(low, low + 1, alongX);
      join(high, high + 1, alongX);
      join(low, high, alongY);
      join(low + 1, high + 1, alongY);
      if (diagonals[square] > 0) join(low, high + 1, mixed);
      else join(low + 1, high, mixed);
    }
  }
  return { unknowns, values, position: [left, bottom] };
}

function rockMatrix(workspace: Workspace, patch: Patch): BlockMatrix {
  const tiles: Block[] = [];
  for (let bottom = 0; bottom < patch.rows; bottom += TILE) {
    for (let left = 0; left < patch.columns; left += TILE) tiles.push(tileAt(workspace, patch, left, bottom));
  }
  return new BlockMatrix(workspace, patch.nodeCount, tiles, true);
}

function plainCoordinate(patch: Patch, axis: number): Float64Array {
  const values = new Float64Array(patch.nodeCount);
  for (let j = 0; j <= patch.rows; j++) {
    for (let i = 0; i <= patch.columns; i++) values[patch.node(i, j)] = patch.lines[axis][axis === 0 ? i : j];
  }
  return values;
}

/** For a patch with no margin: χ is linear on the sides of both coarse triangles (Hou and Wu, 1997). */
export function conformingCoordinates(workspace: Workspace, patch: Patch): Coordinates {
  const last = patch.columns;
  const fixed = new Uint8Array(patch.nodeCount);
  for (let k = 0; k <= last; k++) {
    for (const end of [0, last]) fixed[patch.node(k, end)] = fixed[patch.node(end, k)] = 1;
    fixed[patch.node(k, patch.diagonals[0] > 0 ? k : last - k)] = 1;
  }
  const solver = new DirectSolver(rockMatrix(workspace, patch), fixed);
  return [0, 1].map((axis) => solver.solve(new Float64Array(patch.nodeCount), plainCoordinate(patch, axis)).values);
}

/**
 * Within a patch's width L, the fluid above evens out either the pressure on the interface or the flux through it: the
 * flux if 2 K (2π/L)² > 1. That takes a K far above any real bed's, as in dimensionless tests. Returns such a flux.
 */
function evenFlux({ meetsFluid, tensors, lines, columns }: Patch): number | undefined {
  if (!meetsFluid) return undefined;
  const across = tensors.filter((entry, k) => k % 3 === 2 && entry > 0);
  const harmonicMean = across.length / total(across.map((entry) => 1 / entry));
  return 2 * harmonicMean * ((2 * Math.PI) / (lines[0][columns] - lines[0][0])) ** 2 > 1 ? harmonicMean : undefined;
}

/**
 * A permeameter along each axis: χ is given on the two ends, and the sides pass only the flux K₁₂ that a unit gradient
 * drives across. Unlike linear values all round, this leaves no boundary layer in a layered bed.
 */
export function permeameterCoordinates(workspace: Workspace, patch: Patch): Coordinates {
  const { lines, tensors, columns, rows, nodeCount } = patch;
  const matrix = rockMatrix(workspace, patch);
  const outside = new Uint8Array(nodeCount).fill(1);
  const [given, loads] = [[0, 1].map(() => new Set<number>()), [0, 1].map(() => new Float64Array(nodeCount))];
  /** The flux of each χ through a face, or undefined where it is given. */
  function addFace(nodes: number[], length: number, fluxes: (number | undefined)[]): void {
    fluxes.forEach((flux, axis) => {
      for (const node of nodes) {
        if (flux === undefined) given[axis].add(node);
        else loads[axis][node] += (flux * length) / 2;
      }
    });
  }
  const topFlux = evenFlux(patch);
  for (let j = 0; j < rows; j++) {
    for (let i = 0; i < columns; i++) {
      if (!patch.holds(i, j)) continue;
      const [low, high] = [patch.node(i, j), patch.node(i, j + 1)];
      outside[low] = outside[low + 1] = outside[high] = outside[high + 1] = 0;
      const mixed = tensors[3 * (i + columns * j) + 1];
      const [width, height] = [lines[0][i + 1] - lines[0][i], lines[1][j + 1] - lines[1][j]];
      if (!patch.holds(i - 1, j)) addFace([low, high], height, [undefined, -mixed]);
      if (!patch.holds(i + 1, j)) addFace([low + 1, high + 1], height, [undefined, mixed]);
      if (!patch.holds(i, j - 1)) addFace([low, low + 1], width, [-mixed, undefined]);
      if (patch.holds(i, j + 1)) continue;
      if (!patch.meetsFluid || j < rows - 1) addFace([high, high + 1], width, [mixed, undefined]);
      else addFace([high, high + 1], width, [topFlux === undefined ? undefined : mixed, topFlux]);
    }
  }
  return [0, 1].map((axis) => {
    const fixed = outside.slice();
    for (const node of given[axis]) fixed[node] = 1;
    return workspace.scope(
      () => new DirectSolver(matrix, fixed).solve(loads[axis], plainCoordinate(patch, axis)).values,
    );
  });
}
