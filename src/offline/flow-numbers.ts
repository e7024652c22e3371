// The Péclet and Reynolds numbers at which a cell is solved if none are given, and the fit of Forchheimer's law.
import { total } from '../linalg/vector.js';
import type { Estimate } from './coefficients.js';
import type { FlowNumbers, InertiaPoint } from './more-coefficients.js';

/** What sets the scale of a flow, in cell units. */
export interface FlowScale {
  /** Along the flux. It must be positive. */
  permeability: number;
  porosity: number;
  /** The length ℓ in Pe and Re. */
  grain: number;
}

/**
 * The ends of the default lists, as numbers of the pores: with their mean speed q/φ, and the width √(12K/φ) of a slit
 * that has the same K. Dispersion then far exceeds diffusion, and flow through common beds is still steady.
 */
const LARGEST_IN_PORES = { peclet: 70, reynolds: 35 };

const fromPoreNumber = (number: number, { permeability, porosity, grain }: FlowScale): number =>
  (number * porosity * grain) / Math.sqrt((12 * permeability) / porosity);

const rounded = (number: number): number => Number(number.toPrecision(2));

/** The term of a series such as 1, 2, 5, 10, 20, …, counted from 1. `digits` are those of one decade. */
function termOf(digits: number[], index: number): number {
  const decade = Math.floor(index / digits.length);
  return rounded(digits[index - decade * digits.length] * 10 ** decade);
}

/** By default six numbers, half a decade apart, from nearly pure diffusion upwards. */
export function pecletNumbers(asked: FlowNumbers, scale: FlowScale): number[] {
  if (asked !== 'default') return asked;
  const last = Math.round(2 * Math.log10(fromPoreNumber(LARGEST_IN_PORES.peclet, scale)));
  return [5, 4, 3, 2, 1, 0].map((below) => termOf([1, 3], last - below));
}

/** By default six numbers, evenly spread for the fit of a straight line. */
export function reynoldsNumbers(asked: FlowNumbers, scale: FlowScale): number[] {
  if (asked !== 'default') return asked;
  const last = termOf([1, 2, 5], Math.round(3 * Math.log10(fromPoreNumber(LARGEST_IN_PORES.reynolds, scale))));
  return [0.1, 0.2, 0.4, 0.6, 0.8, 1].map((fraction) => rounded(fraction * last));
}

/** β in −∇p = μq/K + βρq², per cell unit. Its error is that which the errors of the points cause. */
export interface ForchheimerFit extends Estimate {
  /** The least and the largest Reynolds number of the fit. */
  range: [number, number];
  /** The largest relative error of the law's pressure gradient at those points, their own errors included. */
  misfit: number;
}

/**
 * Fits 1/K(Re) = 1/K(0) + β Re/ℓ by least squares in the relative error. K(0) is held, so that β goes with Darcy's K.
 * Null if no point has both inertia and a steady flow. If the points were found as multiples of K(0), they share its
 * error, which cancels in their ratio.
 */
export function fitForchheimer(
  darcy: Estimate,
  points: InertiaPoint[],
  grain: number,
  sharesDarcyError = false,
): ForchheimerFit | null {
  // Times K(Re), the law reads β × slope = drop.
  const rows = points.flatMap(({ reynolds, permeability: { value, error } }) => {
    if (value === null || reynolds === 0) return [];
    const ratio = value / darcy.value;
    const spread = error / value + ((sharesDarcyError ? -ratio : ratio) * darcy.error) / darcy.value;
    const ofLaw = Math.max(spread, error / value);
    return [{ reynolds, slope: (value * reynolds) / grain, drop: 1 - ratio, spread, ofLaw }];
  });
  if (rows.length === 0) return null;
  const squares = total(rows.map(({ slope }) => slope * slope));
  const value = Math.max(0, total(rows.map(({ slope, drop }) => slope * drop)) / squares);
  const numbers = rows.map(({ reynolds }) => reynolds);
  return {
    value,
    error: total(rows.map(({ slope, spread }) => slope * spread)) / squares,
    range: [Math.min(...numbers), Math.max(...numbers)],
    misfit: Math.max(...rows.map(({ slope, drop, ofLaw }) => Math.abs(value * slope - drop) + ofLaw)),
  };
}
