import type { CurvePoint, CurveTask } from '../../offline/rheology/flow-curve.js';

export default async function solve(task: CurveTask): Promise<CurvePoint> {
  return (await import('../../offline/rheology/flow-curve.js')).solveCurvePoint(task);
}
