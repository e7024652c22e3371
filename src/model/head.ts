// Hydraulic head h = p/(ρg) + elevation, and hydraulic conductivity Kρg/μ. The elevation is measured from the origin,
// against gravity. A case with no gravity is a plan view, in which it is 0 and g is the standard value.
import { dot } from '../linalg/vector.js';

export const STANDARD_GRAVITY = 9.80665;

export interface Hydraulics {
  /** ρg */
  specificWeight: number;
  /** The weight per volume, as a vector in the domain. */
  weight: readonly number[];
}

export const pressureOfHead = (
  { specificWeight, weight }: Hydraulics,
  head: number,
  point: ArrayLike<number>,
): number => specificWeight * head + dot(weight, point);

export const headOf = ({ specificWeight, weight }: Hydraulics, pressure: number, point: ArrayLike<number>): number =>
  (pressure - dot(weight, point)) / specificWeight;
