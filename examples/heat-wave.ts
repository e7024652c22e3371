// npx tsx examples/heat-wave.ts
//
// Heat below y = 3/4 and a wave above it, by the Robin–Robin splitting of Burman, Durst, Fernández and Guzmán:
//   ∂u/∂t − Δu = f below,   ∂q/∂t − Δw = f with q = ∂w/∂t above,   q = u and ∂w/∂y = ∂u/∂y between.
// A step solves each region once. The wave takes the place of the bed.
import { assemble, assembleSum } from '../src/fem/assemble.js';
import { overCells } from '../src/fem/domains.js';
import { load, term } from '../src/fem/forms.js';
import { grad, value, type Operator } from '../src/fem/operators.js';
import type { Field } from '../src/fem/space.js';
import type { Region } from '../src/model/case.js';
import { Workspace } from '../src/kernels/dense.js';
import type { BlockMatrix } from '../src/linalg/block-matrix.js';
import { addMultiple } from '../src/linalg/vector.js';
import { coupledMesh, REGIONS, byRegion } from '../src/macro/meshes/coupled-mesh.js';
import { factorOn, SoluteInterface } from '../src/macro/transport/interface.js';
import { productOf, twoFields, type TwoFields } from '../src/macro/transport/setting.js';
import { isRun } from './common/script.js';
import { distance, interpolate, unitMesh, type Point } from './common/unit-mesh.js';

type Data = (point: Point, time: number) => number;

/** `flux` is λ = ∂u/∂y on the interface. */
export type State = Record<'u' | 'w' | 'q' | 'flux', Float64Array>;

/** Linear elements on n × n squares, with one boundary piece. */
export function twoLayers(n: number): TwoFields {
  const mesh = unitMesh(2, n, ([, y]) => (y < 0.75 ? 'fluid' : 'bed'));
  return twoFields(
    new Workspace(),
    coupledMesh(mesh, 1, () => 0),
    1,
  );
}

/** Returns the function that steps a state to a time. `a` is the Robin parameter. */
export function splitting(
  layers: TwoFields,
  dt: number,
  a: number,
  source: Data,
): (state: State, time: number) => State {
  const { workspace, space, mesh, cells, fields, pieces } = layers;
  const surface = new SoluteInterface(layers);
  const fixed = new Uint8Array(space.size);
  for (const region of REGIONS) for (const unknown of fields[region].unknownsOn(pieces[0][region])) fixed[unknown] = 1;
  const domains = byRegion((region) => overCells(mesh, cells[region]));
  const gram = (region: Region, of: (field: Field) => Operator, factor: number): BlockMatrix =>
    assemble(workspace, space, [term(domains[region], of(fields[region]), of(fields[region]), factor)]);

  // Backward Euler below: (M/Δt + K + aG) u′ = M u/Δt + f + the Robin load.
  const heatMass = gram('fluid', value, 1 / dt);
  const heat = factorOn(layers, ['fluid'], [heatMass, gram('fluid', grad, 1), surface.massOn(['fluid'], a)], fixed);
  // The midpoint rule above, for d = (w′ − w)/Δt: (2M/Δt + KΔt/2 + aG) d = 2M q/Δt − K w + f + the Robin load.
  const [waveMass, stiffness] = [gram('bed', value, 2 / dt), gram('bed', grad, dt / 2)];
  const wave = factorOn(layers, ['bed'], [waveMass, stiffness, surface.massOn(['bed'], a)], fixed);

  return ({ u, w, q, flux: oldFlux }, time) => {
    const loads = REGIONS.map((region) => load(domains[region], value(fields[region]), [({ x }) => source(x, time)]));
    const known = workspace.scope(() => assembleSum(workspace, space, loads).slice());
    for (const part of [productOf([heatMass], u), productOf([waveMass], q), productOf([stiffness], w, -2 / dt)])
      addMultiple(known, 1, part);
    const plusKnown = (robin: Float64Array): Float64Array => robin.map((entry, k) => entry + known[k]);
    const flux = oldFlux.slice();
    let [d, heated] = [q, u];
    surface.robinStep(a, u, flux, {
      bed: (robin) => (d = wave(plusKnown(robin))),
      fluid: (robin) => (heated = heat(plusKnown(robin))),
    });
    return { u: heated, w: w.map((entry, k) => entry + dt * d[k]), q: q.map((entry, k) => 2 * d[k] - entry), flux };
  };
}

/** u = w = q, its flux, and the source that it takes. */
export const EXACT: Record<'value' | 'flux' | 'source', Data> = {
  value: ([x, y], t) => 1e-3 * Math.exp(t) * x * (1 - x) * y * (1 - y),
  flux: ([x, y], t) => 1e-3 * Math.exp(t) * x * (1 - x) * (1 - 2 * y),
  source: ([x, y], t) => EXACT.value([x, y], t) + 2e-3 * Math.exp(t) * (x * (1 - x) + y * (1 - y)),
};

export function initialState({ space, fields }: TwoFields): State {
  const at = (region: Region, data: Data): Float64Array => interpolate([fields[region]], space.size, (x) => data(x, 0));
  const w = at('bed', EXACT.value);
  return { u: at('fluid', EXACT.value), w, q: w, flux: at('fluid', EXACT.flux) };
}

/** The L² errors at t = 1/4, with h = Δt = 1/n. */
export function heatWaveErrors(n: number): { u: number; q: number } {
  const layers = twoLayers(n);
  const { workspace, mesh, cells, fields } = layers;
  const advance = splitting(layers, 1 / n, 1, EXACT.source);
  let state = initialState(layers);
  for (let step = 1; step <= n / 4; step++) state = advance(state, step / n);
  const errorIn = (region: Region, values: Float64Array): number =>
    distance(workspace, overCells(mesh, cells[region]), value(fields[region]), values, (x) => [EXACT.value(x, 0.25)]);
  return { u: errorIn('fluid', state.u), q: errorIn('bed', state.q) };
}

if (isRun(import.meta.url)) {
  for (const n of [16, 32, 64, 128]) {
    const { u, q } = heatWaveErrors(n);
    console.log(`Δt = 1/${n}: the error is ${u.toExponential(2)} in u and ${q.toExponential(2)} in q`);
  }
}
