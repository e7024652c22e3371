import { angleAt } from '../../mesh/plane/quality.js';
import type { BedMesh } from './bed-mesh.js';
import type { PlaneLevel, Raised } from './level.js';
import {
  QUANTITIES,
  tolerancesFor,
  STRIPE_QUANTITIES,
  type Goal,
  type Quantity,
  type Tolerance,
} from './quantities.js';
import { topTruncationError } from './depth.js';
import { recordOf } from '../../base/records.js';

/** The ratio of the remaining error to the last change, for a smooth flow. It is 0.05 to 0.2 on a resolved mesh. */
const SMOOTH_REMAINDER = 0.6;

export interface ErrorEstimate {
  level: PlaneLevel;
  /** The solution one polynomial degree lower. */
  coarse: PlaneLevel;
  tolerances: Record<Quantity, Tolerance>;
  errors: Record<Quantity, number>;
  /** The largest ratio of an error to its tolerance. */
  excess: number;
  /** The part of the excess that refinement can remove. */
  removable: number;
  /**
   * The error indicator of each cell of the bed's mesh: its largest contribution to an error, relative to the
   * tolerance.
   */
  indicators: Float64Array;
  /** By vertex number: the velocity goes as r^λ at a corner of the walls. */
  exponents: Map<number, number>;
}

/** A fit to the least root of sin(λω) = −λ sin ω, for the fluid's angle ω (Dean and Montagnon, 1949). */
export const stokesExponent = (angle: number): number => Math.max(0.5, (Math.PI / angle) ** 1.5);

/** At a corner the error falls only as p^(−4λ), so about p/(4λ) changes like the last are still to come. */
export const remainderRatio = (degree: number, exponent: number): number =>
  Math.max(SMOOTH_REMAINDER, degree / (3 * exponent));

function cornerExponents({ cells }: BedMesh): Map<number, number> {
  // The angle is summed over the triangles around it; no corner lies on a periodic line.
  const angles = new Map<number, number>();
  for (const { vertices, sources, triangle } of cells) {
    sources.forEach((source, k) => {
      if (!source.isCorner) return;
      angles.set(vertices[k], (angles.get(vertices[k]) ?? 0) + angleAt(triangle, triangle.vertices.indexOf(source)));
    });
  }
  return new Map([...angles].map(([vertex, angle]) => [vertex, stokesExponent(angle)]));
}

/** Estimates each error from the change since the degree below, summed over the cells without cancellation. */
export function estimateErrors(
  { level, coarse, changes }: Raised,
  cutOff: Record<Quantity, number>,
  goal: Goal,
): ErrorEstimate {
  const { bed } = level.problem;
  const tolerances = tolerancesFor(level.values, level.problem, goal);
  const exponents = cornerExponents(bed);
  const remainders = bed.cells.map(({ vertices }) => {
    const exponent = Math.min(...vertices.map((vertex) => exponents.get(vertex) ?? Infinity));
    return remainderRatio(level.degree, exponent);
  });

  const indicators = new Float64Array(bed.cells.length);
  const errors = recordOf(QUANTITIES, () => 0);
  let excess = 0;
  let removable = 0;
  for (const name of QUANTITIES.filter((quantity) => !tolerances[quantity].vanishes)) {
    const { allowed, floor, isRoundingLimited } = tolerances[name];
    const fromTop = STRIPE_QUANTITIES.includes(name)
      ? (topTruncationError(bed.outline.freeHeight) * allowed) / goal.tolerance
      : 0;
    const fixedPart = floor + cutOff[name] + fromTop + level.rounding[name];
    // A tolerance below the fixed part cannot be met; the aim is then to get down to that part.
    const aim = isRoundingLimited ? Infinity : Math.max(allowed - fixedPart, fixedPart / 4);
    let discretisation = 0;
    remainders.forEach((remainder, cell) => {
      const error = remainder * changes[name][cell];
      discretisation += error;
      indicators[cell] = Math.max(indicators[cell], error / aim);
    });
    errors[name] = discretisation + fixedPart;
    excess = Math.max(excess, errors[name] / allowed);
    removable = Math.max(removable, discretisation / aim);
  }
  return { level, coarse, tolerances, errors, excess, removable, indicators, exponents };
}
