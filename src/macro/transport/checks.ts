// The flows that carry no solute.
import type { FlowCase } from '../../model/case.js';
import { caseError } from '../case-error.js';
import { givenMesh } from '../meshes/given-mesh.js';
import { isNonMatching } from '../meshes/non-matching.js';
import { PHYSICS } from '../physics/physics.js';

const REFUSED = [PHYSICS.time, PHYSICS['dual-porosity'], PHYSICS['3d']];

/** It needs the case alone, so it can come before any cell or flow is solved. */
export function checkCarrier(flowCase: FlowCase): void {
  const refused = REFUSED.find(({ isIn }) => isIn(flowCase));
  if (refused)
    throw caseError(flowCase, 'transport', `it does not take ${refused.label}. Leave it out, or change ${refused.key}`);
  if (flowCase.domain.kind === 'mesh' && isNonMatching(givenMesh(flowCase, flowCase.domain))) {
    const cause = 'it needs the same nodes on both sides of the interface';
    throw caseError(flowCase, 'transport', `${cause}. Let the two surfaces share their curve`);
  }
}
