// The coefficients of a 2D cell that are computed on request, and K of one with a depth or with porous shapes.
import { InputError } from '../../base/errors.js';
import { option, OptionError } from '../../base/option-names.js';
import type { ProgressListener } from '../../base/progress.js';
import type { PlaneCell } from '../../geometry/plane/cell.js';
import { parseCell } from '../../input/cell/file.js';
import { type Obstacle, readRequests, withoutObstacles } from '../../input/cell/requests.js';
import { shapeConductivities } from '../../input/cell/phases.js';
import { pecletNumbers, reynoldsNumbers } from '../../offline/flow-numbers.js';
import type { MoreCoefficients, Requests } from '../../offline/more-coefficients.js';
import { planeMorphology } from '../../offline/morphology/plane.js';
import { drawnFlows, type PlaneFields } from '../../offline/plane/fields.js';
import { PeriodicCellSolver } from '../../offline/plane/periodic/solve.js';
import type { CellCoefficients } from '../../offline/coefficients.js';
import { withMoreCoefficients } from '../../results/cell-more.js';
import type { CellResult } from '../../results/cell.js';
import { nameOf, type CellJob } from './job.js';

const solverFor = (cell: PlaneCell, { settings, onProgress }: CellJob): PeriodicCellSolver =>
  new PeriodicCellSolver(cell, { tolerance: settings.tol, onProgress });

export function solveWithDrag(
  cell: PlaneCell,
  job: CellJob,
): { found: CellCoefficients<never>; fields(): PlaneFields } {
  const { flows, ...found } = solverFor(cell, job).permeability();
  if (!flows) throw new InputError(`${nameOf(job)}: solids: they leave no pore. Make them smaller.`);
  return { found, fields: () => ({ cell: drawnFlows(flows), size: cell.size }) };
}

/** The requests that a cell with drag cannot meet, each with the cause. */
function obstaclesIn({ depth, solids }: PlaneCell): Obstacle[] {
  const porous = 'a cell with porous shapes, since it does not give the pores within them';
  const layer = 'a cell with a depth, whose flow is known only as a mean over it. Give the layer as a 3D cell';
  const isPorous = solids.some(({ permeability }) => permeability !== undefined);
  return [
    ...(isPorous ? (['diffusion', 'peclet', 'reynolds'] as const) : []).map((key) => [key, porous]),
    ...(depth === undefined ? [] : (['axial', 'peclet', 'reynolds'] as const)).map((key) => [key, layer]),
  ] as Obstacle[];
}

/** A determinant of K below this fraction of K₁₁K₂₂ is rounding. */
const SINGULAR = 1e-9;

/** Whether a flux can run exactly along the axis. It cannot if the pores run through in one other direction only. */
function passesAlong({ percolates, permeability }: CellResult, axis: number): boolean {
  const [K11, K12, , K22] = permeability.value.flat().map(Number);
  const isOblique = K12 !== 0 && K11 * K22 - K12 ** 2 < SINGULAR * K11 * K22;
  return percolates[axis] && !isOblique;
}

function flowCoefficients(
  solver: PeriodicCellSolver,
  requests: Requests,
  result: CellResult,
): Partial<MoreCoefficients> {
  const { peclet, reynolds, meanFlow } = requests;
  const { axis, grain } = meanFlow;
  if (!peclet && !reynolds) return {};
  if (!passesAlong(result, axis)) {
    const other = passesAlong(result, 1 - axis) ? ` Give ${option('axis', 'xy'[1 - axis])}.` : '';
    const asked = (['peclet', 'reynolds'] as const).find((key) => (result.input.options[key] ?? false) !== false);
    if (asked) throw new OptionError(asked, `no flux can pass along ${'xy'[axis]}.${other || ' Leave it out.'}`);
    solver.warnings.push(`No flux can pass along ${'xy'[axis]}, so there is no dispersion and no inertia.${other}`);
    return {};
  }
  const scale = {
    permeability: result.permeability.value[axis][axis] ?? NaN,
    porosity: result.connectedPorosity,
    grain,
  };
  const dispersion = peclet && solver.dispersion(pecletNumbers(peclet, scale), meanFlow);
  const inertia = reynolds && solver.inertia(reynoldsNumbers(reynolds, scale), meanFlow);
  if (inertia && reynolds === 'default')
    inertia.points = inertia.points.filter(({ permeability }) => permeability.value !== null);
  return { dispersion, inertia };
}

/** Checks what the settings ask for. Returns a function that adds it to the cell's result. */
export function moreCoefficientsFor(
  cell: PlaneCell,
  length: number | null,
  job: CellJob,
): (result: CellResult) => CellResult {
  const settings = withoutObstacles(job.settings, obstaclesIn(cell));
  const requests = readRequests(settings, { kind: '2D shapes', dimension: 2, length });
  const phases = requests.conductivity && shapeConductivities(requests.conductivity, cell.solids);

  return (result) => {
    // The history of errors in the report is that of K alone.
    const solver = solverFor(cell, { ...job, onProgress: ({ stage, part }) => job.onProgress?.({ stage, part }) });
    const found = {
      ...flowCoefficients(solver, requests, result),
      diffusivity: requests.diffusion ? solver.diffusivity() : undefined,
      conductivity: phases && solver.conductivity(phases.pore, phases.solids),
      axialPermeability: requests.axial ? solver.axialPermeability() : undefined,
      morphology: requests.morphology ? planeMorphology(cell) : undefined,
    };
    const isSteady = found.inertia?.points.every(({ permeability }) => permeability.value !== null) ?? true;
    const status = { converged: solver.converged && isSteady, warnings: solver.warnings };
    return withMoreCoefficients(result, { ...found, ...status }, requests.meanFlow);
  };
}

/** A result with its axial permeability, if it lacks one and records the 2D shapes that it came from. */
export function withAxialPermeability(result: CellResult, name: string, onProgress?: ProgressListener): CellResult {
  if (result.axialPermeability || !result.input.cell?.solids) return result;
  const { cell } = parseCell(result.input.cell, `${name}: input.cell`);
  if (cell.depth !== undefined) return result;
  const solver = new PeriodicCellSolver(cell, { onProgress });
  const axialPermeability = solver.axialPermeability();
  const found = { axialPermeability, converged: solver.converged, warnings: solver.warnings };
  return withMoreCoefficients(result, found, { axis: 0, grain: 1 });
}
