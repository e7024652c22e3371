// Whether a solve can fit in memory, foreseen from the size of its mesh. The workspace's constants lie a little below
// what the leanest scheme was measured to take, so that no case is refused that could be solved.
import { bytesText } from '../io/text/digits.js';
import type { Region } from '../model/case.js';
import { ARENA_BYTES } from '../kernels/arena.js';
import { total } from '../linalg/vector.js';
import { caseError } from './case-error.js';
import { GIVEN_MESH_HEAP, heapExcess, rounded } from './heap.js';
import { REGIONS, type CoupledMesh } from './meshes/coupled-mesh.js';
import { GRID_CELLS, MAX_POINTS } from './meshes/grid.js';
import type { Problem } from './problem.js';
import type { Footprint } from './schemes/parts/footprint.js';
import { SCHEMES, type SchemeName } from './schemes/schemes.js';
import type { SolverName } from './solvers/solvers.js';
import { heapLimit } from '../base/heap.js';

/** Bytes for an unknown: in the matrix and the vectors; and in those with the smallest fronts of the factors. */
const UNFACTORED_BYTES = 40;
const FACTORED_BYTES = 400;
/** These factor no region as a whole. */
const PIECEWISE_SOLVERS: readonly SolverName[] = ['interface-cg', 'minres'];

/** A solve may take this many times the least that it needs. The resolution that is advised allows for that. */
const MARGIN = 2.5;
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
interface Sizing {
  scheme: SchemeName;
  solver: SolverName;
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
}

/** A mesh that is graded can be cut through far fewer edges than an even one. */
function sizeOnMesh({ cells, pieces, walls, interface: pairs }: CoupledMesh, region: Region): RegionSize {
  const triangles = cells[region].length;
  const boundaryFacets = walls[region].length + pairs.length + total(pieces.map((piece) => piece[region].length));
  return { count: triangles / 2, steps: [Math.min(triangles / (boundaryFacets || 1), Math.sqrt(triangles) / 8)] };
}

/** A rectangle's part of the larger fronts, in bytes, under nested dissection (George, 1973). */
function fillOf({ shared }: Footprint, [fewest, next]: number[], dimension: number): number {
  if (fewest === 0) return 0;
  if (dimension === 3) return 115 * shared ** 2 * fewest * (1 + Math.log2(next / fewest) / 4);
  return 48 * shared ** 2 * Math.max(0, Math.log2((fewest * shared) / 16));
}

export function needsOf(problem: Problem, { scheme, solver, degree, resolution }: Sizing): Needs {
  const { flowCase, coarseMesh } = problem;
  const grid = problem.gridAt(resolution);
  const footprints = SCHEMES[scheme].footprints(degree, problem);
  const needs = { rectangles: 0, unknowns: 0, workspace: 0, heap: 0 };
  for (const region of REGIONS) {
    const { count, steps } = grid
      ? { count: grid.countIn(region), steps: grid.narrowestSteps(region).sort((a, b) => a - b) }
      : sizeOnMesh(coarseMesh, region);
    const { unknowns, heap } = footprints[region];
    const continua = region === 'bed' && flowCase.beds.every(({ matrix }) => matrix) ? 2 : 1;
    const bytes = PIECEWISE_SOLVERS.includes(solver)
      ? UNFACTORED_BYTES * unknowns
      : FACTORED_BYTES * unknowns + fillOf(footprints[region], steps, flowCase.dimension);
    needs.rectangles += count;
    needs.unknowns += count * continua * unknowns;
    needs.workspace += count * continua * bytes;
    needs.heap += count * (grid ? heap : heap + GIVEN_MESH_HEAP);
  }
  return needs;
}

/** The limit that a solve would pass, if its needs were so many times those foreseen. */
export function excessOf(problem: Problem, method: Sizing, margin = 1): string | undefined {
  const { dimension } = problem.flowCase;
  const { workspace, heap } = needsOf(problem, method);
  if (margin * workspace > ARENA_BYTES)
    return `need at least ${bytesText(workspace)}, and a solve can use ${bytesText(ARENA_BYTES)}`;
  if (margin * heap > heapLimit()) return heapExcess(heap);
  const points = (problem.gridAt(method.resolution)?.size ?? 0) * Math.max(1, method.degree) ** dimension;
  if (points > MAX_POINTS[dimension])
    return `lie on a grid of ${rounded(points)} points, and the limit is ${rounded(MAX_POINTS[dimension])}`;
  return undefined;
}

/** Undefined if not even the coarsest grid fits. */
function advisedResolution(problem: Problem, method: Sizing): number | undefined {
  return ROUND_RESOLUTIONS.findLast(
    (resolution) => resolution < method.resolution && !excessOf(problem, { ...method, resolution }, MARGIN),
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
  const isMesh = flowCase.domain.kind === 'mesh';
  const cells = isMesh
    ? `${rounded(2 * rectangles)} triangles`
    : `${rounded(rectangles)} ${GRID_CELLS[flowCase.dimension]}`;
  const taker = degree ? `${scheme} of degree ${degree}` : scheme;
  const cause = `${cells} do not fit in memory. With ${taker}, their ${rounded(unknowns)} unknowns ${excess}`;
  const byDegree = degree > (SCHEMES[scheme].degrees?.[0] ?? Infinity) ? ', or lower method.degree' : '';
  if (isMesh) return caseError(flowCase, 'domain.mesh', `${cause}. Take a coarser mesh${byDegree}`);
  const advised = advisedResolution(problem, method);
  if (advised) return caseError(flowCase, 'method.resolution', `${cause}. Lower it to about ${advised}${byDegree}`);
  return caseError(flowCase, 'domain', `${cause}. Take fewer boxes and boundary ranges${byDegree}`);
}
