import { heightOver, uniform, type Field, type FlowCase } from '../../geometry/case/case.js';

/** The forces of both regions as one. */
export function poreForce(flow: FlowCase): Field[] | undefined {
  const { fluid, bed } = flow.loads;
  const crest = heightOver(flow.bed);
  const joined = (above = uniform(0), below = uniform(0)): Field => {
    if (above.constant !== undefined && above.constant === below.constant) return above;
    return (point) => (point[1] > crest ? above : below)(point);
  };
  return (fluid.force ?? bed.force)?.map((_, axis) => joined(fluid.force?.[axis], bed.force?.[axis]));
}
