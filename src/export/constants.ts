// Named constants for programs to include or import.
import {
  entryName,
  interfaceEntries,
  interfaceEstimates,
  permeabilityEntries,
  type Nested,
} from '../results/cell-entries.js';
import { unitName } from '../results/cell-facts.js';
import { errorText } from '../io/text/digits.js';
import { figure, type Sheet } from './sheet.js';

function noteUnits({ result, notes }: Sheet): void {
  notes.push(`K is in ${unitName(result)}^2 unless its name says otherwise.`);
  if (!result.interface) return;
  notes.push(
    'With l the cell unit, n out of the bed, t along it and T = mu grad(v) - p I, the interface conditions are',
    '  v.n = v_pm.n,   p_pm = -n.Tn + Ns t.Tn,   v.t = -(l N / mu) t.Tn + (l^2 / mu) M.grad(p_pm).',
  );
}

/** FreeFEM reads a whole number as a 32-bit integer unless it has an exponent. */
const real = (value: number): string => Number(figure(value)).toExponential();

export function freeFem(sheet: Sheet): string {
  const { result } = sheet;
  const { length, permeability } = result;
  noteUnits(sheet);
  const lines = [`real porosity = ${real(sheet.porosity())};`];
  const K = permeabilityEntries(result);
  for (const entry of [...K, ...interfaceEntries(result)]) {
    const name = entryName(entry);
    if (entry.value === null) sheet.notes.push(`${name} is not defined, and is left out.`);
    else lines.push(`real ${name === 'N' ? 'N1' : name} = ${real(entry.value)}; // +- ${errorText(entry.error ?? 0)}`);
  }
  if (result.dimension === 2 && result.interface) sheet.notes.push('N is named N1, since FreeFEM keeps N for normals.');
  if (length !== null) {
    lines.push(`real cellLength = ${real(length)}; // m`);
    for (const entry of K) {
      const [i, j] = entry.indices;
      lines.push(`real ${entryName(entry)}m2 = ${real(permeability.m2?.[i][j] ?? NaN)}; // m^2`);
    }
  }
  return sheet.file('//', lines);
}

function literal(value: Nested): string {
  if (Array.isArray(value)) return `[${value.map(literal).join(', ')}]`;
  return value === null ? 'None' : figure(value).replace(/^-?\d+$/, '$&.0');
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
    ...interfaceEstimates(result).flatMap(([name, estimate]) =>
      Object.entries({ [name]: estimate.value, [`${name}_error`]: estimate.error }),
    ),
  ];
  return sheet.file(
    '#',
    constants.map(([name, constant]) => `${name} = ${literal(constant)}`),
  );
}
