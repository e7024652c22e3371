// A cell as it lies in a bed: its K and the interface coefficients of its sides, on the axes of the domain.
import {
  added,
  applied,
  identity,
  multiplied,
  onAxes,
  scaled,
  squareMatrix,
  transpose,
  type Matrix,
  type Vector,
} from '../linalg/small-matrix.js';
import { cross, dot, largest, normalised } from '../linalg/vector.js';
import { frameOf, tangentsOf } from '../mesh/mesh.js';
import { atOffset } from './laws/coefficients.js';
import type { InterfaceCoefficients } from './laws/law.js';

/** The coefficients of an interface with this outward normal, on its `tangentsOf`. */
export interface CellSide extends InterfaceCoefficients {
  normal: Vector;
}

/** Forchheimer's law, as it is fitted to flows along the cell's axes. */
export interface CellInertia {
  /** Its principal values are the β^(2/3) of those axes. */
  tensor: Matrix;
  /** The largest Re = ρqℓ/μ of the fit, and the largest relative error of the law up to there. */
  reynolds: number;
  misfit: number;
}

/** What the cell solver gives for a bed, in cell units and on the cell's own axes. The sides may be at any offset. */
export interface BedCoefficients {
  K: Matrix;
  sides: CellSide[];
  /** Set if sides were wanted, and the cell does not determine them. */
  lacksSides?: boolean;
  inertia?: CellInertia;
}

/** K and β are in the case's units, and `scale` is ℓ. */
export interface PlacedCell extends BedCoefficients {
  scale: number;
  /** The domain's axes on the cell's, as rows. */
  axes: Matrix;
  /** The first axis of a cell that turns with a curved interface. All else then stays on the cell's own axes. */
  followsWith?: Vector;
}

/** Two unit vectors are opposite if their dot product is within this of −1. */
const OPPOSITE = 1e-9;

/** The same coefficients on other tangents. Row a of `turn` is the new τₐ on the old ones. */
function onTangents(side: CellSide, normal: Vector, turn: Matrix): CellSide {
  const withNormal = [...turn.map((row) => [...row, 0]), [...turn[0].map(() => 0), 1]];
  const M = multiplied(multiplied(turn, side.M), transpose(withNormal));
  return { ...side, normal, N: onAxes(side.N, turn), Ns: applied(turn, side.Ns), M };
}

/** The rows of `axes` are the domain's axes on the cell's. A 2D domain takes a plane of a 3D cell. */
export function placeCell(
  { K, sides, lacksSides, inertia }: BedCoefficients,
  axes: Matrix,
  scale: number,
  offset: number,
): PlacedCell {
  const placed = sides.map((side) => {
    const normal = applied(axes, side.normal);
    const turn = multiplied(multiplied(tangentsOf(normal), axes), transpose(tangentsOf(side.normal)));
    return onTangents({ ...side, ...atOffset(side, offset) }, normal, turn);
  });
  return {
    scale,
    axes,
    K: scaled(onAxes(K, axes), scale ** 2),
    sides: placed,
    lacksSides,
    inertia: inertia && { ...inertia, tensor: scaled(onAxes(inertia.tensor, axes), scale ** (-2 / 3)) },
  };
}

/** The one whose normal is nearest to this one. */
export function nearestSide<Side extends { normal: Vector }>(sides: readonly Side[], normal: Vector): Side {
  return sides.reduce((best, side) => (dot(side.normal, normal) > dot(best.normal, normal) ? side : best));
}

/** The sides of a cell that are nearest to some normals in the domain, by their own normals on the cell's axes. */
export function sidesFacing(axes: Matrix, normals: readonly Vector[]): Vector[] {
  const size = axes[0].length;
  const sides = [...identity(size).reverse(), ...identity(size, -1).reverse()].map((own) => ({
    own,
    normal: applied(axes, own),
  }));
  const nearest = new Set(normals.map((normal) => nearestSide(sides, normal)));
  return sides.filter((side) => nearest.has(side)).map(({ own }) => own);
}

/** The tangents of one normal, carried to another by the smallest rotation. To the opposite one, that is about the second. */
function tiltedTangents(from: Vector, to: Vector): Matrix {
  const [tangents, closeness] = [tangentsOf(from), 1 + dot(from, to)];
  if (closeness < OPPOSITE) return [tangentAlong(scaled(tangents, -1)[0], to), tangentAlong(tangents[1], to)];
  return tangents.map((tangent) =>
    tangent.map((entry, axis) => entry - (dot(tangent, to) / closeness) * (from[axis] + to[axis])),
  );
}

/** The unit tangent that is nearest to a direction. Any tangent will do for one along the normal. */
function tangentAlong(direction: Vector, normal: Vector): number[] {
  const across = cross(normal, direction);
  return dot(across, across) > 1e-20 * dot(direction, direction)
    ? normalised(cross(across, normal))
    : tangentsOf(normal)[0];
}

/** The axes of a cell whose top faces an interface, as rows. With no `firstAxis`, the cell tilts from upright as little as it can. */
export function facingFrame(normal: Vector, firstAxis?: Vector): Matrix {
  if (normal.length === 2) return frameOf(normal);
  if (!firstAxis) return [...tiltedTangents([0, 0, 1], normal), normal];
  const first = tangentAlong(firstAxis, normal);
  return [first, cross(normal, first), normal];
}

/** Those of the nearest side, tilted to an interface's normal. A cell that follows the interface has its top alone. */
export function coefficientsAt({ sides, followsWith }: PlacedCell, normal: Vector): InterfaceCoefficients {
  const side = nearestSide(sides, normal);
  if (normal.length === 2) return side;
  const own = followsWith ? facingFrame(normal, followsWith).slice(0, 2) : tiltedTangents(side.normal, normal);
  return onTangents(side, normal, multiplied(tangentsOf(normal), transpose(own)));
}

/** The largest change of a tensor's entries, over their size. */
const relativeChange = (from: Matrix, to: Matrix): number =>
  largest(added(from, to, -1).flat()) / largest(from.flat()) || 0;

/** How far a tensor is from a multiple of the identity, as a fraction. */
export const anisotropyOf = (tensor: Matrix): number => relativeChange(tensor, identity(tensor.length, tensor[0][0]));

/** How much a 3D cell's K and the constants of its top change, as a fraction, if it is turned about that side's normal. */
export function anisotropyAlongTop({ K, sides }: PlacedCell): number {
  const top = sides.at(0);
  const normal = top?.normal ?? [0, 0, 1];
  const turn = squareMatrix([Math.cos(1), Math.sin(1), -Math.sin(1), Math.cos(1)]);
  const frame = frameOf(normal);
  const ofK = relativeChange(onAxes(K, frame), onAxes(K, [...multiplied(turn, frame.slice(0, 2)), normal]));
  if (!top) return ofK;
  const turned = onTangents(top, normal, turn);
  return Math.max(ofK, relativeChange(top.N, turned.N), relativeChange(top.M, turned.M), largest(top.Ns));
}

/** β for a flow along each axis. */
export const forchheimerByAxis = ({ tensor }: CellInertia): number[] => tensor.map((row, axis) => row[axis] ** 1.5);
