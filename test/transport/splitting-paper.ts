// The energy identity and the tests of Burman, Durst, Fernández and Guzmán's Robin–Robin splitting.
import { distance, interpolate, unitMesh } from '../../examples/common/unit-mesh.js';
import { EXACT, heatWaveErrors, initialState, splitting, twoLayers } from '../../examples/heat-wave.js';
import { SoluteInterface } from '../../src/macro/transport/interface.js';
import { Mesh } from '../../src/mesh/mesh.js';
import { checksOfPaper } from '../verify/check.js';
import { modelProblem } from './tools.js';

const { PI, sin, cos, exp } = Math;
const { published, independent, consistency } = checksOfPaper('Burman, Durst, Fernández and Guzmán');
const minus = (a, b) => a.map((entry, k) => entry - b[k]);

/** The L² errors of the heat–heat problem at t = 1/4, with Δt = 1/n. */
function heatErrors(mesh, n, { value: exact, flux, source }) {
  const { setting, run, norm } = modelProblem(mesh, 1, { exact, source });
  const [values, lambda] = [exact, flux].map((data) =>
    interpolate(setting.space.fields, setting.space.size, (x) => data(x, 0)),
  );
  let last;
  run(0.25, n / 4, { name: 'robin-robin', weight: 1 }, (state) => (last = state.values), { values, flux: lambda });
  const [u, w] = ['fluid', 'bed'].map((region) => norm(region, last, (x) => [exact(x, 0.25)]));
  return { u, w };
}

const MODE = {
  value: ([x, y], t) => exp(-2 * PI ** 2 * t) * sin(PI * x) * sin(PI * y),
  flux: ([x, y], t) => PI * exp(-2 * PI ** 2 * t) * sin(PI * x) * cos(PI * y),
};

/** On a mesh that is sheared to fit the interface y = x/2 + 1/4. */
function slantedError(n) {
  const shear = ([x, y]) => [x, y + (x - 0.5) * Math.min(y, 1 - y)];
  const { cells } = unitMesh(2, n, ([, y]) => (y < 0.5 ? 'fluid' : 'bed'));
  const mesh = new Mesh(
    2,
    cells.map((cell) => ({ ...cell, corners: cell.corners.map(shear) })),
  );
  const flux = ([x, y], t) => (2 * EXACT.flux([x, y], t) - EXACT.flux([y, x], t)) / Math.sqrt(5);
  return heatErrors(mesh, n, { ...EXACT, flux }).u;
}

/** The largest |Z′ + S′ − Z|/Z over some steps without sources. k is 1 for heat and 2 for a wave. */
function energyDefect(k, a, dt) {
  const layers = twoLayers(8);
  const { setting, run, norm, gradientNorm } = modelProblem(layers.mesh, 1, { exact: () => 0 });
  const states = [initialState(layers)];
  if (k === 2) {
    const advance = splitting(layers, dt, a, () => 0);
    for (let step = 0; step < 5; step++) states.push(advance(states[step], 0));
  } else {
    const { u, w, flux } = states.pop();
    const keep = ({ values }) => states.push({ u: values, w: values, q: values, flux: flux.slice() });
    run(5 * dt, 5, { name: 'robin-robin', weight: a }, keep, { values: u.map((entry, i) => entry + w[i]), flux });
  }

  const surface = new SoluteInterface(setting);
  const onSeam = (values) =>
    distance(setting.workspace, surface.domain, surface.traces.bed, surface.across(values)) ** 2;
  const [L2, H1] = [norm, gradientNorm].map((of) => (region, values) => of(region, values) ** 2);
  const energy = ({ u, w, q, flux }) =>
    (L2('bed', q) + L2('fluid', u) + (k - 1) * H1('bed', w) + dt * (a * onSeam(u) + onSeam(flux) / a)) / 2;
  const defects = states.slice(1).map((next, step) => {
    const last = states[step];
    const d = k === 1 ? next.q : minus(next.w, last.w).map((entry) => entry / dt);
    const lost =
      dt * H1('fluid', next.u) +
      (2 - k) * (dt * H1('bed', next.w) + L2('bed', minus(next.q, last.q)) / 2) +
      L2('fluid', minus(next.u, last.u)) / 2 +
      (dt * a * onSeam(minus(surface.across(d), last.u))) / 2;
    return Math.abs(energy(next) + lost - energy(last)) / energy(last);
  });
  return Math.max(...defects);
}

const HEAT = { 32: { u: 1.9e-2, w: 9.57e-3 }, 64: { u: 3.535e-3, w: 7.302e-4 }, 128: { u: 4.761e-4, w: 3.255e-4 } };
const PRINTED_HEAT = { 32: { u: 0.02, w: 9.6e-3 }, 64: { u: 3.5e-3, w: 7.3e-4 }, 128: { u: 4.8e-4, w: 3.3e-4 } };
const WAVE = {
  16: { u: 5.19e-7, q: 1.22e-6 },
  32: { u: 3.76e-7, q: 6.67e-7 },
  64: { u: 2.25e-7, q: 3.62e-7 },
  128: { u: 1.22e-7, q: 1.89e-7 },
};

export async function* splittingChecks() {
  for (const [k, name] of [
    [1, 'heat–heat'],
    [2, 'heat–wave'],
  ]) {
    for (const [a, dt] of [
      [1, 0.01],
      [7, 0.5],
    ])
      yield consistency.atMost(
        `${name}, a = ${a}, Δt = ${dt}: defect of the energy identity`,
        energyDefect(k, a, dt),
        1e-11,
      );
  }
  for (const n of [32, 64, 128]) {
    const errors = heatErrors(twoLayers(n).mesh, n, MODE);
    for (const key in errors) {
      const quantity = `heat–heat, Δt = 1/${n}: error of ${key}`;
      yield independent.near(quantity, errors[key], HEAT[n][key], 0.02);
      // The paper prints one or two digits.
      yield published.near(quantity, errors[key], PRINTED_HEAT[n][key], 0.06);
    }
  }
  for (const n of [16, 32, 64, 128]) {
    const errors = heatWaveErrors(n);
    for (const key in errors)
      yield published.near(`heat–wave, Δt = 1/${n}: error of ${key}`, errors[key], WAVE[n][key], 0.02);
  }
  // On coarse meshes the error in space, of second order, still counts.
  const n = 128;
  const rate = Math.log2(slantedError(n) / slantedError(2 * n));
  const quantity = `slanted interface: rate from Δt = 1/${n} to 1/${2 * n}`;
  yield published.near(quantity, rate, 0.94, 0.14);
}
