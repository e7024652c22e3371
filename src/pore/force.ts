import { uniform, type Field } from '../model/case.js';
import type { PoreCase } from './pore-case.js';

/** The forces of both regions as one, which changes at the grains' top. Undefined if neither has any. */
export function poreForce({ loads, bed, beds }: PoreCase): Field[] | undefined {
  if (!bed) return loads.force;
  const [free, porous] = [loads.force, beds[0].loads.force];
  const joined = (above = uniform(0), below = uniform(0)): Field => {
    if (above.constant !== undefined && above.constant === below.constant) return above;
    return (point) => (point[1] < bed.crest ? below : above)(point);
  };
  return (free ?? porous)?.map((_, axis) => joined(free?.[axis], porous?.[axis]));
}
