// Where fluid can enter or leave, and so what fixes the level of the pressure.
import type { Region } from '../model/case.js';
import { isOpen } from '../model/conditions.js';
import type { MacroBed } from './bed.js';
import { isMatrixOpen } from './physics/dual-porosity.js';
import type { Problem } from './problem.js';

/** Whether a region can take up fluid from outside, or give it off. A bed that stores fluid can. */
export function hasOpening(problem: Problem, region: Region): boolean {
  const { flowCase, coarseMesh, beds } = problem;
  const takesUp = (bed: MacroBed): unknown =>
    (flowCase.time && bed.storage) || (bed.matrix?.shapeFactor && isMatrixOpen(problem, bed));
  if (region === 'bed' && beds.some(takesUp)) return true;
  return flowCase.boundary.some(({ condition }, k) => isOpen(condition) && coarseMesh.pieces[k][region].length > 0);
}

/** Whether the two regions meet under a law that passes nothing back. */
export const isOneWay = ({ beds, coarseMesh }: Problem): boolean =>
  beds.some(({ law }) => law.traits.oneWay) && coarseMesh.interface.length > 0;

/** The region over which the mean pressure is zero, if no boundary fixes it. */
export function floatingRegion(problem: Problem): Region | undefined {
  if (hasOpening(problem, 'fluid') || (hasOpening(problem, 'bed') && !isOneWay(problem))) return undefined;
  return problem.coarseMesh.cells.fluid.length > 0 ? 'fluid' : 'bed';
}
