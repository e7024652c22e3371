import type { Workspace } from '../../kernels/dense.js';
import type { CurvePoint, CurveTask } from '../../offline/rheology/flow-curve.js';

/** One for all the tasks of this thread. */
let workspace: Workspace | undefined;

export default async function solve(task: CurveTask): Promise<CurvePoint> {
  workspace ??= new (await import('../../kernels/dense.js')).Workspace();
  return (await import('../../offline/rheology/flow-curve.js')).solveCurvePoint(task, workspace);
}
