import type { Constraints } from '../../../linalg/constraints.js';
import { Elimination, type Combination } from '../../../linalg/sparse/elimination.js';
import { Freedom } from '../../../linalg/sparse/freedom.js';
import type { LevelledMatrix } from '../../../linalg/sparse/loops.js';
import { sharedFloats, sharedIntegers, type SparseMatrix } from '../../../linalg/sparse/matrix.js';
import type { Threads } from '../../../linalg/sparse/threads.js';
import type { CoarseSpace } from '../../../linalg/sparse/algebraic-multigrid.js';
import { dot } from '../../../linalg/vector.js';
import type { NodalMatrix } from './compression.js';
import { linearProlongation, type NodeGroup, type Nodes } from './nodes.js';

/** A linear system in the nodal basis, with its constraints. */
export interface NodalSystem extends NodalMatrix {
  nodes: Nodes;
  threads: Threads;
  /** D, for products that must be exact. */
  levelled: LevelledMatrix;
  /** The constraints as far as each acts on one node. On a curved wall they are only close to the `ties`. */
  freedoms: Record<'velocity' | 'pressure', Freedom>;
  ties: Elimination;
}

/** A row's sum below this fraction of its magnitudes is rounding. */
const ROUNDING = 1e-14;

/**
 * A uniform pressure drives no flow. Were rounding to let it, a permeable bed within a tight one would gain more than
 * crosses its boundary.
 */
export function levelledPressures({ pressure: { vertices, ends } }: Nodes, matrix: SparseMatrix): LevelledMatrix {
  const { rows, starts, indices, values } = matrix;
  const [unit, rowSums, references] = [sharedFloats(rows), sharedFloats(rows), sharedIntegers(rows)];
  for (let node = 0; node < rows; node++) unit[node] = Number(vertices[node] >= 0 || ends[2 * node] >= 0);
  for (let row = 0; row < rows; row++) {
    let [sum, magnitude, strongest] = [0, 0, 0];
    for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
      const term = values[entry] * unit[indices[entry]];
      sum += term;
      magnitude += Math.abs(term);
      if (Math.abs(term) > strongest) [strongest, references[row]] = [Math.abs(term), indices[entry]];
    }
    rowSums[row] = Math.abs(sum) > ROUNDING * magnitude ? sum : 0;
  }
  return { matrix, unit, rowSums, references };
}

/** I − Σ n nᵀ, over an orthonormal basis of the independent normals. */
function projectorAcross(normals: number[][]): Float64Array {
  const size = normals[0].length;
  const projector = new Float64Array(size * size).map((_, k) => Number(k % (size + 1) === 0));
  for (const normal of normals) {
    const free = normal.map((_, i) => dot(projector.subarray(size * i, size * (i + 1)), normal));
    const square = dot(free, free);
    for (let k = 0; k < size * size; k++) projector[k] -= (free[Math.floor(k / size)] * free[k % size]) / square;
  }
  return projector;
}

function freedomOf({ count, components, start }: NodeGroup, isFixed: Uint8Array, ties: Elimination): Freedom {
  const freedom = new Freedom(count, components);
  const dependences = new Map(ties.dependences.map((dependence) => [dependence.dependent, dependence]));
  const axes = [...Array(components).keys()];
  for (let node = 0, first = start; node < count; node++, first += components) {
    const held = axes.filter((axis) => isFixed[first + axis] || dependences.has(first + axis));
    if (held.length === components) freedom.fix(node);
    if (held.length === 0 || held.length === components) continue;
    const normals = held.map((own) => {
      const { others = [], weights = [] } = dependences.get(first + own) ?? {};
      return axes.map((axis) => (axis === own ? 1 : (weights[others.indexOf(first + axis)] ?? 0)));
    });
    freedom.confine(node, projectorAcross(normals));
  }
  return freedom;
}

/** The constraints on a change of the nodal values. The scheme's own ties come first. */
export function nodalConstraints(nodes: Nodes, constraints: Constraints): Pick<NodalSystem, 'freedoms' | 'ties'> {
  const isFixed = new Uint8Array(nodes.size);
  constraints.fixed.forEach((flag, unknown) => (isFixed[nodes.places[unknown]] = flag));
  const ties = constraints.ties.map(
    ({ unknowns, weights }): Combination => new Map(unknowns.map((unknown, k) => [nodes.places[unknown], weights[k]])),
  );
  // The middle of an edge whose own mode is fixed still moves with an end that is free.
  nodes.forEachEdge((edge, a, b) => {
    if (!isFixed[edge] || (isFixed[a] && isFixed[b])) return;
    isFixed[edge] = 0;
    ties.push(new Map([[edge, 1]]));
  });
  const involved = new Set(ties.flatMap((tie) => [...tie.keys()]));
  const endsOf = new Map<number, number[]>();
  if (involved.size > 0) nodes.forEachEdge((edge, a, b) => involved.has(edge) && endsOf.set(edge, [a, b]));
  for (const tie of ties) {
    for (const [place, weight] of [...tie]) {
      const ends = endsOf.get(place);
      if (!ends) continue;
      tie.set(place, 4 * weight);
      for (const end of ends) if (!isFixed[end]) tie.set(end, (tie.get(end) ?? 0) - 2 * weight);
    }
  }
  const elimination = new Elimination(ties);
  const [velocity, pressure] = [nodes.velocity, nodes.pressure].map((group) => freedomOf(group, isFixed, elimination));
  return { freedoms: { velocity, pressure }, ties: elimination };
}

/** The linear functions of a group's free vertices, with the same constraints. */
export function linearSpace(group: NodeGroup, freedom: Freedom): CoarseSpace {
  const columns = new Int32Array(group.count).fill(-1);
  let count = 0;
  for (let node = 0; node < group.count; node++)
    if (group.vertices[node] >= 0 && !freedom.isFixed(node)) columns[node] = count++;
  const coarse = new Freedom(count, group.components);
  columns.forEach((column, node) => {
    const projector = column < 0 ? undefined : freedom.projectorOf(node);
    if (projector) coarse.confine(column, projector);
  });
  return { prolongation: linearProlongation(group, freedom, count, (node) => columns[node]), freedom: coarse };
}
