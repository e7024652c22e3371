// A thin layer between two walls, a depth h apart. The velocity is the mean over the depth, across which its profile is
// taken as a parabola. The walls then exert a drag of 12μv/h² on the fluid. A bed's K is that of the layer, walls included.
import type { FlowCase } from './case.js';

/** 12μ/h², and 0 in a case with no depth. */
export const layerDrag = ({ sweep, fluid }: FlowCase): number =>
  sweep?.depth ? (12 * fluid.viscosity) / sweep.depth ** 2 : 0;
