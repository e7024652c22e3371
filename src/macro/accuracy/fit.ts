// Fits the mesh to a case's data. The lines of a grid of K, and the straight steps and thin layers of a formula, become
// lines of the mesh. Along a curved step the mesh is refined, and then cut. What is left over is measured.
import { evaluator } from '../../base/expression/expression.js';
import { hull, type Interval } from '../../base/expression/interval.js';
import { layersAlong, stepsAlong, transitionsOf, type Transition } from '../../base/expression/transitions.js';
import { identity } from '../../linalg/small-matrix.js';
import { dot, largest, total } from '../../linalg/vector.js';
import type { Facet } from '../../mesh/mesh.js';
import { placeTolerance } from '../../model/domain.js';
import { contrastsAcross } from '../../model/gridded.js';
import { takesFeature } from '../features.js';
import { bedNumber, chordOf, type CoupledMesh } from '../meshes/coupled-mesh.js';
import { glued } from '../meshes/non-matching.js';
import { cutAlongCurve, cutAlongLines, edgesOf, bisected } from '../meshes/refine.js';
import type { Method } from '../method.js';
import { brinkmanLayer } from '../physics/mesh-warnings.js';
import type { Problem } from '../problem.js';
import { SCHEMES } from '../schemes/schemes.js';
import { bedSupport, cornersOf, dataOf, spanOf, type CaseData, type Support } from './case-data.js';
import { unresolvedFormula, unresolvedGrid, type Sight, type Unresolved } from './unresolved.js';

export interface FittedProblem {
  problem: Problem;
  unresolved: Unresolved[];
}

/** The parallel lines x·direction = offset, which a transition or a grid of K asks for. */
interface Lines {
  owner: Transition | CaseData['grids'][number];
  support: Support;
  direction: number[];
  offsets: number[];
  /** The largest ratio of K across them. Where not all lines can be followed, the strongest are. */
  contrast: number;
}

/** The relative error that is aimed at where a case names none. */
export const DEFAULT_TOLERANCE = 1e-3;

/** The contrasts from which lines are followed, tried in turn until the mesh is small enough. */
const LEAST_CONTRASTS = [1, 2, 10, 100, 1e4, Infinity];
/** Lines may make a mesh this many times as large. Those of a contrast of 2 or more may also make it this large, by dimension. */
const GROWTH = 4;
const MOST_RECTANGLES: Record<number, number> = { 2: 20_000, 3: 1000 };
/** Refinement along curves may add this many triangles, in this many rounds. */
const CURVES = { triangles: 3000, rounds: 20 };
/** It ends when what is missed falls below this fraction of the tolerance. */
const PART_OF_TOLERANCE = 1 / 3;

/** The range of a support along a direction, and the longest step of the mesh along it. */
function extentOf(
  problem: Problem,
  resolution: number,
  support: Support,
  direction: number[],
): { range: Interval; step: number } {
  const { coarseMesh } = problem;
  const spans = support(coarseMesh).map((patch) => spanOf(cornersOf(coarseMesh.mesh, patch), direction));
  const range = spans.reduce((whole, span) => hull([...whole, ...span]), spans.at(0) ?? [0, 0]);
  const axes = problem.gridAt(resolution)?.axes;
  const step = axes
    ? total(axes.map(({ widths }, axis) => Math.abs(direction[axis]) * largest(widths)))
    : largest(spans.map(([low, high]) => high - low));
  return { range, step };
}

const narrowestGap = (offsets: readonly number[]): number =>
  offsets.reduce((least, offset, k) => (k > 0 ? Math.min(least, offset - offsets[k - 1]) : least), Infinity);

/** Undefined for a curved transition, and for one whose lines are too many or too close for any mesh. */
function linesOfTransition(
  problem: Problem,
  resolution: number,
  owner: Transition,
  support: Support,
): Lines | undefined {
  const { direction } = owner;
  if (!direction) return undefined;
  const tolerance = placeTolerance(problem.flowCase.domain);
  const { range, step } = extentOf(problem, resolution, support, direction);
  const inner: Interval = [range[0] + tolerance, range[1] - tolerance];
  if (inner[0] >= inner[1]) return { owner, support, direction, offsets: [], contrast: 1 };
  const offsets =
    'operand' in owner ? stepsAlong(owner.operand, direction, inner) : layersAlong(owner, direction, range, step / 2);
  if (!offsets || narrowestGap(offsets) < 2 * tolerance) return undefined;
  return { owner, support, direction, offsets, contrast: 'operand' in owner ? Infinity : 1e4 };
}

/** One set for each axis and each class of contrast. A line across which K does not change needs none. */
function linesOfGrid(owner: CaseData['grids'][number]): Lines[] {
  return identity(2).flatMap((direction, axis) => {
    const contrasts = contrastsAcross(owner, axis);
    return LEAST_CONTRASTS.slice(0, -1).flatMap((contrast, k) => {
      const isInClass = (own: number): boolean => own > contrast && own <= LEAST_CONTRASTS[k + 1];
      const offsets = owner.lines[axis].filter((_, line) => isInClass(contrasts[line]));
      return offsets.length > 0
        ? [{ owner, support: owner.support, direction: [...direction], offsets, contrast }]
        : [];
    });
  });
}

/** The depths at which lines follow the layer under a Brinkman interface, in units of its thickness. */
const LAYER_DEPTHS = [2, 8];
/** An interface with more flat faces than this is taken to be curved. */
const MOST_FACES = 8;

function linesOfBrinkmanLayers(problem: Problem, resolution: number): Lines[] {
  const { mesh, interface: pairs } = problem.coarseMesh;
  const faces = new Map<string, Lines>();
  for (const [facet] of pairs) {
    const thickness = brinkmanLayer(problem, mesh, facet) ?? 0;
    const { middle, normal } = chordOf(mesh, facet);
    const face = String([...normal, dot(normal, middle) / problem.size].map((entry) => Math.round(1e6 * entry)));
    if (thickness < 1e-7 * problem.size || faces.has(face)) continue;
    if (faces.size === MOST_FACES) return [];
    const sign = Math.sign(total(normal)) || 1;
    const [direction, support] = [normal.map((entry) => sign * entry), bedSupport(bedNumber(mesh, facet))];
    const { range, step } = extentOf(problem, resolution, support, direction);
    const depths = LAYER_DEPTHS.map((depth) => depth * thickness).filter(
      (depth) => depth < Math.min(step, range[1] - range[0]) / 2,
    );
    const offsets = depths.map((depth) => dot(direction, middle) - sign * depth).sort((a, b) => a - b);
    faces.set(face, { owner: { operand: 0, direction }, support, direction, offsets, contrast: Infinity });
  }
  return [...faces.values()];
}

/** The axis along which the lines are spaced; −1 if they are slanted. */
const axisOf = ({ direction }: Lines): number => direction.findIndex((entry) => entry > 1 - 1e-15);

/** The strongest lines that the mesh can afford. */
function affordable(problem: Problem, resolution: number, all: Lines[]): Lines[] {
  const { dimension } = problem.flowCase;
  const grid = problem.gridAt(resolution);
  // A triangle that a line crosses becomes three, so a cut costs twice what a line of a grid does.
  const plain =
    grid?.axes.map(({ widths }) => widths.length) ??
    [0, 1].map(() => Math.sqrt(problem.coarseMesh.mesh.cells.length / 2));
  const sizeWith = (lines: Lines[]): number =>
    plain.reduce((size, count, axis) => {
      const added = lines.map(
        (own) => Math.abs(own.direction[axis]) * own.offsets.length * (grid && axisOf(own) >= 0 ? 1 : 2),
      );
      return size * (count + total(added));
    }, 1);
  for (const least of LEAST_CONTRASTS) {
    const lines = all.filter(({ contrast, offsets }) => contrast >= least || offsets.length === 0);
    if (sizeWith(lines) <= Math.max(GROWTH * sizeWith([]), least > 1 ? MOST_RECTANGLES[dimension] : 0)) return lines;
  }
  return all.filter(({ offsets }) => offsets.length === 0);
}

/** The multiscale scheme keeps its coarse grid. It sees what is no thinner than a step: of its fine grid, if that is in K. */
function seenByFineGrid(
  problem: Problem,
  { resolution, subdivisions = 1 }: Method,
  all: Lines[],
  inK: readonly Transition[],
): Lines[] {
  return all.filter(({ owner, support, direction, offsets }) => {
    const { step } = extentOf(problem, resolution, support, direction);
    const places = 'lines' in owner ? owner.lines[direction.indexOf(1)] : offsets;
    return narrowestGap(places) > (0.99 * step) / ('lines' in owner || inK.includes(owner) ? subdivisions : 1);
  });
}

function edgesIn(support: Support): (coupled: CoupledMesh) => Facet[] {
  return (coupled) =>
    support(coupled).flatMap(({ cell, index }) => (index === undefined ? edgesOf(cell) : { cell, index }));
}

/** The cells with the largest parts of what is missed, which together hold most of it. */
function worstCells(unresolved: Unresolved[], target: number): number[] {
  return unresolved.flatMap(({ error, byCell }) => {
    const least = error / byCell.size / 4;
    return error > target ? [...byCell].filter(([, part]) => part >= least).map(([cell]) => cell) : [];
  });
}

/** The problem on a mesh that follows its data as far as the method's scheme can, and what that mesh still misses. */
export function fitToData(given: Problem, method: Method): FittedProblem {
  const { flowCase } = given;
  const { dimension } = flowCase;
  const { resolution, subdivisions, tol = DEFAULT_TOLERANCE } = method;
  const { formulas, grids } = dataOf(flowCase);
  const transitions = formulas.map(({ expression, isPositive }) => transitionsOf(expression, dimension, isPositive));
  const wanted = [
    ...formulas.flatMap(({ support }, k) =>
      transitions[k].flatMap((one) => linesOfTransition(given, resolution, one, support) ?? []),
    ),
    ...grids.flatMap(linesOfGrid),
    ...(method.tol ? linesOfBrinkmanLayers(given, resolution) : []),
  ];

  // Which lines are followed, and by what.
  const isMultiscale = subdivisions !== undefined;
  const inK = transitions.filter((_, k) => formulas[k].isPositive).flat();
  const isCut = dimension === 2 && takesFeature(SCHEMES[method.scheme], 'mesh');
  const isInGrid = (lines: Lines): boolean => flowCase.domain.kind === 'boxes' && axisOf(lines) >= 0;
  const possible = wanted.filter((lines) => isCut || isInGrid(lines) || lines.offsets.length === 0);
  const followed = isMultiscale ? seenByFineGrid(given, method, wanted, inK) : affordable(given, resolution, possible);
  const inMesh = isMultiscale ? [] : followed.filter(({ offsets }) => offsets.length > 0);
  const gridLines = identity(dimension).map((_, axis) =>
    inMesh.filter((lines) => isInGrid(lines) && axisOf(lines) === axis).flatMap(({ offsets }) => offsets),
  );
  const problem = gridLines.flat().length > 0 ? given.withLines(gridLines) : given;

  // What remains for cuts, and for measuring.
  const isFollowed = (owner: Lines['owner']): boolean =>
    wanted.every((lines) => lines.owner !== owner || followed.includes(lines));
  const cutLines = inMesh.filter((lines) => !isInGrid(lines));
  const openGrids = grids.filter((grid) => !isFollowed(grid));
  const open = formulas
    .map((formula, k) => ({
      formula,
      own: transitions[k].filter((one) => !followed.some(({ owner }) => owner === one)),
    }))
    .filter(({ own }) => own.length > 0);
  if (cutLines.length + openGrids.length + open.length === 0) return { problem, unresolved: [] };

  function cutOf(whole: CoupledMesh): CoupledMesh {
    let cut = whole;
    for (const { support, direction, offsets } of cutLines)
      cut = cutAlongLines(cut, edgesIn(support), [direction[0], direction[1]], offsets);
    for (const { formula, own } of isCut ? open : []) {
      for (const one of own)
        if ('operand' in one && !one.direction)
          cut = cutAlongCurve(cut, edgesIn(formula.support)(cut), evaluator(one.operand));
    }
    return cut;
  }
  const sight: Sight = { isCut, subdivisions: 1, endTime: flowCase.time?.end ?? 0 };
  const first = problem.meshAt(resolution);
  for (let [whole, round] = [first, 0]; ; round++) {
    const cut = cutOf(whole);
    const unresolved = open.map(({ formula, own }) =>
      unresolvedFormula(
        formula,
        own,
        [whole, cut],
        formula.isPositive ? { ...sight, subdivisions: subdivisions ?? 1 } : sight,
      ),
    );
    const marked = isCut && round < CURVES.rounds ? worstCells(unresolved, PART_OF_TOLERANCE * tol) : [];
    const added = whole.mesh.cells.length - first.mesh.cells.length;
    if (marked.length > 0 && added + 3 * marked.length <= CURVES.triangles) {
      whole = bisected(whole, marked.flatMap(edgesOf));
      continue;
    }
    unresolved.push(...openGrids.map((grid) => unresolvedGrid(grid, cut)));
    return { problem: cut === first ? problem : problem.onMesh(glued(flowCase, cut)), unresolved };
  }
}

/** A smaller error from what the mesh misses draws no warning. */
const NOTABLE_ERROR = 3e-3;

export function unresolvedWarnings(unresolved: readonly Unresolved[], { subdivisions }: Method): string[] {
  const hint = subdivisions
    ? 'Raise method.subdivisions'
    : 'Take a finer mesh, a mesh file that follows it, or for a fine grid of K the scheme msfem';
  const notable = unresolved.filter(({ error }) => error > NOTABLE_ERROR).sort((a, b) => a.error - b.error);
  return [...new Map(notable.map(({ key, error }) => [key, error]))].map(([key, error]) => {
    const size = error < 1 ? `${Number((100 * error).toPrecision(2))}% of` : `${Number(error.toPrecision(2))} times`;
    return `${key} has steps or thin layers that the mesh does not resolve, so each error is widened by ${size} its value. ${hint}.`;
  });
}
