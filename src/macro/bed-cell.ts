// A cell as it lies in a bed: its K and the interface coefficients of its sides, on the axes of the domain.
import {
  applied,
  identity,
  multiplied,
  onAxes,
  scaled,
  transpose,
  type Matrix,
  type Vector,
} from '../linalg/small-matrix.js';
import { dot } from '../linalg/vector.js';
import { tangentsOf } from '../mesh/mesh.js';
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
}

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

/** Those of the nearest side, tilted to an interface's normal by the smallest rotation. */
export function coefficientsAt({ sides }: PlacedCell, normal: Vector): InterfaceCoefficients {
  const side = nearestSide(sides, normal);
  if (normal.length === 2) return side;
  const between = normal.map((entry, axis) => entry + side.normal[axis]);
  const tilted = tangentsOf(side.normal).map((tangent) => {
    const lean = dot(tangent, normal) / Math.max(1 + dot(side.normal, normal), Number.EPSILON);
    return tangent.map((entry, axis) => entry - lean * between[axis]);
  });
  return onTangents(side, normal, multiplied(tangentsOf(normal), transpose(tilted)));
}

/** β for a flow along each axis. */
export const forchheimerByAxis = ({ tensor }: CellInertia): number[] => tensor.map((row, axis) => row[axis] ** 1.5);
