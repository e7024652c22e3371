// A Brinkman (1949) bed: the velocity and the traction are continuous across the interface, so it takes no law.
import type { FlowCase } from '../../model/case.js';

export const isBrinkman = ({ bedModel }: FlowCase): boolean => bedModel?.effectiveViscosity !== undefined;
