import { gradientAt, valueAt, type Location } from '../../fem/evaluate.js';
import type { State } from '../../fem/nonlinear/material.js';
import { dot } from '../../linalg/vector.js';
import { cellwiseFlow, valuesAtLocation } from '../schemes/parts/cellwise-flow.js';
import { balanceOf } from '../schemes/continuous/balance.js';
import type { Setting, Upscaling } from '../schemes/continuous/setting.js';
import type { DiscreteFlow } from '../schemes/scheme.js';
import type { BedOfCells } from './bed.js';
import type { LinearSystem } from '../schemes/parts/system.js';

interface SolvedBed {
  bed: BedOfCells;
  state: State;
}

/** In each cell, the K that turns the gradient at its first point into the flux there, by a turn and a stretch. */
function secantOf({ problem, mesh, cells }: Setting, { bed, state }: SolvedBed): Upscaling {
  const tensors = new Map(
    cells.bed.map((cell, item) => {
      const first = 2 * item * bed.term.pointsPerItem;
      const [[x, y], [u, v]] = [state.rates, state.stresses].map((entries) => entries.subarray(first, first + 2));
      const [along, across] = [x * u + y * v, x * v - y * u].map(
        (part) => (problem.flowCase.fluid.viscosity * part) / (x * x + y * y) || 0,
      );
      return [mesh.cells[cell], [along, -across, across, along]];
    }),
  );
  return {
    permeabilityIn: (cell) => tensors.get(cell) ?? [],
    fluxesAt: (point, normal) => problem.fluxesAt(point, normal),
  };
}

/** The bed's velocity at any point, by the tangent of the nearest cell problem in its element. */
function bedVelocity(
  setting: Setting,
  values: Float64Array,
  { bed, state }: SolvedBed,
): (location: Location, point: ArrayLike<number>) => number[] {
  const { force } = setting.problem.bed.loads;
  const { pointsPerItem } = bed.term;
  const items = new Map(setting.cells.bed.map((cell, item) => [cell, item]));
  return (location, point) => {
    const first = pointsPerItem * (items.get(location.cell) ?? 0);
    const distances = bed.points
      .slice(first, first + pointsPerItem)
      .map(([x, y]) => Math.hypot(x - point[0], y - point[1]));
    const k = first + distances.indexOf(Math.min(...distances));
    const change = gradientAt(setting.bedPressure, values, location).map(
      (slope, axis) => slope - (force?.[axis](point) ?? 0) - state.rates[2 * k + axis],
    );
    return [2 * k, 2 * k + 1].map((row) => -state.stresses[row] - dot(change, state.tangents.subarray(2 * row)));
  };
}

/** `values` solve the linearised `system`. */
export function twoScaleFlow(
  setting: Setting,
  system: LinearSystem,
  values: Float64Array,
  solved?: SolvedBed,
): DiscreteFlow {
  const { mesh, velocity, bedPressure } = setting;
  const inBed = solved && bedVelocity(setting, values, solved);
  return {
    balance: balanceOf({ ...setting, upscaling: solved && secantOf(setting, solved) }, system, values),
    ...cellwiseFlow(mesh, velocity.element.degree, (location, region, point) => {
      if (region === 'bed' && inBed)
        return { velocity: inBed(location, point), pressure: valueAt(bedPressure, values, location) };
      return valuesAtLocation(setting, values, location);
    }),
  };
}
