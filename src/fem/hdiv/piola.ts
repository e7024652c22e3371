import type { Cell } from '../../mesh/mesh.js';
import { CellMap, invert } from '../cell-map.js';
import type { Barycentric } from '../quadrature.js';

/** The value and two derivatives of each of two components. */
export const PIOLA_TABLES = 6;
/** The step of the central differences that give a curved map's second derivatives. */
const STEP = 1e-5;

/** The map u = P û, with P = J / det J, at a fixed list of points of a triangle. */
export class PiolaMap {
  private readonly map: CellMap;
  private shifted?: CellMap[][];
  private readonly inverse = new Float64Array(4);
  /** ∂Pᵢₐ/∂ξb, at entry `i + 2 a + 4 b`. */
  private readonly slopes = new Float64Array(8);

  constructor(
    private readonly points: readonly Barycentric[],
    private readonly degree: number,
  ) {
    this.map = new CellMap(points, degree);
  }

  /** Writes the weight of each reference table in each table on the cell: entry `point + points × (from + 6 × to)`. */
  writeFactors(cell: Cell, factors: Float64Array): void {
    const { map, inverse, slopes } = this;
    const count = this.points.length;
    map.moveTo(cell);
    if (cell.arcs) for (const shifted of (this.shifted ??= this.shiftedMaps()).flat()) shifted.moveTo(cell);
    else slopes.fill(0);
    factors.fill(0);
    for (let point = 0; point < count; point++) {
      const determinant = invert(map.jacobians, 4 * point, 2, inverse);
      if (cell.arcs) this.findSlopes(point, determinant, this.shifted ?? []);
      for (let entry = 0; entry < 4; entry++) {
        const P = map.jacobians[4 * point + entry] / determinant;
        const first = point + count * 3 * ((entry >> 1) + PIOLA_TABLES * (entry & 1));
        factors[first] = P;
        for (let axis = 0; axis < 2; axis++) {
          const at = first + count * PIOLA_TABLES * (1 + axis);
          factors[at] = slopes[entry] * inverse[2 * axis] + slopes[entry + 4] * inverse[1 + 2 * axis];
          factors[at + count] = P * inverse[2 * axis];
          factors[at + 2 * count] = P * inverse[1 + 2 * axis];
        }
      }
    }
  }

  private shiftedMaps(): CellMap[][] {
    return [1, 2].map((b) =>
      [STEP, -STEP].map((step) => {
        const points = this.points.map((lambda) => lambda.with(0, lambda[0] - step).with(b, lambda[b] + step));
        return new CellMap(points, this.degree);
      }),
    );
  }

  /** ∂P = (∂J − J tr(J⁻¹ ∂J)) / det J. The mixed derivatives are made equal, which keeps ∇·u = ∇·û / det J exact. */
  private findSlopes(point: number, determinant: number, shifted: CellMap[][]): void {
    const { inverse, slopes } = this;
    const difference = (i: number, a: number, b: number): number => {
      const [ahead, behind] = shifted[b].map(({ jacobians }) => jacobians[4 * point + i + 2 * a]);
      return (ahead - behind) / (2 * STEP);
    };
    for (let b = 0; b < 2; b++) {
      const change = [0, 1].flatMap((a) => [0, 1].map((i) => (difference(i, a, b) + difference(i, b, a)) / 2));
      const trace = inverse[0] * change[0] + inverse[2] * change[1] + inverse[1] * change[2] + inverse[3] * change[3];
      for (let k = 0; k < 4; k++)
        slopes[k + 4 * b] = (change[k] - this.map.jacobians[4 * point + k] * trace) / determinant;
    }
  }
}
