// What a case may ask for beyond steady, creeping flow over a Darcy bed in 2D. A scheme or a solver is refused for each
// of these that its own `physics` does not list.
import type { FlowCase } from '../../model/case.js';
import { caseError } from '../case-error.js';
import { isBrinkman } from './brinkman.js';

interface Physics {
  /** What messages call it. */
  label: string;
  /** The key of the case file that asks for it. */
  key: string;
  isIn(flowCase: FlowCase): boolean;
  /** The names of those that no scheme takes together with it. */
  without?: readonly string[];
}

export const PHYSICS = {
  inertia: { label: 'inertia', key: 'fluid.inertia', isIn: ({ fluid }) => fluid.inertia },
  time: { label: 'a flow in time', key: 'time', isIn: ({ time }) => time !== undefined },
  brinkman: { label: 'a Brinkman bed', key: 'bed.model', isIn: isBrinkman },
  inviscid: {
    label: 'an effective viscosity of 0',
    key: 'bed.effectiveViscosity',
    isIn: ({ bedModel }) => bedModel?.effectiveViscosity === 0,
  },
  'dual-porosity': {
    label: 'a dual-porosity bed',
    key: 'bed.model',
    isIn: ({ bedModel }) => bedModel?.matrix !== undefined,
  },
  rheology: {
    label: 'a non-Newtonian fluid',
    key: 'fluid.rheology',
    isIn: ({ fluid }) => fluid.rheology !== undefined,
    without: ['inertia', 'time', 'brinkman', 'dual-porosity', '3d'],
  },
  '3d': { label: 'a 3D domain', key: 'domain', isIn: ({ dimension }) => dimension === 3, without: ['brinkman'] },
} satisfies Record<string, Physics>;

export type PhysicsName = keyof typeof PHYSICS;

export const ALL_PHYSICS = Object.keys(PHYSICS) as PhysicsName[];

/** Part of the table entry of a scheme or a solver. */
export interface TakesPhysics {
  /** None by default. */
  physics?: readonly PhysicsName[];
  /** Set if it takes no bed but a Brinkman one. */
  lacksDarcy?: boolean;
}

export const physicsOf = (flowCase: FlowCase): PhysicsName[] =>
  ALL_PHYSICS.filter((name) => PHYSICS[name].isIn(flowCase));

/** Refuses the entry `name` of a table of schemes or solvers, unless it takes all that the case asks for. */
export function checkPhysics(flowCase: FlowCase, key: string, name: string, table: Record<string, TakesPhysics>): void {
  const asked = physicsOf(flowCase);
  for (const one of asked) {
    const { label, key: askingKey, without = [] }: Physics = PHYSICS[one];
    const other = asked.find((candidate) => without.includes(candidate));
    if (other)
      throw caseError(
        flowCase,
        askingKey,
        `no scheme takes ${label} with ${PHYSICS[other].label}. Change it, or ${PHYSICS[other].key}`,
      );
  }
  function lackOf(entry: string): Pick<Physics, 'label' | 'key'> | undefined {
    const { physics, lacksDarcy } = table[entry];
    if (lacksDarcy && flowCase.bed && !isBrinkman(flowCase)) return { label: 'a Darcy bed', key: 'bed.model' };
    const lack = asked.find((one) => !physics?.includes(one));
    return lack && PHYSICS[lack];
  }
  const lack = lackOf(name);
  if (!lack) return;
  const takers = Object.keys(table).filter((other) => !lackOf(other));
  const { label, key: askingKey } = lack;
  const hint = takers.length > 0 ? `These take this case: ${takers.join(', ')}` : `Change ${askingKey}`;
  throw caseError(flowCase, key, `${name} does not take ${label}. ${hint}`);
}
