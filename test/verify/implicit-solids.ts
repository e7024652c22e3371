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

export async function* implicitSolids(): AsyncIterable<Row> {
  for (const [name, solid, expected] of CELLS) {
    const { permeability } = await computeCell({ solids: [solid] }, { axis: 'x' });
    const [value, error] = [permeability.value[0][0], permeability.error[0][0]];
    yield near(`${name}: K`, value, expected, 0.01);
    yield atMost(`${name}: the true error over the stated one`, Math.abs(value - expected) / error, 1);
  }
}
