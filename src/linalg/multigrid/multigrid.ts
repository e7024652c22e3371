import type { NodeVector, OwnVector } from '../../kernels/voxel.js';
import { CoarseLevel } from './coarse-level.js';
import type { MultigridLevel } from './level.js';

/**
 * Constant interpolation makes a coarse operator too stiff, so its correction is multiplied by these: in the first
 * three lanes, whose links leak at walls, and in the last. Below 2 the W-cycle stays positive definite. The finest
 * level is visited once, and has no such bound.
 */
const OVERCORRECTION = { finest: [1.7, 2.5], coarse: [1.7, 1.95], exact: [1, 1] } as const;
/** An axis is coarsened if its edges are less than this many times the shortest. */
const MOST_ELONGATION = 1.5;

/** What the choice of aggregates must heed. */
export interface Coarsening {
  /**
   * The edges of a voxel, with Infinity along an axis that has no links. Long edges are coarsened once the others catch
   * up.
   */
  spacing: number[];
  /** The lane whose weights jump by large factors, if they do. Only strong links in it then join nodes. */
  contrastLane?: 0 | 3;
}

/** Work that a cycle does on the finest level in passing, which saves reading the vectors once more. */
export interface CycleOptions {
  /** Adds a multiple of a vector to b first. */
  add?: { factor: number; vector: OwnVector };
  /** Adds this multiple of the last lane of b to that of x at the end. */
  lastLaneWeight?: number;
}

/** Doubles the edges that are short enough to be coarsened, and returns the bits of their axes. */
function coarsenEdges(edges: number[]): number {
  const shortest = Math.min(...edges);
  let axes = 0;
  edges.forEach((edge, axis) => {
    if (edge >= MOST_ELONGATION * shortest && edge < Infinity) return;
    edges[axis] *= 2;
    axes |= 1 << axis;
  });
  return axes;
}

/** About how many more coarse nodes there are for each voxel with these edges than for a cube. */
export function extraCoarseNodes(spacing: number[]): number {
  const edges = [...spacing];
  const volume = (): number => edges.reduce((product, edge, axis) => (product * edge) / spacing[axis], 1);
  let nodes = 0;
  // Walls cut blocks into pieces, which adds a quarter.
  while (coarsenEdges(edges) < 2 ** edges.length - 1) nodes += 1.25 / volume();
  return nodes;
}

/** Aggregation multigrid for the four Laplacians of a level at once: a symmetric W-cycle with Gauss–Seidel sweeps. */
export class Multigrid {
  private readonly coarse: CoarseLevel[] = [];

  constructor(
    private readonly finest: MultigridLevel,
    { spacing, contrastLane }: Coarsening,
  ) {
    const edges = [...spacing];
    let next: CoarseLevel | undefined;
    do {
      const axes = coarsenEdges(edges);
      next = new CoarseLevel(next?.level ?? finest, axes, contrastLane);
      this.coarse.push(next);
    } while (next.links > 0);
  }

  /** Takes in the present weights of the finest level. */
  update(): void {
    for (const level of this.coarse) level.assemble();
  }

  /** Sets x to an approximation of A⁻¹ b, halo included, and returns bᵀx. */
  cycle(x: NodeVector, b: OwnVector, options: CycleOptions = {}): number {
    return this.visit(0, x, b, true, options);
  }

  private visit(
    depth: number,
    x: NodeVector,
    b: OwnVector,
    fromZero: boolean,
    { add, lastLaneWeight = 0 }: CycleOptions = {},
  ): number {
    const level = depth === 0 ? this.finest : this.coarse[depth - 1].level;
    if (depth > 0 && this.coarse[depth - 1].isGathered)
      return level.run('cycleGathered', x, b, fromZero, ...OVERCORRECTION.coarse);
    level.run('descend', x, b, fromZero, add?.factor ?? 0, add?.vector ?? b);
    level.exchange(x);
    // The last level has no links, so one sweep solves it.
    if (depth === this.coarse.length) return 0;

    const next = this.coarse[depth];
    level.run('restrictEnds', x, b, fromZero);
    next.collect();
    this.visit(depth + 1, next.x, next.b, true);
    if (next.links > 0) this.visit(depth + 1, next.x, next.b, false);
    next.distribute();
    const [factor, lastFactor] = OVERCORRECTION[next.links === 0 ? 'exact' : depth === 0 ? 'finest' : 'coarse'];
    const product = level.run('ascend', x, b, factor, lastFactor, lastLaneWeight);
    level.exchange(x);
    return product;
  }
}
