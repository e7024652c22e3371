// What the kinds of boundary condition give. `normal` points outwards.
import type { Condition } from './case.js';

type Vector = readonly number[];
type OpenCondition = Extract<Condition, { kind: 'pressure' | 'traction' }>;

/** Whether a condition gives the pressure, and leaves the flux free. */
export function isOpen(condition: Condition): condition is OpenCondition {
  return condition.kind === 'pressure' || condition.kind === 'traction';
}

/** Zero where the condition gives none. */
export function givenVelocity(condition: Condition, x: Vector, normal: Vector): number[] {
  if (condition.kind === 'velocity') return condition.velocity.map((part) => part(x));
  const flux = condition.kind === 'flux' ? condition.flux(x) : 0;
  return normal.map((entry) => entry * flux);
}

/** −n·Tn */
export function givenPressure(condition: OpenCondition, x: Vector, normal: Vector): number {
  if (condition.kind === 'pressure') return condition.pressure(x);
  return condition.traction.reduce(
    (pressure, part, axis) => pressure - part(x) * normal[axis],
    condition.pressure?.(x) ?? 0,
  );
}
