// Minimal surfaces and formulas, against values from the method of fundamental solutions.
import { computeCell } from '../../src/index.js';
import { checksOf, type Row } from './check.js';

const { near, atMost } = checksOf('independent', 'Fundamental solutions');

const SCHWARZ_P = 'cos(2*pi*x) + cos(2*pi*y) + cos(2*pi*z) > 0';
const SPHERE = '(x - 0.45)^2 + (y - 0.5)^2 + (z - 0.57)^2 < 0.4^2';

const CELLS = [
  ['Gyroid', { shape: 'gyroid' }, 2.249e-3],
  ['Schwarz P', { shape: 'schwarz-p' }, 3.25e-3],
  ['Schwarz P as a formula', { shape: 'formula', inside: SCHWARZ_P }, 3.25e-3],
  ['A sphere of radius 0.4 as a formula', { shape: 'formula', inside: SPHERE }, 0.0131916],
] as const;

const SHEETS = [
  ['schwarz-p', 0.98],
  ['gyroid', 0.93],
  ['diamond', 0.85],
] as const;

async function permeabilityOf(solid, tol?: number): Promise<number[]> {
  const { permeability } = await computeCell({ solids: [solid] }, { axis: 'x', tol });
  return [permeability.value[0][0], permeability.error[0][0]];
}

/** A sheet parts two equal pore spaces. So its K is twice that of one of them in a thick solid, which grids resolve well. */
async function* thinSheets(): AsyncIterable<Row> {
  const checks = checksOf('consistency', 'One pore space in a thick solid');
  for (const [shape, porosity] of SHEETS) {
    const [half] = await permeabilityOf({ shape, porosity: porosity / 2 }, 0.007);
    const [value, error] = await permeabilityOf({ shape, porosity, sheet: true }, 0.05);
    const quantity = `A ${shape} sheet of porosity ${porosity}: the difference over the stated error`;
    yield checks.atMost(quantity, Math.abs(value - 2 * half) / error, 1);
  }
}

export async function* implicitSolids(): AsyncIterable<Row> {
  for (const [name, solid, expected] of CELLS) {
    const [value, error] = await permeabilityOf(solid);
    yield near(`${name}: K`, value, expected, 0.01);
    yield atMost(`${name}: the true error over the stated one`, Math.abs(value - expected) / error, 1);
  }
  yield* thinSheets();
}
