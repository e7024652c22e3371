// Whether a solve can fit in memory, foreseen from the size of its mesh. The workspace's constants lie a little below
// what the leanest scheme was measured to take, so that no case is refused that could be solved.
import { bytesText } from '../io/text/digits.js';
import { usableMemory } from '../base/machine.js';
import { hasForchheimer, isBrinkman, type Region } from '../model/case.js';
import { ARENA_BYTES } from '../kernels/arena.js';
import { total } from '../linalg/vector.js';
import { caseError } from './case-error.js';
import { GIVEN_MESH_HEAP, heapExcess, rounded, SIMPLICES } from './heap.js';
import { REGIONS, type CoupledMesh } from './meshes/coupled-mesh.js';
import { GRID_CELLS, MAX_GRID_CELLS } from './meshes/grid.js';
import { isOneWay } from './openings.js';
import type { Problem } from './problem.js';
import type { Footprint } from './schemes/parts/footprint.js';
import { SCHEMES, type SchemeName } from './schemes/schemes.js';
import { SOLVERS, type SolverName } from './solvers/solvers.js';
import { heapLimit } from '../base/heap.js';

/** Bytes for an unknown: in the matrix and the vectors; and in those with the smallest fronts of the factors. */
const UNFACTORED_BYTES = 40;
const FACTORED_BYTES = 400;
/** These factor no region as a whole. */
const PIECEWISE_SOLVERS: readonly SolverName[] = ['interface-cg', 'minres'];
/** By dimension, the most points of a grid whose matrix is factored, counting those within elements. */
const MAX_FACTORED_POINTS: Record<number, number> = { 2: 2.5e6, 3: 2.5e5 };

/** Multigrid's bytes for an unknown: in its vectors, and for each entry of its row. One array holds at most so many entries. */
const MULTIGRID = { vectorBytes: 600, entryBytes: 12, entries: 2 ** 31 };

/** A solve may take this many times the least that it needs. The resolution that is advised allows for that. */
const MARGIN = 2.5;
const MULTIGRID_MARGIN = 1.4;
/** The direct solver is chosen only if it has this much room. */
const DIRECT_MARGIN = 1.8;
const ROUND_RESOLUTIONS = [
  1,
  2,
  3,
  4,
  5,
  6,
  8,
  ...[1, 10, 100].flatMap((unit) => [10, 12, 16, 20, 25, 30, 40, 50, 60, 80].map((count) => count * unit)),
];

/** The part of a method that sets the size of a solve. */
export interface Sizing {
  scheme: SchemeName;
  solver: SolverName;
  /** Set if the solver is to be chosen for this size. */
  choosesSolver?: boolean;
  degree: number;
  resolution: number;
}

/** A region's rectangles, and the steps across it along each axis, the fewest first. */
interface RegionSize {
  count: number;
  steps: number[];
}

interface Needs {
  rectangles: number;
  unknowns: number;
  /** Bytes: the least in the workspace, and about so many of JavaScript's heap. */
  workspace: number;
  heap: number;
  /** The bytes of multigrid, which lie outside the workspace, and the entries of its matrix. */
  outside: number;
  entries: number;
}

/** A mesh that is graded can be cut through far fewer edges than an even one. */
function sizeOnMesh({ mesh, cells, pieces, walls, interface: pairs }: CoupledMesh, region: Region): RegionSize {
  const simplices = cells[region].length;
  const boundaryFacets = walls[region].length + pairs.length + total(pieces.map((piece) => piece[region].length));
  const [count, thickness] = [simplices / SIMPLICES[mesh.dimension].perBox, simplices / (boundaryFacets || 1)];
  if (mesh.dimension === 3) return { count, steps: [thickness, thickness] };
  return { count, steps: [Math.min(thickness, Math.sqrt(simplices) / 8)] };
}

/** A rectangle's part of the larger fronts, in bytes, under nested dissection (George, 1973). */
function fillOf({ shared }: Footprint, [fewest, next]: number[], dimension: number): number {
  if (fewest === 0) return 0;
  if (dimension === 3) return 115 * shared ** 2 * fewest * (1 + Math.log2(next / fewest) / 4);
  return 48 * shared ** 2 * Math.max(0, Math.log2((fewest * shared) / 16));
}

/** About how many nodes of continuous elements share a cell with one. */
function linkedNodes(degree: number, dimension: number): number {
  return dimension === 3 ? 3 * (degree + 1) ** 2 : 6 * degree;
}

export function needsOf(problem: Problem, { scheme, solver, degree, resolution }: Sizing): Needs {
  const { flowCase, coarseMesh } = problem;
  const grid = problem.gridAt(resolution);
  const footprints = SCHEMES[scheme].footprints(degree, problem);
  const needs = { rectangles: 0, unknowns: 0, workspace: 0, heap: 0, outside: 0, entries: 0 };
  for (const region of REGIONS) {
    const { count, steps } = grid
      ? { count: grid.countIn(region), steps: grid.narrowestSteps(region).sort((a, b) => a - b) }
      : sizeOnMesh(coarseMesh, region);
    const { unknowns, heap } = footprints[region];
    const continua = region === 'bed' && flowCase.beds.every(({ matrix }) => matrix) ? 2 : 1;
    const bytes =
      PIECEWISE_SOLVERS.includes(solver) || solver === 'multigrid'
        ? UNFACTORED_BYTES * unknowns
        : FACTORED_BYTES * unknowns + fillOf(footprints[region], steps, flowCase.dimension);
    needs.rectangles += count;
    needs.unknowns += count * continua * unknowns;
    needs.workspace += count * continua * bytes;
    needs.heap += count * (grid ? heap : heap + GIVEN_MESH_HEAP);
    if (solver !== 'multigrid') continue;
    const components = region === 'fluid' || flowCase.beds.every(isBrinkman) ? flowCase.dimension + 1 / 2 : 2;
    const entries = components * linkedNodes(degree, flowCase.dimension);
    needs.entries += count * continua * unknowns * entries;
    needs.outside += count * continua * unknowns * (MULTIGRID.vectorBytes + MULTIGRID.entryBytes * entries);
  }
  return needs;
}

/** The limit that a solve would pass, if its needs were so many times those foreseen. */
export function limitPassed(problem: Problem, given: Sizing, margin = 1): string | undefined {
  const { dimension } = problem.flowCase;
  const method = withSolver(problem, given);
  const { workspace, heap, outside, entries } = needsOf(problem, method);
  if (margin * workspace > ARENA_BYTES)
    return `need at least ${bytesText(workspace)}, and a solve can use ${bytesText(ARENA_BYTES)}`;
  // Multigrid's needs are foreseen closely.
  const isMultigrid = method.solver === 'multigrid';
  const room = isMultigrid ? Math.min(margin, MULTIGRID_MARGIN) : margin;
  const memory = workspace + heap + outside;
  if (room * memory > usableMemory())
    return `need at least ${bytesText(memory)}, and this machine allows ${bytesText(usableMemory())}`;
  if (room * heap > heapLimit()) return heapExcess(heap);
  if (entries > MULTIGRID.entries)
    return `give a matrix of ${rounded(entries)} entries, and the limit is ${rounded(MULTIGRID.entries)}`;
  const cells = problem.gridAt(method.resolution)?.size ?? 0;
  if (isMultigrid && cells > MAX_GRID_CELLS[dimension])
    return `lie on a grid of ${rounded(cells)} ${GRID_CELLS[dimension]}, and the limit is ${rounded(MAX_GRID_CELLS[dimension])}`;
  const points = cells * Math.max(1, method.degree) ** dimension;
  if (!isMultigrid && points > MAX_FACTORED_POINTS[dimension])
    return `lie on a grid of ${rounded(points)} points, and the limit is ${rounded(MAX_FACTORED_POINTS[dimension])}`;
  return undefined;
}

/** Whether the direct solver is not foreseen to run out of memory. */
export function directFits(problem: Problem, method: Sizing, margin = 1): boolean {
  return !limitPassed(problem, { ...method, solver: 'direct', choosesSolver: false }, margin);
}

/**
 * In 3D, multigrid is faster than the direct solver from so many bytes of factors for an unknown on, and up to this degree.
 * A cube has them at 20,000 unknowns. In 2D the direct solver is kept while it fits. See `npm run bench -- crossover`.
 */
const CROSSOVER = { bytes: 4500, degree: 3 };

function suitsMultigrid(problem: Problem, method: Sizing): boolean {
  const { dimension, time, fluid } = problem.flowCase;
  const { multigrid } = SOLVERS;
  if (!multigrid.schemes?.includes(method.scheme) || fluid.rheology || isOneWay(problem)) return false;
  if (!directFits(problem, method, DIRECT_MARGIN)) return true;
  // One factorisation serves all time steps of a linear flow.
  if (time && !fluid.inertia && !hasForchheimer(problem)) return false;
  const { workspace, unknowns } = needsOf(problem, { ...method, solver: 'direct' });
  return dimension === 3 && method.degree <= CROSSOVER.degree && workspace > CROSSOVER.bytes * unknowns;
}

/** The method with the solver that suits its size, unless it has one by name. */
export function withSolver<Given extends Sizing>(problem: Problem, method: Given): Given {
  if (!method.choosesSolver) return method;
  return { ...method, solver: suitsMultigrid(problem, method) ? 'multigrid' : 'direct' };
}

/** Undefined if not even the coarsest grid fits. */
function advisedResolution(problem: Problem, method: Sizing): number | undefined {
  return ROUND_RESOLUTIONS.findLast(
    (resolution) => resolution < method.resolution && !limitPassed(problem, { ...method, resolution }, MARGIN),
  );
}

/** For a solve that does not fit. Without an `excess` that was foreseen, the workspace ran out on the way. */
export function sizeError(
  problem: Problem,
  method: Sizing,
  excess = `need more than the ${bytesText(ARENA_BYTES)} that a solve can use`,
): Error {
  const { flowCase } = problem;
  const { scheme, degree } = method;
  const { rectangles, unknowns } = needsOf(problem, method);
  const simplices = SIMPLICES[flowCase.dimension];
  const isMesh = flowCase.domain.kind === 'mesh';
  const cells = isMesh
    ? `${rounded(simplices.perBox * rectangles)} ${simplices.name}`
    : `${rounded(rectangles)} ${GRID_CELLS[flowCase.dimension]}`;
  const taker = degree ? `${scheme} of degree ${degree}` : scheme;
  const cause = `${cells} do not fit in memory. With ${taker}, their ${rounded(unknowns)} unknowns ${excess}`;
  const byDegree = degree > (SCHEMES[scheme].degrees?.[0] ?? Infinity) ? ', or lower method.degree' : '';
  if (isMesh) return caseError(flowCase, 'domain.mesh', `${cause}. Take a coarser mesh${byDegree}`);
  const advised = advisedResolution(problem, method);
  if (advised) return caseError(flowCase, 'method.resolution', `${cause}. Lower it to about ${advised}${byDegree}`);
  return caseError(flowCase, 'domain', `${cause}. Take fewer boxes and boundary ranges${byDegree}`);
}
