import { pointText } from '../../model/case.js';
import type { PlaneCell } from '../../geometry/plane/cell.js';
import { readRheology } from '../../input/case/rheology.js';
import { Values } from '../../input/case/values.js';
import type { PlaneCellDescription } from '../../input/cell/file.js';
import type { CellResult, FlowPoint } from '../../results/cell.js';
import { Workspace } from '../../kernels/dense.js';
import { solveCurvePoint, type CurvePoint, type CurveTask } from '../../offline/rheology/flow-curve.js';
import type { CellJob } from './job.js';
import { threadsFor, withThreads } from '../../base/threads.js';

const TOLERANCE = 1e-3;
/** A thread's start costs about as much as two gradients. */
const GRADIENTS_PER_THREAD = 2;

/** The solver's unit of length is the cell's. */
function inLengthUnits(point: CurvePoint, gradient: number[], length: number): FlowPoint {
  const rows = (entries: number[]): number[][] =>
    [0, 2].map((k) => entries.slice(k, k + 2).map((entry) => entry * length ** 2));
  return {
    gradient,
    flux: { value: point.flux.map((part) => part * length), error: point.flux.map(() => point.fluxError * length) },
    tangent: { value: rows(point.tangent), error: rows(point.tangent.map(() => point.tangentError)) },
    converged: !point.failure,
    steps: point.steps,
  };
}

/** Checks the fluid and the gradients of a cell file. Returns a function that adds their fluxes to the cell's result. */
export function flowCurveFor(
  given: PlaneCellDescription,
  cell: PlaneCell,
  metres: number | null,
  { file, settings, threads, onProgress }: CellJob,
): (result: CellResult) => Promise<CellResult> {
  const values = new Values(file ?? 'cell', 2);
  if (!given.fluid)
    throw values.error(['fluid'], 'is missing, and the gradients need it. Give its viscosity and rheology');
  if (!given.gradients?.length)
    throw values.error(['gradients'], 'the fluid needs some. Give a list of pressure gradients, such as [[-100, 0]]');
  const viscosity = values.positive(given.fluid.viscosity, ['fluid', 'viscosity'], 'viscosity');
  const fluid = { viscosity, rheology: readRheology(given.fluid.rheology, viscosity, values) };
  const gradients = given.gradients.map((gradient, k) => values.vector(gradient, ['gradients', k], 'force per volume'));
  if (metres === null && /\d\s*[a-df-zµμ]/i.test(JSON.stringify(given.gradients)))
    throw values.error(['length'], 'is missing, and the gradients have units. Give the length of one cell unit');
  const [length, tolerance] = [metres ?? 1, settings.tol ?? TOLERANCE];

  return async (result) => {
    onProgress?.({ stage: 'solving for the non-Newtonian fluid' });
    const count = threadsFor(gradients.length, GRADIENTS_PER_THREAD, threads);
    const workspace = new Workspace();
    const local = (task: CurveTask): CurvePoint => solveCurvePoint(task, workspace);
    let done = 0;
    const points = await withThreads({ name: 'flow-curve', local }, count, (run) =>
      Promise.all(
        gradients.map(async (gradient) => {
          const point = await run({ cell, fluid, gradient: gradient.map((part) => part * length), tolerance });
          onProgress?.({ stage: `${++done} of ${gradients.length} pressure gradients done` });
          return point;
        }),
      ),
    );
    const failures = points.flatMap(({ failure }, k) =>
      failure ? `At the gradient ${pointText(gradients[k])}: ${failure}` : [],
    );
    return {
      ...result,
      converged: result.converged && failures.length === 0,
      warnings: [...result.warnings, ...failures],
      flowCurve: points.map((point, k) => inLengthUnits(point, gradients[k], length)),
    };
  };
}
