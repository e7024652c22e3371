import { computeCell, resolveCase, solveCase } from '../../src/index.js';
import { blockChecks } from '../rheology/block-paper.js';
import {
  bars,
  BARS_K,
  binghamSlit,
  CONCRETE,
  CONCRETE_FLUXES,
  powerLaw,
  powerLawSlit,
  SLIT,
  tangentGap,
  throughFlow,
} from '../rheology/fluids.js';
import { checksOf, type Check } from './check.js';

const consistency = checksOf('consistency', 'A problem of Kolařík, Patzák and Zeman');
const independent = checksOf('independent', 'Independent Taylor–Hood program');
const closed = checksOf('closed form', 'Closed form');
const EXAMPLE = 'examples/bingham-bars.yaml';
/** The paper's μ = 1, with τ = μD. */
const NEWTONIAN = { viscosity: 0.5, rheology: { ...CONCRETE.rheology, yieldStress: 0 } };

async function* cells(): AsyncIterable<Check> {
  for (const [radius, K, slip] of [
    [0.125, 0.06494, -0.4423],
    [0.25, 0.0199, -0.3038],
    [0.35, 0.005177, -0.1976],
  ]) {
    const cell = await computeCell(
      { ...bars(radius), fluid: NEWTONIAN, gradients: [[-1, 0]] },
      { offset: 0.5 - radius, tol: 1e-3 },
    );
    const [along, across] = cell.flowCurve[0].flux.value;
    yield independent.near(`bars of radius ${radius}, no yield stress: K`, along * NEWTONIAN.viscosity, K, 0.01);
    yield consistency.atMost(`bars of radius ${radius}: K₁₂ over K₁₁`, Math.abs(across / along), 1e-3);
    yield independent.near(`bars of radius ${radius}: C_bl`, cell.interface.N.value, slip, 0.01);
  }
  const [{ flux }] = (await computeCell({ ...bars(), fluid: NEWTONIAN, gradients: [[-1, 0]] }, { tol: 1e-5 }))
    .flowCurve;
  yield checksOf('independent', 'Fundamental solutions').near(
    'no yield stress: K',
    flux.value[0] * NEWTONIAN.viscosity,
    BARS_K,
    1e-5,
  );
  const { flowCurve } = await computeCell('cells/bars-bingham.yaml');
  for (const [k, [G, flux]] of CONCRETE_FLUXES.entries())
    yield independent.near(`Bingham cell, G = ${G}: flux`, flowCurve[k].flux.value[0], flux, 0.02);
  yield independent.atMost(
    'Bingham cell: most Newton steps from rest',
    Math.max(...flowCurve.map(({ steps }) => steps)),
    7,
  );
  yield consistency.atMost('Bingham cell: tangent against central differences', tangentGap(CONCRETE, [-90, 40]), 1e-5);

  const slitFlux = async (fluid, G: number) =>
    (await computeCell({ ...SLIT, fluid, gradients: [[-G, 0]] })).flowCurve[0].flux.value[0];
  for (const n of [0.3, 1.6])
    yield closed.near(
      `power law of index ${n} in a slit: flux`,
      await slitFlux(powerLaw(n), 7),
      powerLawSlit(n, 0.25, 7),
      1e-3,
    );
  const stiff = { viscosity: 1, rheology: { model: 'bingham', yieldStress: 1, regularization: 1e4 } };
  yield closed.near(
    'Bingham fluid in a slit, 40% plug: flux',
    await slitFlux(stiff, 10),
    binghamSlit(1, 1, 0.25, 10),
    2e-3,
  );
  // Far beyond its knee, a Carreau fluid follows the power law with the consistency μ time^(n − 1).
  const carreau = { viscosity: 2e3, rheology: { model: 'carreau', index: 0.5, time: 1e6 } };
  yield closed.near('Carreau fluid in a slit: flux', await slitFlux(carreau, 7), powerLawSlit(0.5, 0.25, 7), 1e-3);
}

async function* cases(): AsyncIterable<Check> {
  for (const [name, fluid, speed] of [
    ['Newtonian', NEWTONIAN, 1],
    ['Bingham', CONCRETE, 0.0331],
  ] as const) {
    const description = throughFlow(fluid, speed, { resolution: 4, estimate: false });
    const [above, inside] = (await solveCase(description)).probes;
    const drop = fluid === NEWTONIAN ? 100.5 : 400;
    yield consistency.near(`${name} through-flow: velocity`, -inside.velocity[1], speed, 1e-3);
    yield independent.near(`${name} through-flow: pressure drop`, above.pressure, drop, 0.01);
    const [resolved] = (await resolveCase(description, { method: 'fem', tol: 1e-2 })).probes;
    yield consistency.near(
      `${name} through-flow: pressure drop, against the resolved one`,
      above.pressure,
      resolved.pressure,
      0.1,
    );
  }

  // A power law's flux goes as the nth root of the gradient, so one finely solved cell gives the drop over four rows.
  const [fluid, cell] = [powerLaw(3), bars(0.35)];
  const [{ flux }] = (await computeCell({ ...cell, fluid, gradients: [[0, -1]] }, { tol: 3e-4 })).flowCurve;
  const dense = { bed: { cell, scale: 1, top: 0 }, interface: { offset: 0.15 } };
  const [top] = (await solveCase({ ...throughFlow(fluid, flux.value[1], { resolution: 2 }), ...dense })).probes;
  const quantity = 'through-flow of index 3: error of the pressure drop, against its estimate';
  yield checksOf('consistency', 'The cell on finer meshes').atMost(
    quantity,
    Math.abs(top.pressure - 4),
    top.error.pressure,
  );

  const macro = await solveCase(EXAMPLE);
  const [before, last] = macro.rheology.history.slice(-2).map(({ residual }) => residual);
  yield consistency.atLeast("pouring onto bars: order of Newton's last step", Math.log(last) / Math.log(before), 1.7);
  const [[ours], [resolved]] = [macro.probes, (await resolveCase(EXAMPLE, { method: 'fem', tol: 1e-2 })).probes];
  yield consistency.near(
    'pouring onto bars: pressure, against the resolved one',
    ours.pressure,
    resolved.pressure,
    0.05,
  );
  yield consistency.near(
    'pouring onto bars: velocity, against the resolved one',
    ours.velocity[1],
    resolved.velocity[1],
    0.05,
  );
}

export async function* nonNewtonianFluids(): AsyncIterable<Check> {
  yield* cells();
  yield* cases();
  yield* blockChecks();
}
