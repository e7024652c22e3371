import { simplexRule } from '../../../fem/quadrature.js';
import type { Condition } from '../../../model/case.js';
import { givenPressure, givenVelocity, isOpen } from '../../../model/conditions.js';
import { Constraints } from '../../../linalg/constraints.js';
import { dot } from '../../../linalg/vector.js';
import type { Problem } from '../../problem.js';
import { WALL } from '../parts/boundary.js';
import type { BorderFace, Layout } from './layout.js';

const FACE_RULE = simplexRule(1, 7);

interface Target {
  layout: Layout;
  constraints: Constraints;
  load: Float64Array;
}

const normalOf = ({ axis, sign }: BorderFace): number[] => [0, 0].with(axis, sign);

/** The number of the boundary piece that holds a face, or −1 for a wall. */
export function pieceOf(layout: Layout, { axis, along, across, sign }: BorderFace): number {
  return layout.grid.pieceAt(axis, sign, layout.point(axis, along, across, 0.5));
}

/** The mean on a face of the given velocity along its axis. */
function meanVelocity(layout: Layout, face: BorderFace, condition: Condition): number {
  const { axis, along, across } = face;
  const samples = FACE_RULE.points.map(
    ([, fraction]) => givenVelocity(condition, layout.point(axis, along, across, fraction), normalOf(face))[axis],
  );
  return dot(samples, FACE_RULE.weights);
}

function constrainFluid({ layout, constraints, load }: Target, face: BorderFace, condition: Condition): void {
  const { axis, along, across, sign } = face;
  const length = layout.width(1 - axis, across);
  const onFace = layout.velocity(axis, along, across);
  if (!isOpen(condition)) constraints.fix(onFace, meanVelocity(layout, face, condition));
  else load[onFace] -= sign * length * givenPressure(condition, layout.point(axis, along, across, 0.5), normalOf(face));

  for (const node of [across, across + 1]) {
    const point = layout.point(axis, along, node, 0);
    const velocity = givenVelocity(condition, point, normalOf(face));
    const [normal, tangential] = [
      layout.borderVelocity(axis, along, node),
      layout.borderVelocity(1 - axis, node, along),
    ];
    if (normal >= 0 && !isOpen(condition)) constraints.fix(normal, velocity[axis]);
    if (tangential < 0 || condition.kind === 'slip') continue;
    if (condition.kind === 'traction') load[tangential] += (length / 2) * condition.traction[1 - axis](point);
    else constraints.fix(tangential, velocity[1 - axis]);
  }
}

function constrainBed({ layout, constraints, load }: Target, face: BorderFace, condition: Condition): void {
  const { axis, along, across, sign } = face;
  const unknown = layout.borderPressure(axis, along, across);
  if (!isOpen(condition))
    load[unknown] += sign * layout.width(1 - axis, across) * meanVelocity(layout, face, condition);
  else constraints.fix(unknown, givenPressure(condition, layout.point(axis, along, across, 0.5), normalOf(face)));
}

/** Adds tractions and the bed's fluxes to `load`, and returns what is fixed. At a node a wall has its way. */
export function applyBoundary(load: Float64Array, layout: Layout, { flowCase }: Problem): Constraints {
  const target = { layout, constraints: new Constraints(layout.size), load };
  const conditionOn = (face: BorderFace): Condition => flowCase.boundary[pieceOf(layout, face)]?.condition ?? WALL;
  const wallsLast = layout.borders.fluid.toSorted((a, b) => pieceOf(layout, b) - pieceOf(layout, a));
  for (const face of wallsLast) constrainFluid(target, face, conditionOn(face));
  for (const face of layout.borders.bed) constrainBed(target, face, conditionOn(face));
  return target.constraints;
}
