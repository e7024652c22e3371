// An upper bound on the effective K, by Dirichlet's principle: for any continuous pressure p with the mean gradient g,
//     g·K g ≤ ⟨∇p·k∇p⟩.
// The pressure is that of finite volumes round the cells' corners, taken as trilinear and integrated exactly.
import { DisjointSets } from '../../base/disjoint-sets.js';
import { stridesOf } from '../../geometry/pore-image.js';
import { driveAlong, noIndicators, relativeIndicators, type Bound, type FlowProblem } from './bound.js';
import { AXES, cellCount, forEachCell, gridVolume, isPermeable, shapeOfGrid, startsOf } from './grid.js';
import { DrivenNetwork, END_FACES, Links } from './network.js';

/**
 * Bit a of a corner's number is set at the high end of axis a. These are the corners of the low face across each axis:
 * the first, its neighbour along the next axis, that along the axis after, and the opposite one.
 */
const LOW_CORNERS = [
  [0, 2, 4, 6],
  [0, 4, 1, 5],
  [0, 1, 2, 3],
];

interface Corners {
  /** The node at each corner of each cell, at 8 × cell + corner. */
  nodeAt: Int32Array;
  nodes: number;
}

/** Cells share a node only through faces that fluid can pass, so none leaks between cells that touch at an edge. */
function numberCorners({ grid, axes, isPeriodic }: FlowProblem): Corners {
  const [shape, corners] = [shapeOfGrid(grid), 8 * cellCount(grid)];
  const strides = stridesOf(shape);
  // Member 0 stands for the end faces, so the corners count from 1.
  const sets = new DisjointSets(corners + 1);
  forEachCell(grid, (cell, place) => {
    for (let axis = 0; axis < 3; axis++) {
      const K = grid.permeability[axis];
      if (K[cell] === 0) continue;
      const isLast = place[axis] === shape[axis] - 1;
      const hasEndFaces = !isPeriodic && axis === axes[0];
      const next = cell + strides[axis] * (isLast ? 1 - shape[axis] : 1);
      // Nothing varies along an axis that is one cell long, so it may as well be periodic.
      const isJoined = K[next] > 0 && (!isLast || isPeriodic || shape[axis] === 1);
      for (const corner of LOW_CORNERS[axis]) {
        const low = 1 + 8 * cell + corner;
        if (isJoined) sets.join(low + (1 << axis), 1 + 8 * next + corner);
        if (hasEndFaces && place[axis] === 0) sets.join(low, 0);
        if (hasEndFaces && isLast) sets.join(low + (1 << axis), 0);
      }
    }
  });
  const nodeAt = new Int32Array(corners);
  let nodes = END_FACES + 1;
  for (let corner = 0; corner < corners; corner++) {
    const first = sets.find(corner + 1) - 1;
    if (first < 0 || !isPermeable(grid, corner >> 3)) nodeAt[corner] = END_FACES;
    else nodeAt[corner] = first === corner ? nodes++ : nodeAt[first];
  }
  return { nodeAt, nodes };
}

/** Each edge of a cell conducts for a quarter of its section. Edges between the same nodes share a link. */
function edgeLinks({ grid }: FlowProblem, { nodeAt, nodes }: Corners): Links {
  const links = new Links(3 * nodes);
  forEachCell(grid, (cell, place, volume) => {
    for (let axis = 0; axis < 3; axis++) {
      const widths = grid.widths[axis];
      const conductance = (grid.permeability[axis][cell] * volume) / (4 * widths[place[axis]] ** 2);
      if (conductance === 0) continue;
      const exit = place[axis] === widths.length - 1 ? axis + 1 : 0;
      for (const corner of LOW_CORNERS[axis]) {
        const from = nodeAt[8 * cell + corner];
        const to = nodeAt[8 * cell + corner + (1 << axis)];
        if (from === to && exit === 0) continue;
        const own = 3 * from + axis;
        const isFree = links.conductances[own] === 0 || (links.to[own] === to && links.exits[own] === exit);
        links.add(isFree ? own : links.append(), from, to, conductance, exit);
      }
    }
  });
  return links;
}

/** The pressures that fall evenly along an axis. */
function linearPressures({ grid }: FlowProblem, { nodeAt, nodes }: Corners, axis: number): Float64Array {
  const [pressures, starts] = [new Float64Array(nodes), startsOf(grid.widths[axis]).with(-1, 0)];
  forEachCell(grid, (cell, place) => {
    for (let corner = 0; corner < 8; corner++)
      pressures[nodeAt[8 * cell + corner]] = -starts[place[axis] + ((corner >> axis) & 1)];
  });
  return pressures;
}

/** ∫ ∇pᵢ·k∇pⱼ for all pairs of pressures, and for each the part that comes from its gradient's change across a slice. */
function dissipationOf(
  { grid, axes }: FlowProblem,
  { nodeAt }: Corners,
  pressures: Float64Array[],
): { dissipation: number[][]; indicators: Float64Array[][] } {
  const dissipation = axes.map(() => axes.map(() => 0));
  const indicators = axes.map(() => noIndicators(grid));
  const jumps = AXES.map((axis) => driveAlong(grid, axis).jump);
  // The drop along an axis is bilinear over the section. These are its four orthonormal modes, for each pressure.
  const modes = new Float64Array(4 * axes.length);
  const drops = new Float64Array(4);
  forEachCell(grid, (cell, place, volume) => {
    for (let axis = 0; axis < 3; axis++) {
      const widths = grid.widths[axis];
      const conductance = (grid.permeability[axis][cell] * volume) / widths[place[axis]] ** 2;
      if (conductance === 0) continue;
      const next = (axis + 1) % 3;
      const after = (axis + 2) % 3;
      for (let i = 0; i < axes.length; i++) {
        const jump = axes[i] === axis && place[axis] === widths.length - 1 ? jumps[axis] : 0;
        for (let edge = 0; edge < 4; edge++) {
          const low = 8 * cell + LOW_CORNERS[axis][edge];
          drops[edge] = pressures[i][nodeAt[low]] - pressures[i][nodeAt[low + (1 << axis)]] + jump;
        }
        modes[4 * i] = (drops[0] + drops[1] + drops[2] + drops[3]) / 4;
        modes[4 * i + 1] = (drops[0] - drops[1] + drops[2] - drops[3]) / Math.sqrt(48);
        modes[4 * i + 2] = (drops[0] + drops[1] - drops[2] - drops[3]) / Math.sqrt(48);
        modes[4 * i + 3] = (drops[0] - drops[1] - drops[2] + drops[3]) / 12;
        const twist = modes[4 * i + 3] ** 2 / 2;
        indicators[i][next][place[next]] += conductance * (modes[4 * i + 1] ** 2 + twist);
        indicators[i][after][place[after]] += conductance * (modes[4 * i + 2] ** 2 + twist);
        for (let j = 0; j <= i; j++) {
          let product = 0;
          for (let mode = 0; mode < 4; mode++) product += modes[4 * i + mode] * modes[4 * j + mode];
          dissipation[i][j] += conductance * product;
        }
      }
    }
  });
  return {
    dissipation: dissipation.map((row, i) => row.map((own, j) => (j > i ? dissipation[j][i] : own))),
    indicators,
  };
}

/** `tolerance` is the relative error that the solver may leave. The bound holds whatever it leaves. */
export function upperBound(problem: FlowProblem, tolerance: number): Bound {
  const { grid, axes } = problem;
  const corners = numberCorners(problem);
  const network = new DrivenNetwork(edgeLinks(problem, corners), corners.nodes);
  const pressures = axes.map((axis) => {
    const own = linearPressures(problem, corners, axis);
    network.solve(own, driveAlong(grid, axis), tolerance);
    return own;
  });
  const { dissipation, indicators } = dissipationOf(problem, corners, pressures);
  return {
    tensor: dissipation.map((row) => row.map((entry) => entry / gridVolume(grid))),
    indicators: relativeIndicators(
      indicators,
      dissipation.map((row, i) => row[i]),
    ),
    steps: network.steps,
  };
}
