// Steps the solute. The running totals of its balance are stepped with it, by the same backward differences, so the
// balance has no error of its own.
import { assemble, assembleSum } from '../../fem/assemble.js';
import { load, term } from '../../fem/forms.js';
import { known } from '../../fem/known.js';
import { along, grad, normal, otherSide, value } from '../../fem/operators.js';
import { BackwardDifferences, march, type TimeStep } from '../../fem/time-steps.js';
import type { Region } from '../../model/case.js';
import type { Schedule } from '../../model/time.js';
import type { BlockMatrix } from '../../linalg/block-matrix.js';
import { addMultiple, dot } from '../../linalg/vector.js';
import { REGIONS, byRegion } from '../meshes/coupled-mesh.js';
import { STEPPERS, type Coupling } from './couplings.js';
import { cellLoads, cellsOf, steadyTerms } from './forms.js';
import { coefficientOf } from '../../fem/stokes.js';
import { SoluteBalance } from './balance.js';
import { factorOn, SoluteInterface } from './interface.js';
import { productOf, type Setting } from './setting.js';

export interface Start {
  values: Float64Array;
  /** λ = (D∇c − ½uc)·n out of the fluid, on its unknowns. The Robin–Robin splitting updates it in place. */
  flux: Float64Array;
}

export interface Solute {
  time: number;
  isSaved: boolean;
  values: Float64Array;
  /** Since t = 0. */
  supplied: number;
  removed: number;
  /** With the fluid that the bed has stored. */
  stored: number;
  /** Through each boundary piece, on balance. */
  out: number[];
}

/** rate × (φ c, v) */
function storage(setting: Setting, region: Region, rate: number): BlockMatrix {
  const { workspace, space, fields, media } = setting;
  const c = value(fields[region]);
  return assemble(workspace, space, [term(cellsOf(setting, region), c, c, rate * media[region].porosity)]);
}

/** The projections of the initial concentration, which keeps its mass, and of its flux. */
export function startOf(setting: Setting): Start {
  const { workspace, space, mesh, media, fields, carrier } = setting;
  const zeros = (): Float64Array => new Float64Array(space.size);
  if (REGIONS.every((region) => !media[region].initial)) return { values: zeros(), flux: zeros() };
  return workspace.scope(() => {
    const masses = REGIONS.map((region) => storage(setting, region, 1 / media[region].porosity));
    const loads = cellLoads(setting, (region) => media[region].initial && coefficientOf(media[region].initial));
    const values = factorOn(setting, REGIONS, masses, new Uint8Array(space.size))(assembleSum(workspace, space, loads));

    const surface = new SoluteInterface(setting);
    const [c] = known(surface.traces.fluid, values);
    const [slope] = known(along(otherSide(grad(fields.fluid)), normal(mesh.dimension)), values);
    const entering = load(surface.domain, surface.traces.fluid, [
      (point) =>
        (dot(carrier.velocity(point.x, 'fluid'), point.normal) * c(point)) / 2 - media.fluid.diffusivity * slope(point),
    ]);
    const isOff = new Uint8Array(space.size).fill(1);
    for (const unknown of surface.unknowns.fluid) isOff[unknown] = 0;
    const project = factorOn(setting, ['fluid'], [surface.massOn(['fluid'], 1)], isOff);
    return { values, flux: project(assembleSum(workspace, space, [entering])) };
  });
}

/** Sees the start and each step, with the balance on the flow of that time. */
export type Visitor = (solute: Solute, balance: SoluteBalance) => void;

/** The totals that follow the concentration in a state, before those of the pieces. */
const TOTALS = 3;

function soluteIn({ space: { size } }: Setting, state: Float64Array, time: number, isSaved: boolean): Solute {
  const [supplied, removed, stored, ...out] = state.subarray(size);
  return { time, isSaved, values: state.subarray(0, size), supplied, removed, stored, out };
}

/** What one step hands to the next. */
interface Memory {
  flux: Float64Array;
  older: Float64Array;
}

/** Shows the start, and returns its state. */
function begin(balance: SoluteBalance, { values, flux }: Start, visit: Visitor): [Float64Array, Memory] {
  const { setting } = balance;
  const state = new Float64Array(setting.space.size + TOTALS + setting.pieces.length);
  state.set(values);
  visit(soluteIn(setting, state, 0, true), balance);
  return [state, { flux, older: values }];
}

/** Assembles the equations on one flow. For each rate, it then factors them, and gives the state after a step. */
function stepperOn(
  balance: SoluteBalance,
  coupling: Coupling,
  memory: Memory,
  visit: Visitor,
): (rate: number) => (step: TimeStep) => Float64Array {
  const { setting } = balance;
  const { workspace, space } = setting;
  const { size } = space;
  const steady = byRegion((region) => assemble(workspace, space, steadyTerms(setting, region)));
  const surface = new SoluteInterface(setting);
  return (rate) => {
    const stores = byRegion((region) => storage(setting, region, rate));
    const matrices = byRegion((region) => [steady[region], stores[region]]);
    // The same unknowns are fixed at every time.
    const { fixed } = balance.constraintsAt(1 / rate);
    const step = STEPPERS[coupling.name]({ ...setting, surface, matrices, fixed, flux: memory.flux }, coupling);
    return ({ time, past: before, isSaved }) => {
      const [supply, past] = [balance.supplyAt(time), before.subarray(0, size)];
      const whole = productOf(Object.values(stores), past);
      addMultiple(whole, 1, supply.load);
      const { given } = balance.constraintsAt(time);
      const { values, exchange } = step({ load: whole, given, past, older: memory.older });
      memory.older = past;
      const residual = (): Float64Array =>
        productOf(Object.values(matrices).flat(), values).map((entry, k) => whole[k] + exchange[k] - entry);

      const state = before.slice();
      state.set(values);
      balance.rates(supply, values, residual).forEach((entry, k) => (state[size + k] += entry / rate));
      visit(soluteIn(setting, state, time, isSaved), balance);
      return state;
    };
  };
}

/** On a steady flow, the matrix is factored at most twice. */
export function evolveSolute(
  setting: Setting,
  { schedule, coupling, start }: { schedule: Schedule; coupling: Coupling; start: Start },
  visit: Visitor,
): void {
  const { workspace } = setting;
  const balance = new SoluteBalance(setting);
  const [initial, memory] = begin(balance, start, visit);
  workspace.scope(() => march(workspace, schedule, initial, stepperOn(balance, coupling, memory, visit)));
}

/**
 * For a flow in time: returns a function that takes one step, on the velocity at that step's end (Ervin et al., 2017).
 * The start is shown on the flow of the first step.
 */
export function soluteStepper(schedule: Schedule, visit: Visitor): (setting: Setting, coupling: Coupling) => void {
  let run: { differences: BackwardDifferences; memory: Memory } | undefined;
  return (setting, coupling) => {
    const balance = new SoluteBalance(setting);
    if (!run) {
      const [initial, memory] = begin(balance, startOf(setting), visit);
      run = { differences: new BackwardDifferences(schedule, initial), memory };
    }
    const { differences, memory } = run;
    setting.workspace.scope(() => {
      const advance = stepperOn(balance, coupling, memory, visit)(differences.rate);
      differences.accept(advance(differences.next()));
    });
  };
}
