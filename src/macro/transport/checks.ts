// The flows that carry no solute.
import type { FlowCase } from '../../model/case.js';
import { caseFault } from '../fault.js';
import { givenMesh } from '../meshes/given-mesh.js';
import { isNonMatching } from '../meshes/non-matching.js';
import { PHYSICS } from '../physics/physics.js';

const REFUSED = [PHYSICS.time, PHYSICS['dual-porosity'], PHYSICS['3d']];

/** It needs the case alone, so it can come before any cell or flow is solved. */
export function checkCarrier(flow: FlowCase): void {
  const refused = REFUSED.find(({ isIn }) => isIn(flow));
  if (refused)
    throw caseFault(flow, 'transport', `it does not take ${refused.label}. Leave it out, or change ${refused.key}`);
  if (flow.domain.kind === 'mesh' && isNonMatching(givenMesh(flow, flow.domain))) {
    const cause = 'it needs the same nodes on both sides of the interface';
    throw caseFault(flow, 'transport', `${cause}. Let the two surfaces share their curve`);
  }
}
