// The validation studies of Eggenweiler (2022) and Rybak et al. (2021), against elements on the resolved pores.
import { resolveCase, solveCase, validateCase } from '../../src/index.js';
import { readCase } from '../../src/input/case/read.js';
import { RESOLVED_BED_PRESSURES, resolvedLidErrors } from '../pore/flows.js';
import { checksOf, checksOfPaper, knownMiss, type Check } from './check.js';

const [THESIS, RYBAK] = ['Eggenweiler (2022)', 'Rybak et al. (2021)'];
const POINTWISE = { method: 'fem', averaging: 'none', tol: 1e-3 } as const;
const HEADROOM = 0.5 - Math.sqrt(0.1);

const freeFem = checksOf('independent', 'FreeFEM');
const rybak = checksOfPaper(RYBAK);

const entryOf = ({ laws }, name: string, fitted = false) =>
  laws.find(({ law, calibrated }) => law === name && calibrated === fitted);

/** An example with another cell, whose grains reach y = 0. */
async function exampleWith(name: string, cell: string, changes: { scale?: number } & Record<string, unknown> = {}) {
  const { description } = await readCase(`examples/${name}.yaml`);
  const { scale = description.bed.scale as number, ...rest } = changes;
  const placed = { ...description, interface: undefined, ...rest, bed: { cell: `cells/${cell}.json`, scale, top: 0 } };
  const { headroom } = (await readCase(placed)).flowCase.beds[0] as { headroom: number };
  return { ...placed, bed: { ...placed.bed, top: scale * headroom } };
}

export async function* doubleLid(): AsyncIterable<Check> {
  const lid = await exampleWith('double-lid-ellipses', 'ellipse');
  const given = { ...lid, bed: { ...lid.bed, top: 0 }, method: { degree: 6, resolution: 16, estimate: false } };
  const resolved = await resolveCase(given, { method: 'fem' });
  yield freeFem.atMost('resolved double lid: velocity error of elements', resolvedLidErrors(resolved).velocity, 1e-4);

  for (const share of [0, 0.25, 0.5, 0.75, 1]) {
    const result = await solveCase({ ...given, interface: { law: 'higher-order', offset: share * HEADROOM } });
    const name = `higher-order law, offset ${(share * HEADROOM).toFixed(3)}`;
    const offBy = (pressure: number, k: number) => Math.abs(result.probes[4 + k].pressure / pressure - 1);
    yield freeFem.atMost(`${name}: velocity error`, resolvedLidErrors(result).velocity, 1e-4);
    const check = freeFem.atMost(`${name}: bed pressure error`, Math.max(...RESOLVED_BED_PRESSURES.map(offBy)), 0.01);
    yield share < 0.5
      ? check
      : knownMiss(check, [0.01, 0.0115], "about half of it grows with depth, and is Darcy's law's own");
  }

  const errorsAt = (scale: number) =>
    validateCase(
      { ...given, bed: { ...given.bed, scale }, interface: { offset: HEADROOM } },
      { method: 'fem', tol: 1e-5, calibrate: false },
    );
  const [large, small] = [await errorsAt(0.1), await errorsAt(0.05)];
  const orderOf = (law: string, part: string) =>
    Math.log2(entryOf(large, law).errors[part] / entryOf(small, law).errors[part]);
  for (const part of ['velocity', 'pressure']) {
    const quantity = `${part} error: the higher-order law's order in the grain size, against the generalized law's`;
    yield checksOf('consistency', 'Resolved flow').atLeast(
      quantity,
      orderOf('higher-order', part),
      orderOf('generalized', part),
    );
  }
}

/** Tables 6.2 and 6.10: the best α, and the errors of u at x = 0.5 under it, under α = 1 and under the generalized law. */
const PRESSURE_DRIVEN = [
  ['circle', 2.8, 3.401e-3, 2.794e-2, 1.205e-3],
  ['circle-dense', 0.5, 2.838e-3, 6.941e-3, 1.044e-3],
  ['square', 7.1, 2.632e-3, 3.758e-2, 1.176e-3],
  ['staggered-circles', 3.0, 4.092e-3, 3.089e-2, 1.257e-3],
  ['ellipse', 2.0, 2.901e-3, 1.738e-2, 7.779e-4],
  ['ellipse-left', 2.0, 2.901e-3, 1.738e-2, 8.253e-4],
] as const;

/**
 * Along the bed, both laws give a parabola with one free slip velocity, so neither can beat the best α. The table's
 * smaller errors for the generalized law are those of the free fluid alone.
 */
function freeFluidError(result): number {
  const [heights, { u }] = [result.reference.heights[0], result.reference.sections[0]];
  const model = entryOf(result, 'generalized').sections[0].u;
  const integral = (square: (k: number) => number) =>
    heights.slice(1, -1).reduce((sum, y, k) => sum + (y > 0 ? (heights[k + 2] - heights[k]) * square(k + 1) : 0), 0);
  return Math.sqrt(integral((k) => (u[k] - model[k]) ** 2) / integral((k) => u[k] ** 2));
}

export async function* pressureDriven(): AsyncIterable<Check> {
  for (const [cell, alpha, ...errors] of PRESSURE_DRIVEN) {
    const given = await exampleWith('pressure-driven', cell, { scale: cell === 'staggered-circles' ? 0.1 : 0.05 });
    const result = await validateCase(
      { ...given, method: { degree: 3, resolution: 12 } },
      { ...POINTWISE, sections: [0.5] },
    );
    const best = result.calibration.alpha.sections[0].u;
    const [plain, generalized] = ['beavers-joseph', 'generalized'].map(
      (law) => entryOf(result, law).sections[0].errors.u,
    );
    const { near, withinFactor } = checksOf('published', `${THESIS}, Table 6.10`);
    yield checksOf('published', `${THESIS}, Table 6.2`).near(`${cell}: best α`, best.value, alpha, 0.15);
    yield withinFactor(`${cell}: error with the best α`, best.error, errors[0], 2);
    yield withinFactor(`${cell}: error with α = 1`, plain, errors[1], 2);
    yield knownMiss(
      near(`${cell}: error of the generalized law over the whole section`, generalized, errors[2], 0.1),
      [errors[0] / 2, 2 * errors[0]],
      'it can only equal the error with the best α',
    );
    yield withinFactor(`${cell}: error of the generalized law in the free fluid`, freeFluidError(result), errors[2], 2);
    const quantity = `${cell}: the generalized law's error is that of the best α`;
    yield checksOf('consistency', 'One family of profiles').near(quantity, generalized, best.error, 0.01);
  }
}

export async function* arbitraryFlows(): AsyncIterable<Check> {
  const lid = await exampleWith('double-lid', 'circle', { fluid: { viscosity: 1, stress: 'gradient' } });
  for (const [offset, plain, generalized] of [
    [0, 9.567e-3, 2.373e-3],
    [0.25, 2.003e-2, 1.176e-2],
  ]) {
    const given = { ...lid, bed: { ...lid.bed, top: 0 }, interface: { offset } };
    const result = await validateCase(given, { ...POINTWISE, sections: [0.4], calibrate: false });
    const errorOf = (law: string) => entryOf(result, law).sections[0].errors.u;
    const { withinFactor } = checksOf('published', `${THESIS}, Table 6.11`);
    yield withinFactor(`offset ${offset}: error with α = 1`, errorOf('beavers-joseph'), plain, 2);
    yield withinFactor(`offset ${offset}: error of the generalized law`, errorOf('generalized'), generalized, 2);
  }

  const filtration = await validateCase('examples/general-filtration.yaml', {
    ...POINTWISE,
    sections: [0.5, 0.7, 0.8, 0.9],
  });
  const alphas = filtration.calibration.alpha.sections.map(({ u }) => u.value);
  yield checksOfPaper(THESIS).consistency.atLeast(
    'the largest best α of four sections, over the least',
    Math.max(...alphas) / Math.min(...alphas),
    1.5,
  );

  const boundary = [
    { side: 'top', velocity: [0, '-0.2 * sin(pi * x)'] },
    { side: 'left', range: [0, 0.1], traction: [0, 0] },
    { side: 'right', range: [0, 0.5], traction: [0, 0] },
    { side: 'bottom', pressure: '-x' },
  ];
  const open = await validateCase(await exampleWith('general-filtration', 'circle', { boundary }), {
    method: 'fem',
    tol: 1e-3,
    sections: [0.2],
  });
  const errorOf = (...entry: [string, boolean?]) => entryOf(open, ...entry).sections[0].errors.u;
  yield rybak.consistency.atLeast(
    "filtration: Jäger–Mikelić's error, over the generalized law's",
    errorOf('jaeger-mikelic') / errorOf('generalized'),
    2,
  );
  yield rybak.consistency.atLeast(
    "filtration: Saffman's error, over the generalized law's",
    errorOf('saffman') / errorOf('generalized'),
    2,
  );
}

export async function* denseBeds(): AsyncIterable<Check> {
  const lid = await validateCase('examples/lid-driven-cavity.yaml', { ...POINTWISE, sections: [0.5] });
  const { alpha, offset } = lid.calibration;
  yield rybak.published.near('lid: best α', alpha.sections[0].u.value, 0.5, 0.2);
  yield rybak.consistency.near("lid: best offset from the grains' top", offset.sections[0].u.value, 0, 0.1);

  const { calibration } = await validateCase('examples/forced-infiltration.yaml', {
    method: 'fem',
    tol: 1e-3,
    sections: [0.5],
  });
  const usual = calibration.alpha.curve
    .filter(({ value }) => value >= 0.1 && value <= 4)
    .map(({ velocity }) => velocity);
  const pressures = calibration.offset.curve.map(({ pressure }) => pressure);
  yield rybak.consistency.atMost(
    'infiltration: spread of the velocity error for α from 0.1 to 4',
    Math.max(...usual) - Math.min(...usual),
    0.01,
  );
  yield rybak.consistency.atLeast(
    'infiltration: the worst pressure error of the offsets, over the best',
    Math.max(...pressures) / Math.min(...pressures),
    5,
  );
}
