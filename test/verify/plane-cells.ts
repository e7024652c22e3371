import { computeCell } from '../../src/index.js';
import { cylinderArray, DRAGS, listed, NAMES, REFERENCES, SOLID_FRACTIONS } from '../plane-references.js';
import { checksOf, knownMiss, type Check } from './check.js';

const independent = checksOf('independent', 'Fundamental solutions');

/** The drags of square arrays at `SOLID_FRACTIONS`, as the tests of Basilisk transcribe them. */
const SANGANI_ACRIVOS = [15.56, 24.83, 51.53, 102.9, 217.89, 532.55, 1763, 13520, 126300];

async function* tightReferences(): AsyncIterable<Check> {
  for (const { cell, offset, values } of REFERENCES) {
    const tolerance = cell === 'square' ? 1e-6 : 1e-9;
    const ours = listed(await computeCell(`cells/${cell}.json`, { offset, tol: tolerance }), 'value');
    for (const [i, name] of NAMES.entries()) {
      yield independent.near(`${cell}: ${name}`, ours[i], values[i], tolerance);
    }
  }
}

async function* cylinderDrags(): AsyncIterable<Check> {
  for (const [lattice, drags] of Object.entries(DRAGS)) {
    for (const [i, expected] of drags.entries()) {
      const { cell, areaPerCylinder } = cylinderArray(lattice, SOLID_FRACTIONS[i]);
      const ours = areaPerCylinder / (await computeCell(cell)).permeability.value[0][0];
      const quantity = `${lattice} array, c = ${SOLID_FRACTIONS[i]}: drag`;
      yield independent.near(quantity, ours, expected, 1e-6);
      if (lattice !== 'square') continue;
      const printed = checksOf('published', 'Sangani and Acrivos (1982)').near(
        quantity,
        ours,
        SANGANI_ACRIVOS[i],
        1e-3,
      );
      yield SOLID_FRACTIONS[i] < 0.75
        ? printed
        : knownMiss(printed, [127_531, 127_532], 'fundamental solutions give 127,531.6');
    }
  }
}

/** Eggenweiler (2022): K₁₁, K₁₂, K₂₂, N, Ns, M₁, M₂, with a dash for what is not printed there. */
const THESIS = [
  ['Table 4.1', 'circle', 0.25, 0.005, '- - - -0.30382536 - -0.047673165 -'],
  ['Table 4.2', 'ellipse', 0.5 - Math.sqrt(0.1), 0.005, '- - - -0.239629975 -0.271329853 -0.031028758 -0.003337094'],
  ['Table 6.1', 'circle', 0, 0.005, '1.99e-2 - 1.99e-2'],
  ['Table 6.1', 'circle-dense', 0, 0.005, '5.67e-4 - 5.67e-4'],
  ['Table 6.1', 'square', 0, 0.005, '1.99e-2 - 1.99e-2'],
  ['Table 6.1', 'staggered-circles', 0, 0.005, '5.63e-3 - 4.44e-3'],
  ['Table 6.1', 'ellipse', 0, 0.005, '1.23e-2 2.69e-3 1.23e-2'],
  ['Table 6.1', 'ellipse-left', 0, 0.005, '1.23e-2 -2.69e-3 1.23e-2'],
  ['Table 6.6', 'staggered-ellipses', 0, 0.005, '6.45e-4 5.10e-4 1.05e-3'],
  ['Table 6.9', 'circle', 0.001, 0.03, '- - - -5.48e-2 - -3.02e-3'],
  ['Table 6.9', 'circle-dense', 0.001, 0.03, '- - - -4.44e-2 - -2.10e-3'],
  ['Table 6.9', 'square', 0.001, 0.03, '- - - -2.44e-2 - -4.52e-4'],
  ['Table 6.9', 'staggered-circles', 0.001, 0.03, '- - - -2.82e-2 - -7.82e-4'],

  ['Table 6.9', 'ellipse', 0.001, 0.03, '- - - -5.68e-2 -2.72e-2 -3.95e-3 -3.34e-3'],
  ['Table 6.9', 'ellipse-left', 0.001, 0.03, '- - - -5.68e-2 2.72e-2 -3.95e-3 3.34e-3'],
  ['Figure 3.2', 'ellipse', 0.34, 0.005, '- - - -0.395818 -0.271778 -8.06716e-2 -3.33709e-3'],
  ['Figure 3.2', 'ellipse', 0.18, 0.005, '- - - -0.235818 -0.271778 -3.01407e-2 -3.33709e-3'],
  ['Figure 3.2', 'ellipse', 0.02, 0.005, '- - - -0.0758185 -0.271778 -5.20972e-3 -3.33709e-3'],
  ['Figure 5.2', 'circle', 0.34, 0.005, '- - - -0.394 - -7.91e-2'],
  ['Figure 5.2', 'circle', 0.26, 0.005, '- - - -0.314 - -5.08e-2'],
  ['Figure 5.2', 'circle', 0.18, 0.005, '- - - -0.234 - -2.88e-2'],
  ['Figure 5.2', 'circle', 0.1, 0.005, '- - - -0.154 - -1.33e-2'],
  ['Figure 5.2', 'circle', 0.02, 0.005, '- - - -0.0738 - -4.24e-3'],
] as const;

export const PAPERS = [
  ...THESIS.map(([place, ...row]) => [`Eggenweiler (2022), ${place}`, ...row] as const),
  ['Rybak et al. (2021)', 'circle-dense', 0, 0.005, '5.671e-4'],
  ['Rybak et al. (2021)', 'staggered-circles-dense', 0, 0.005, '4.147e-4 - 1.325e-4'],
  ['Rybak et al. (2021)', 'circle-dense', 0.032, 0.005, '- - - -5.13e-2'],
  ['Rybak et al. (2021)', 'circle-dense', 0.0625, 0.005, '- - - -9.23e-2'],
  ['Rybak et al. (2021)', 'circle', 0.25, 0.005, '1.999e-2 - - -0.300'],
] as const;

/** Printed figures that we miss, and the values of fundamental solutions, moved to the offset, that ours must have. */
const MISSED = {
  'ellipse, offset 0.001: Ns': -0.27178,
  'ellipse-left, offset 0.001: Ns': 0.27178,
  'circle-dense, offset 0.032: N': -0.07544,
  'circle-dense, offset 0.063: N': -0.10594,
  'circle, offset 0.25: N': -0.30382,
};

async function* publishedCells(): AsyncIterable<Check> {
  for (const [source, cell, offset, tolerance, printed] of PAPERS) {
    const ours = listed(await computeCell(`cells/${cell}.json`, { offset, tol: 1e-4 }), 'value');
    const place = offset > 0 ? `, offset ${Number(offset.toFixed(3))}` : '';
    for (const [i, entry] of printed.split(' ').entries()) {
      if (entry === '-') continue;
      const check = checksOf('published', source).near(
        `${cell}${place}: ${NAMES[i]}`,
        ours[i],
        Number(entry),
        tolerance,
      );
      const right = MISSED[check.quantity];
      yield right ? knownMiss(check, [right - 1e-4, right + 1e-4], `fundamental solutions give ${right}`) : check;
    }
  }
}

export async function* planeCells(): AsyncIterable<Check> {
  yield* tightReferences();
  yield* cylinderDrags();
  yield* publishedCells();
}
