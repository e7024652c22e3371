// Where fluid can enter or leave, and so what fixes the level of the pressure.
import type { Region } from '../model/case.js';
import { isOpen } from '../model/conditions.js';
import { isMatrixOpen } from './physics/dual-porosity.js';
import type { Problem } from './problem.js';

/** Whether a region can take up fluid from outside, or give it off. A bed that stores fluid can. */
export function hasOpening({ flowCase, coarseMesh }: Problem, region: Region): boolean {
  const { storage, matrix } = flowCase.bedModel ?? {};
  if (region === 'bed' && ((flowCase.time && storage) || (matrix?.shapeFactor && isMatrixOpen(flowCase)))) return true;
  return flowCase.boundary.some(({ condition }, k) => isOpen(condition) && coarseMesh.pieces[k][region].length > 0);
}

/** Whether the two regions meet under a law that passes nothing back. */
export const isOneWay = ({ law, coarseMesh }: Problem): boolean =>
  Boolean(law.traits.oneWay) && coarseMesh.interface.length > 0;

/** The region over which the mean pressure is zero, if no boundary fixes it. */
export function floatingRegion(problem: Problem): Region | undefined {
  if (hasOpening(problem, 'fluid') || (hasOpening(problem, 'bed') && !isOneWay(problem))) return undefined;
  return problem.coarseMesh.cells.fluid.length > 0 ? 'fluid' : 'bed';
}
