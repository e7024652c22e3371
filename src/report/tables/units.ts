import { parseQuantity } from '../../base/units.js';
import type { CaseDescription } from '../../input/case/schema.js';

const SI = { length: 'm', velocity: 'm/s', pressure: 'Pa', time: 's' };

/** Gives a name with the unit of its kind of quantity, such as "x (m)". */
export type Labeller = (name: string, kind: keyof typeof SI) => string;

/** The viscosity holds length, time and mass. Without its unit, the numbers may be in any consistent system. */
export function isInSI({ fluid: { viscosity }, constants = {} }: CaseDescription): boolean {
  const given = String(Object.hasOwn(constants, viscosity) ? constants[viscosity] : viscosity);
  return Number.isNaN(Number(given)) && parseQuantity(given, 'viscosity') !== undefined;
}

export const inCaseUnits = (name: string): string => `${name} (case units)`;

export function labellerOf(description: CaseDescription): Labeller {
  return isInSI(description) ? (name, kind) => `${name} (${SI[kind]})` : inCaseUnits;
}
