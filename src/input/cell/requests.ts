// Reads the options that ask for more coefficients than those of creeping flow.
import { option, OptionError } from '../../base/option-names.js';
import { readQuantity } from '../../base/units.js';
import { misreadingText, shown } from '../../io/schema.js';
import { parseDecimal } from '../../io/text/characters.js';
import { toCellUnits, UNKNOWN_CELL_UNIT } from '../../io/typed-input.js';
import type { FlowNumbers, PhaseConductivity, Requests } from '../../offline/more-coefficients.js';
import { isRequested, type CellSettings, type InputKind } from './settings.js';

const CONDUCTIVITY_FORM = 'Give each phase a number, as in pore=1,solid=10';

/** A phase may be a list of an image's values, so only a comma after a number ends an entry: "1,2=5,3=0.1". */
function entriesIn(text: string): [string, number][] {
  const entries = [...text.matchAll(/([^=]*)=([^,]*)(?:,|$)/gy)];
  if (entries.length === 0 || entries.map(([whole]) => whole).join('') !== text)
    throw new OptionError('conductivity', `cannot read ${shown(text)}. ${CONDUCTIVITY_FORM}.`);
  return entries.map(([, phase, number]) => [phase.trim(), parseDecimal(number.trim())]);
}

function readConductivities(given: string | Readonly<Record<string, number>>): PhaseConductivity[] {
  const entries = typeof given === 'string' ? entriesIn(given) : Object.entries(given);
  return entries.map(([phase, conductivity], index) => {
    if (phase === '') throw new OptionError('conductivity', `a number has no phase. ${CONDUCTIVITY_FORM}.`);
    if (entries.findIndex(([other]) => other === phase) < index)
      throw new OptionError('conductivity', `${shown(phase)} is given twice. Keep one of them.`);
    if (!(conductivity >= 0 && conductivity < Infinity)) {
      const hint =
        'Leave out any unit: the result is in that of the numbers. A perfect conductor is 1e6 times the rest';
      throw new OptionError('conductivity', `${shown(phase)} needs a finite number from 0 up. ${hint}.`);
    }
    return { phase, conductivity };
  });
}

function readNumbers(given: CellSettings['peclet']): FlowNumbers {
  if (given === undefined || typeof given === 'boolean') return 'default';
  return [...new Set([given].flat())].sort((a, b) => a - b);
}

/** In cell units. `length` is the metres in one. */
function readGrain(given: number | string, length: number | null): number {
  const reading = readQuantity(String(given), 'length');
  if ('problem' in reading) throw new OptionError('grain', `${misreadingText(String(given), reading)}.`);
  if (!(reading.value > 0)) throw new OptionError('grain', `must be a positive length, not ${shown(given)}.`);
  if (reading.unit === '') return reading.value;
  if (length === null) throw new OptionError('grain', `${shown(given)} ${UNKNOWN_CELL_UNIT}.`);
  return toCellUnits(reading.value, 'length', length);
}

/** A request that an input cannot meet, and what that input is. */
export type Obstacle = [key: keyof Requests & keyof CellSettings, cause: string];

/** Refuses such a request if it is made by name, and takes it out of `all`. */
export function withoutObstacles(given: CellSettings, obstacles: Obstacle[]): CellSettings {
  const settings = { ...given };
  for (const [key, cause] of obstacles) {
    if ((settings[key] ?? false) !== false) throw new OptionError(key, `it is not computed for ${cause}.`);
    Object.assign(settings, { [key]: false });
  }
  return settings;
}

/** What the settings ask of this input, once `checkSettings` has passed them. `length` is the metres in a cell unit. */
export function readRequests(
  settings: CellSettings,
  input: { kind: InputKind; dimension: number; length: number | null },
): Requests {
  const { kind, dimension, length } = input;
  if (dimension === 3 && settings.axial)
    throw new OptionError('axial', 'only a 2D cell has an axial permeability. In 3D it is K33, so leave it out.');
  if (dimension === 2 && settings.axis === 'z')
    throw new OptionError('axis', `a 2D cell has the axes x and y. For K along z, give ${option('axial')}.`);
  return {
    diffusion: isRequested('diffusion', settings, kind),
    conductivity: settings.conductivity === undefined ? undefined : readConductivities(settings.conductivity),
    axial: dimension === 2 && isRequested('axial', settings, kind),
    peclet: isRequested('peclet', settings, kind) ? readNumbers(settings.peclet) : undefined,
    reynolds: isRequested('reynolds', settings, kind) ? readNumbers(settings.reynolds) : undefined,
    morphology: isRequested('morphology', settings, kind),
    meanFlow: { axis: 'xyz'.indexOf(settings.axis ?? 'x'), grain: readGrain(settings.grain ?? 1, length) },
  };
}
