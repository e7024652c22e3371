// How a time step joins the two regions.
import { ComputationError } from '../../base/errors.js';
import { assemble, assembleSum } from '../../fem/assemble.js';
import { load, term } from '../../fem/forms.js';
import { known, type KnownValue } from '../../fem/known.js';
import type { Region } from '../../model/case.js';
import type { CouplingName } from '../../model/transport.js';
import type { BlockMatrix } from '../../linalg/block-matrix.js';
import { addMultiple, largest } from '../../linalg/vector.js';
import { REGIONS, byRegion } from '../meshes/coupled-mesh.js';
import { factorOn, type SoluteInterface } from './interface.js';
import { productOf, type TwoFields } from './setting.js';

export interface Coupling {
  name: CouplingName;
  /** δ^−q of a penalty, or the Robin parameter. */
  weight: number;
  /** q */
  exponent: number;
}

/** The equations of a step, with the regions still apart. */
export interface Apart extends TwoFields {
  surface: SoluteInterface;
  matrices: Record<Region, BlockMatrix[]>;
  fixed: Uint8Array;
  /** The multiplier of the Robin–Robin splitting. */
  flux: Float64Array;
}

export interface StepData {
  load: Float64Array;
  /** The values of the fixed unknowns. */
  given: Float64Array;
  past: Float64Array;
  /** The `past` of the step before. */
  older: Float64Array;
}

export interface Stepped {
  values: Float64Array;
  /** What the interface adds to the load. */
  exchange: Float64Array;
}

type Step = (data: StepData) => Stepped;

const NEWTON = { tolerance: 1e-8, steps: 100 };

/** Factors some regions with a matrix on the interface. The solver takes the interface's load too. */
function tied(
  apart: Apart,
  regions: readonly Region[],
  tie: BlockMatrix,
): (data: StepData, more?: Float64Array) => Stepped {
  const solve = factorOn(apart, regions, [...regions.flatMap((region) => apart.matrices[region]), tie], apart.fixed);
  return ({ load: own, given }, more) => {
    const values = solve(more ? own.map((entry, k) => entry + more[k]) : own, given);
    const exchange = productOf([tie], values, -1);
    if (more) addMultiple(exchange, 1, more);
    return { values, exchange };
  };
}

/** W = δ^−q |[c]|^(q−2) */
function penaltyAt({ surface }: Apart, { weight, exponent }: Coupling, values: Float64Array): KnownValue {
  const [jump] = known(surface.jump, values);
  return (point) => weight * Math.abs(jump(point)) ** (exponent - 2);
}

/** ∫ W [c][v], with both regions in one solve (Ervin et al., 2017). Newton's method takes q > 2. */
function monolithic(apart: Apart, coupling: Coupling): Step {
  const { workspace, space, surface } = apart;
  const { weight, exponent } = coupling;
  const tieOf = (factor: number | KnownValue): BlockMatrix =>
    assemble(workspace, space, [term(surface.domain, surface.jump, surface.jump, factor)]);
  if (exponent === 2) return tied(apart, REGIONS, tieOf(weight));

  function improved(data: StepData, guess: Float64Array): Stepped {
    const penalty = penaltyAt(apart, coupling, guess);
    const tangent = tieOf((point) => (exponent - 1) * penalty(point));
    return tied(apart, REGIONS, tangent)(data, productOf([tangent], guess, (exponent - 2) / (exponent - 1)));
  }
  return (data) => {
    const changes: string[] = [];
    for (let guess = data.past; changes.length < NEWTON.steps;) {
      const next = workspace.scope(() => improved(data, guess));
      const change = largest(next.values.map((entry, k) => entry - guess[k])) / (largest(next.values) || 1);
      if (change <= NEWTON.tolerance) return next;
      changes.push(change.toExponential(0));
      guess = next.values;
    }
    throw new ComputationError(
      `Newton's method for the solute's penalty did not converge. Its changes were ${changes.join(', ')}. ` +
        'Lower transport.method.exponent.',
    );
  };
}

/** ∫ (Wⁿ⁻¹ cⁿ − √(Wⁿ⁻¹Wⁿ⁻²) c̃ⁿ⁻¹) v on each side, where c̃ is the other's. Nothing joins them within a step. */
function partitioned(apart: Apart, coupling: Coupling): Step {
  const { workspace, space, surface } = apart;
  if (coupling.exponent === 2) {
    const solve = tied(apart, REGIONS, surface.massOn(REGIONS, coupling.weight));
    return (data) => solve(data, productOf([surface.mass], surface.across(data.past), coupling.weight));
  }
  return (data) => {
    const [last, before] = [data.past, data.older].map((values) => penaltyAt(apart, coupling, values));
    const loads = REGIONS.map((region) => {
      const [other] = known(surface.traces[region], surface.across(data.past));
      return load(surface.domain, surface.traces[region], [
        (point) => Math.sqrt(last(point) * before(point)) * other(point),
      ]);
    });
    return tied(apart, REGIONS, surface.massOn(REGIONS, last))(data, assembleSum(workspace, space, loads));
  };
}

function robinRobin(apart: Apart, { weight }: Coupling): Step {
  const { space, fields, surface, flux } = apart;
  const solvers = byRegion((region) => tied(apart, [region], surface.massOn([region], weight)));
  return (data) => {
    const whole = { values: new Float64Array(space.size), exchange: new Float64Array(space.size) };
    const solve = byRegion((region) => (robinLoad: Float64Array) => {
      const { start, end } = fields[region];
      const { values, exchange } = solvers[region](data, robinLoad);
      whole.values.set(values.subarray(start, end), start);
      addMultiple(whole.exchange, 1, exchange);
      return values;
    });
    surface.robinStep(weight, data.past, flux, solve);
    return whole;
  };
}

export const STEPPERS: Record<CouplingName, (apart: Apart, coupling: Coupling) => Step> = {
  monolithic,
  partitioned,
  'robin-robin': robinRobin,
};
