import type { NodeVector } from '../../kernels/voxel.js';
import { Level } from './level.js';

/** Constant interpolation makes the coarse operator too stiff. Below 2, the W-cycle stays positive definite. */
const OVERCORRECTION = 1.85;

interface CoarseLevel {
  level: Level;
  links: number;
  x: NodeVector;
  b: NodeVector;
}

/** The graph of the connected pieces of 2×2×2 blocks. */
function coarsen(fine: Level, fineLinks: number): CoarseLevel {
  const { workspace, slabs, record } = fine;
  const counts = workspace.scratch(Uint32Array, Math.ceil(fine.planes / 2));
  workspace.run('findAggregates', slabs, record, counts);
  const level = new Level(workspace, counts);
  const linkStart = level.attach('linkStart', workspace.table(Uint32Array, level.nodes + 1));

  workspace.scope(() => {
    level.attach('links', workspace.scratch(Uint32Array, fineLinks));
    const [head, next] = [level, fine].map(({ nodes }) => workspace.scratch(Uint32Array, nodes));
    const lists = workspace.scratch(Uint32Array, fineLinks);
    workspace.run('numberAggregates', slabs, record, level.record, head, next);
    workspace.run('collectLinks', slabs, record, level.record, head, next, lists);
    linkStart[1] = 0;
    for (let node = 1; node < level.nodes; node++) linkStart[node + 1] += linkStart[node];
    workspace.run('packLinks', slabs, record, level.record, lists);
  });
  // The links came first in the scope. Now that their number is known, take back just that much of it.
  const links = linkStart[level.nodes];
  workspace.scratch(Uint32Array, links);
  level.attach('weights', workspace.scratch(Float32Array, 4 * links));
  return { level, links, x: level.vector(), b: level.vector() };
}

/** Aggregation multigrid for the four Laplacians of a level at once: a symmetric W-cycle with Gauss–Seidel sweeps. */
export class Multigrid {
  private readonly coarse: CoarseLevel[] = [];

  /** Call `update` before the first cycle. */
  constructor(private readonly finest: Level) {
    let [level, links] = [finest, 6 * finest.nodes];
    while (links > 0) {
      const next = coarsen(level, links);
      this.coarse.push(next);
      ({ level, links } = next);
    }
  }

  /** Takes in the present weights of the finest level. */
  update(): void {
    let fine = this.finest;
    for (const { level } of this.coarse) {
      fine.workspace.run('sumWeights', fine.slabs, fine.record, level.record);
      fine = level;
    }
  }

  /** Improves x as a solution of A x = b. */
  cycle(x: NodeVector, b: NodeVector, depth = 0): void {
    const { workspace, record, slabs, colours } = depth === 0 ? this.finest : this.coarse[depth - 1].level;
    for (const colour of colours) workspace.run('sweep', colour, record, x, b, 0);
    // The last level has no links, so one sweep solves it.
    if (depth === this.coarse.length) return;

    const next = this.coarse[depth];
    workspace.run('restrict', slabs, record, x, b, next.level.record, next.b);
    next.level.clear(next.x);
    this.cycle(next.x, next.b, depth + 1);
    if (next.links > 0) this.cycle(next.x, next.b, depth + 1);
    workspace.run('prolong', slabs, record, x, next.links > 0 ? OVERCORRECTION : 1, next.x);
    for (const colour of colours.toReversed()) workspace.run('sweep', colour, record, x, b, 1);
  }
}
