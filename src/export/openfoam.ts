import { InputError } from '../base/errors.js';
import { option } from '../base/option-names.js';
import { figure, type Sheet } from './sheet.js';

/** A principal value below this share of the largest is zero but for rounding. */
const SEALED = 1e-9;
/** A sealed direction resists this much more than any open one. Far more would stall the solver. */
const SEAL_STRENGTH = 1e4;

const vector = (entries: number[]): string => `(${entries.map(figure).join(' ')})`;
const block = (name: string, lines: string[]): string[] => [name, '{', ...lines.map((line) => `    ${line}`), '}'];

/** d = 1/k along the principal axes e1, e2 and e1 × e2. */
function resistance(sheet: Sheet): { d: number[]; axes: string[] } {
  const { value, directions } = sheet.spaceAxes();
  const open = value.filter((k) => k > SEALED * Math.max(...value));
  if (open.length === 0) throw new InputError('nothing flows through this sample. In OpenFOAM, make it a wall.');
  if (open.length < 3) {
    sheet.warnings.push(
      `A sealed direction needs a finite d. It has ${SEAL_STRENGTH} times the largest of the others.`,
    );
  }
  return {
    d: value.map((k) => (open.includes(k) ? 1 / k : SEAL_STRENGTH / Math.min(...open))),
    axes: [`e1 ${vector(directions[0])};`, `e2 ${vector(directions[1])};`],
  };
}

/** OpenFOAM's force is (μd + ρ|U|f/2) U, so f = 2β. Along the grains of a 2D cell the flow is straight, and has no such loss. */
function inertialResistance(sheet: Sheet): number[] {
  const beta = sheet.forchheimer();
  if (beta === undefined) {
    sheet.notes.push(`f is 0, which holds in creeping flow. A result computed with ${option('reynolds')} gives it.`);
    return [0, 0, 0];
  }
  sheet.notes.push('f is 2 beta, in 1/m.');
  return [0, 1, 2].map((axis) => (axis < sheet.result.dimension ? (2 * beta) / sheet.length : 0));
}

interface Flavour {
  file: string;
  source: string;
  selection: string[];
  frame(axes: string[]): string[];
}

function writer({ file, source, selection, frame }: Flavour): (sheet: Sheet) => string {
  return (sheet) => {
    const { zone = 'porous' } = sheet.settings;
    const { d, axes } = resistance(sheet);
    sheet.notes.push(`Save as constant/${file}. d is 1/k, in 1/m^2, along e1, e2 and e1 x e2.`);
    sheet.omitInterface();
    sheet.omit('diffusivity', 'conductivity', 'dispersion');
    const coefficients = [
      ...selection,
      `cellZone ${zone};`,
      'type DarcyForchheimer;',
      `d ${vector(d)};`,
      `f ${vector(inertialResistance(sheet))};`,
      ...block('coordinateSystem', frame(axes)),
    ];
    return sheet.file('//', [
      ...block('FoamFile', ['version 2.0;', 'format ascii;', 'class dictionary;', `object ${file};`]),
      '',
      ...block(`${zone}Resistance`, [`type ${source};`, ...block(`${source}Coeffs`, coefficients)]),
    ]);
  };
}

const EXPLICIT_SOURCE = { source: 'explicitPorositySource', selection: ['selectionMode cellZone;'] };
const ORIGIN = 'origin (0 0 0);';

function rotatedFrame(axes: string[]): string[] {
  return ['type cartesian;', ORIGIN, ...block('coordinateRotation', ['type axesRotation;', ...axes])];
}

export const openFoam = writer({ file: 'fvOptions', ...EXPLICIT_SOURCE, frame: (axes) => [ORIGIN, ...axes] });
export const openFoamOrg10 = writer({ file: 'fvModels', ...EXPLICIT_SOURCE, frame: rotatedFrame });
export const openFoamOrg = writer({ file: 'fvModels', source: 'porosityForce', selection: [], frame: rotatedFrame });
