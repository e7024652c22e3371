// Steps the solute. The running totals of its balance are stepped with it, by the same backward differences, so the
// balance has no error of its own.
import { assemble, assembleSum } from '../../fem/assemble.js';
import { load, term } from '../../fem/forms.js';
import { known } from '../../fem/known.js';
import { along, grad, normal, otherSide, value } from '../../fem/operators.js';
import { march } from '../../fem/time-steps.js';
import type { Region } from '../../model/case.js';
import type { Schedule } from '../../model/time.js';
import type { BlockMatrix } from '../../linalg/block-matrix.js';
import { addMultiple, dot } from '../../linalg/vector.js';
import { REGIONS, byRegion } from '../meshes/coupled-mesh.js';
import { STEPPERS, type Coupling } from './couplings.js';
import { cellLoads, cellsOf, steadyTerms } from './forms.js';
import { coefficientOf } from '../../fem/stokes.js';
import type { SoluteBalance } from './balance.js';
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

/** `visit` sees the start and each step. */
export function evolveSolute(
  setting: Setting,
  balance: SoluteBalance,
  { schedule, coupling, start }: { schedule: Schedule; coupling: Coupling; start: Start },
  visit: (solute: Solute) => void,
): void {
  const { workspace, space, pieces } = setting;
  const { size } = space;
  function show(time: number, isSaved: boolean, state: Float64Array): Float64Array {
    const [supplied, removed, ...out] = state.subarray(size);
    visit({ time, isSaved, values: state.subarray(0, size), supplied, removed, out });
    return state;
  }
  const initial = new Float64Array(size + 2 + pieces.length);
  initial.set(start.values);

  workspace.scope(() => {
    const steady = byRegion((region) => assemble(workspace, space, steadyTerms(setting, region)));
    const surface = new SoluteInterface(setting);
    const { fixed } = balance.constraintsAt(schedule.end);
    march(workspace, schedule, show(0, true, initial), (rate) => {
      const stores = byRegion((region) => storage(setting, region, rate));
      const matrices = byRegion((region) => [steady[region], stores[region]]);
      const step = STEPPERS[coupling.name]({ ...setting, surface, matrices, fixed, flux: start.flux }, coupling);
      return ({ time, past: before, isSaved }) => {
        const [supply, past] = [balance.supplyAt(time), before.subarray(0, size)];
        const whole = productOf(Object.values(stores), past);
        addMultiple(whole, 1, supply.load);
        const { values, exchange } = step({ load: whole, given: balance.constraintsAt(time).given, past });
        const residual = (): Float64Array =>
          productOf(Object.values(matrices).flat(), values).map((entry, k) => whole[k] + exchange[k] - entry);

        const state = before.slice();
        state.set(values);
        balance.rates(supply, values, residual).forEach((entry, k) => (state[size + k] += entry / rate));
        return show(time, isSaved, state);
      };
    });
  });
}
