// A thin layer between two walls, a depth h apart. The velocity is the mean over the depth, across which its profile is
// taken as a parabola. The walls then exert a drag of 12μv/h² on the fluid. A bed's K is that of the layer, walls included.
import type { FlowCase } from '../../model/case.js';

/** 12μ/h², and 0 in a case with no depth. */
export const layerDrag = ({ sweep, fluid }: FlowCase): number =>
  sweep?.depth ? (12 * fluid.viscosity) / sweep.depth ** 2 : 0;

/** The relative excess of this model's flux along a duct over the exact one, whose series is Boussinesq's (1868). */
export function ductExcess(width: number, depth: number): number {
  const halfWidth = (Math.sqrt(3) * width) / depth;
  const averaged = width * depth ** 3 * (1 - Math.tanh(halfWidth) / halfWidth);
  const [short, long] = [Math.min(width, depth), Math.max(width, depth)];
  let series = 0;
  for (let n = 1; n < 20; n += 2) series += Math.tanh((n * Math.PI * long) / (2 * short)) / n ** 5;
  return averaged / (long * short ** 3 * (1 - ((192 * short) / (Math.PI ** 5 * long)) * series)) - 1;
}
