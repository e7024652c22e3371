// A lower bound on the effective K, by Thomson's principle: for any flux q that conserves mass, and any gradient g,
//     g·K g ≥ 2 g·⟨q⟩ − ⟨q·k⁻¹q⟩.
// The flux is that of two-point finite volumes, taken as a Raviart–Thomas field and integrated exactly.
import { stridesOf } from '../../geometry/pore-image.js';
import { driveAlong, noIndicators, relativeIndicators, type Bound, type FlowProblem } from './bound.js';
import { cellCount, forEachCell, gridVolume, shapeOfGrid, startsOf } from './grid.js';
import { DrivenNetwork, END_FACES, Links } from './network.js';

/** Cell c is the node c + 1, and its high face along an axis is the link 3c + axis. */
interface CellNetwork {
  links: Links;
  /** The link through each low face, at 3c + axis; −1 if it is closed. */
  lowLinks: Int32Array;
}

function cellNetwork({ grid, axes, isPeriodic }: FlowProblem): CellNetwork {
  const [shape, cells] = [shapeOfGrid(grid), cellCount(grid)];
  const strides = stridesOf(shape);
  const [links, lowLinks] = [new Links(3 * cells), new Int32Array(3 * cells).fill(-1)];
  forEachCell(grid, (cell, place, volume) => {
    for (let axis = 0; axis < 3; axis++) {
      const K = grid.permeability[axis];
      if (K[cell] === 0) continue;
      const widths = grid.widths[axis];
      const index = place[axis];
      const area = volume / widths[index];
      const halfResistance = widths[index] / (2 * K[cell] * area);
      const isLast = index === shape[axis] - 1;
      const hasEndFaces = !isPeriodic && axis === axes[0];
      if (hasEndFaces && index === 0) {
        lowLinks[3 * cell + axis] = links.append();
        links.add(lowLinks[3 * cell + axis], END_FACES, cell + 1, 1 / halfResistance, 0);
      }
      if (hasEndFaces && isLast) links.add(3 * cell + axis, cell + 1, END_FACES, 1 / halfResistance, axis + 1);
      if (isLast && !isPeriodic) continue;
      const nextIndex = isLast ? 0 : index + 1;
      const next = cell + (nextIndex - index) * strides[axis];
      const resistance = halfResistance + widths[nextIndex] / (2 * K[next] * area);
      links.add(3 * cell + axis, cell + 1, next + 1, 1 / resistance, isLast ? axis + 1 : 0);
      lowLinks[3 * next + axis] = 3 * cell + axis;
    }
  });
  return { links, lowLinks };
}

/** ∫ q·k⁻¹q′ for two sets of flows. The part that comes from their change across a cell is added to the indicators. */
function dissipationOf(
  { grid }: FlowProblem,
  { lowLinks }: CellNetwork,
  [first, second]: Float64Array[],
  indicators?: Float64Array[],
): number {
  let sum = 0;
  forEachCell(grid, (cell, place, volume) => {
    for (let axis = 0; axis < 3; axis++) {
      const K = grid.permeability[axis][cell];
      if (K === 0) continue;
      const resistance = grid.widths[axis][place[axis]] ** 2 / (K * volume);
      const high = 3 * cell + axis;
      const low = lowLinks[high];
      const firstIn = low < 0 ? 0 : first[low];
      const secondIn = low < 0 ? 0 : second[low];
      const varying = (resistance * (first[high] - firstIn) * (second[high] - secondIn)) / 12;
      sum += (resistance * (first[high] + firstIn) * (second[high] + secondIn)) / 4 + varying;
      if (indicators) indicators[axis][place[axis]] += varying;
    }
  });
  return sum;
}

/** ∫ q along an axis: the flow that leaves the grid, times its length. */
function fluxIntegral({ grid }: FlowProblem, { count, exits }: Links, flows: Float64Array, axis: number): number {
  let outflow = 0;
  for (let link = 0; link < count; link++) if (exits[link] === axis + 1) outflow += flows[link];
  return outflow * driveAlong(grid, axis).jump;
}

/** `tolerance` is the relative error that the solver may leave. The bound holds whatever it leaves. */
export function lowerBound(problem: FlowProblem, tolerance: number): Bound {
  const { grid, axes } = problem;
  const cells = cellNetwork(problem);
  const network = new DrivenNetwork(cells.links, cellCount(grid) + 1);
  const flows = axes.map((axis) => {
    const [drive, starts] = [driveAlong(grid, axis), startsOf(grid.widths[axis])];
    const pressures = new Float64Array(cellCount(grid) + 1);
    forEachCell(grid, (cell, place) => (pressures[cell + 1] = -(starts[place[axis]] + starts[place[axis] + 1]) / 2));
    network.solve(pressures, drive, tolerance, true);
    return network.conservedFlows(pressures, drive);
  });

  const indicators = axes.map(() => noIndicators(grid));
  const dissipation = flows.map((first, i) =>
    flows.map((second, j) => dissipationOf(problem, cells, [first, second], i === j ? indicators[i] : undefined)),
  );
  const flux = flows.map((own) => axes.map((axis) => fluxIntegral(problem, cells.links, own, axis)));
  // Each flux is scaled so as to give the greatest bound along its own axis.
  const scales = axes.map((_, i) => flux[i][i] / dissipation[i][i] || 0);
  const entry = (i: number, j: number): number =>
    scales[i] * flux[i][j] + scales[j] * flux[j][i] - scales[i] * scales[j] * dissipation[i][j];
  return {
    tensor: axes.map((_, i) => axes.map((_axis, j) => entry(i, j) / gridVolume(grid))),
    indicators: relativeIndicators(
      indicators,
      dissipation.map((row, i) => row[i]),
    ),
    steps: network.steps,
  };
}
