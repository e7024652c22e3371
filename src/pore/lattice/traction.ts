// A given traction t = Tn on a side of a 2D domain. Anti-bounce-back fixes p − 3μ c·∇u c on each link c. With s along
// the side, that is p − 3μ ∂ₙuₙ on the normal link, and p − 3μ cₛ (∂ₙuₛ + ∂ₛuₙ) on a diagonal. The traction gives the
// derivatives across the side in terms of those along it, which the nodes beside it supply.
import type { Fluid } from '../../model/case.js';
import { type Crossing, edgeAt, type Face, isWall } from './crossings.js';
import type { Lattice } from './lattice.js';
import { alongAxis } from './stencil.js';

/** A component of the velocity at a node, in the user's units. */
export type VelocityOf = (node: number, axis: number) => number;

/** ∂u/∂s of a component on the side, between a node and the next one towards `step`, per voxel. */
function slope(
  lattice: Lattice,
  node: number,
  face: Face,
  step: number,
  valueAt: (node: number) => number,
): number | undefined {
  const onSide = (at: number): number => {
    const inner = lattice.neighbour(at, alongAxis(face.axis, -face.sign));
    return inner < 0 ? valueAt(at) : 1.5 * valueAt(at) - 0.5 * valueAt(inner);
  };
  const next = lattice.neighbour(node, alongAxis(1 - face.axis, step));
  if (next >= 0) return step * (onSide(next) - onSide(node));
  const edge = edgeAt(lattice, node, 1 - face.axis, step);
  return edge && !isWall(edge) ? 0 : undefined;
}

/** p − 3μ c·∇u c on a link. With no `velocityOf`, the fluid is taken to rest. */
export function tractionStress(
  lattice: Lattice,
  { node, q }: Crossing,
  face: Face,
  traction: number[],
  fluid: Fluid,
  velocityOf?: VelocityOf,
): number {
  const along = 1 - face.axis;
  const step = lattice.stencil.directions[q][along];
  const viscous = (axis: number): number => {
    if (!velocityOf) return 0;
    const sides = step === 0 ? [-1, 1] : [step];
    const slopes = sides.flatMap((side) => slope(lattice, node, face, side, (at) => velocityOf(at, axis)) ?? []);
    return (
      (fluid.viscosity * slopes.reduce((sum, value) => sum + value, 0)) / (lattice.grid.spacing * (slopes.length || 1))
    );
  };
  const isSymmetric = fluid.stress === 'symmetric';
  const stretch = -viscous(along); // μ ∂ₙuₙ = −μ ∂ₛuₛ
  const pressure = (isSymmetric ? 2 : 1) * stretch - face.sign * traction[face.axis];
  if (step === 0) return pressure - 3 * stretch;
  const shear = traction[along] + (isSymmetric ? 0 : face.sign * viscous(face.axis));
  return pressure - 3 * step * shear;
}
