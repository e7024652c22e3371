// Named constants for programs to include or import.
import {
  axialEntries,
  entryName,
  furtherEntries,
  interfaceEntries,
  interfaceEstimates,
  morphologyEntries,
  permeabilityEntries,
  tensorEntries,
  type Nested,
} from '../results/cell-entries.js';
import { unitName } from '../results/cell-facts.js';
import type { CellResult } from '../results/cell.js';
import type { Estimate } from '../offline/coefficients.js';
import { errorText } from '../io/text/digits.js';
import { figure, type Sheet } from './sheet.js';

function noteUnits(sheet: Sheet): void {
  const { result, notes } = sheet;
  notes.push(`K is in ${unitName(result)}^2 unless its name says otherwise.`);
  sheet.explainFurther();
  if (!result.interface) return;
  notes.push(
    'With l the cell unit, n out of the bed, t along it and T = mu grad(v) - p I, the interface conditions are',
    '  v.n = v_pm.n,   p_pm = -n.Tn + Ns t.Tn,   v.t = -(l N / mu) t.Tn + (l^2 / mu) M.grad(p_pm).',
  );
}

/** FreeFEM reads a whole number as a 32-bit integer unless it has an exponent. */
const real = (value: number): string => Number(figure(value)).toExponential();

/** Each curve as one array for its numbers, and one for each entry. A flow that is not steady is left out. */
function freeFemCurves({ result: { dispersion = [], inertia } }: Sheet): string[] {
  const arrays: [string, (number | null)[]][] = [['peclet', dispersion.map(({ peclet }) => peclet)]];
  for (const entry of dispersion.slice(0, 1).flatMap((point) => tensorEntries('Dstar', point))) {
    const [i, j] = entry.indices;
    arrays.push([entryName(entry), dispersion.map(({ value }) => value[i][j])]);
  }
  const steady = inertia?.points.filter(({ permeability }) => permeability.value !== null) ?? [];
  arrays.push(['reynolds', steady.map(({ reynolds }) => reynolds)]);
  arrays.push(['Kapp', steady.map(({ permeability }) => permeability.value)]);
  return arrays
    .filter(([, values]) => values.length > 0)
    .map(([name, values]) => `real[int] ${name} = [${values.map((value) => real(value ?? 0)).join(', ')}];`);
}

export function freeFem(sheet: Sheet): string {
  const { result } = sheet;
  const { length } = result;
  noteUnits(sheet);
  const lines = [`real porosity = ${real(sheet.porosity())};`];
  const K = [...permeabilityEntries(result), ...axialEntries(result)];
  for (const entry of [...K, ...interfaceEntries(result), ...furtherEntries(result)]) {
    const name = entryName(entry);
    if (entry.value === null) sheet.notes.push(`${name} is not defined, and is left out.`);
    else lines.push(`real ${name === 'N' ? 'N1' : name} = ${real(entry.value)}; // +- ${errorText(entry.error ?? 0)}`);
  }
  if (result.dimension === 2 && result.interface) sheet.notes.push('N is named N1, since FreeFEM keeps N for normals.');
  if (length !== null) {
    lines.push(`real cellLength = ${real(length)}; // m`);
    for (const entry of K)
      lines.push(`real ${entryName(entry)}m2 = ${real((entry.value ?? NaN) * length ** 2)}; // m^2`);
  }
  return sheet.file('//', [...lines, ...freeFemCurves(sheet)]);
}

function literal(value: Nested): string {
  if (Array.isArray(value)) return `[${value.map(literal).join(', ')}]`;
  return value === null ? 'None' : figure(value).replace(/^-?\d+$/, '$&.0');
}

const withError = (name: string, estimate?: Estimate<Nested> | null): [string, Nested][] =>
  estimate ? Object.entries({ [name]: estimate.value, [`${name}_error`]: estimate.error }) : [];

/** A curve is a list of its numbers, and a list of its values. */
function curve(numberName: string, numbers: number[], name: string, points: Estimate<Nested>[]): [string, Nested][] {
  const lists = { value: points.map(({ value }) => value), error: points.map(({ error }) => error) };
  return points.length > 0 ? [[numberName, numbers], ...withError(name, lists)] : [];
}

function furtherConstants(result: CellResult): [string, Nested][] {
  const { axialPermeability: axial, dispersion = [], inertia } = result;
  const { points = [], forchheimer } = inertia ?? {};
  return [
    ...withError('K33', axial),
    ...Object.entries(axial ? { K33_m2: axial.m2 } : {}),
    ...withError('D', result.diffusivity),
    ...withError('F', result.formationFactor),
    ...withError('tau', result.tortuosity),
    ...withError('sigma', result.conductivity),
    ...curve(
      'peclet',
      dispersion.map(({ peclet }) => peclet),
      'Dstar',
      dispersion,
    ),
    ...curve(
      'reynolds',
      points.map(({ reynolds }) => reynolds),
      'Kapp',
      points.map(({ permeability }) => permeability),
    ),
    ...withError('beta', forchheimer),
    ...Object.entries(forchheimer ? { beta_per_m: forchheimer.perMetre } : {}),
    ...morphologyEntries(result).flatMap((entry) => withError(entry.symbol, entry)),
  ];
}

export function python(sheet: Sheet): string {
  const { result } = sheet;
  const { value, error, m2, mD } = result.permeability;
  noteUnits(sheet);
  sheet.notes.push('length is the cell unit in metres. None marks what is not known.');
  const constants: [string, Nested][] = [
    ['length', result.length],
    ['porosity', sheet.porosity()],
    ...Object.entries({ K: value, K_error: error, K_m2: m2, K_mD: mD }),
    ...interfaceEstimates(result).flatMap(([name, estimate]) => withError(name, estimate)),
    ...furtherConstants(result),
  ];
  return sheet.file(
    '#',
    constants.map(([name, constant]) => `${name} = ${literal(constant)}`),
  );
}
