// The 3D grid that an Eclipse deck describes: its cells' permeabilities and sizes, and which of them are active.
import { InputError } from '../../base/errors.js';
import type { Triple } from '../../geometry/pore-image.js';
import { checkLimit } from '../limits.js';
import { shown } from '../schema.js';
import { deckError, numberAt, parseDeck, type Keyword } from './deck.js';
import { cellText, DeckGeometry } from './geometry.js';
import { DeckProperties, type CellRanges } from './properties.js';

export interface DeckOptions {
  /** The file that holds the text, from which INCLUDE finds others. */
  path?: string;
  /** For a deck that does not state it. */
  shape?: readonly number[];
  /** How messages name that option, if it is not the key "shape". */
  shapeOption?: string;
}

/** Cells are [i, j, k], counted from 0, and k counts downwards. Nothing is stored for a cell until it is asked for. */
export interface DeckGrid {
  shape: Triple;
  /** False where ACTNUM is 0, or the pore volume is zero or under MINPV. */
  isActive(cell: Triple): boolean;
  /** K along i, j or k in mD, per gross area: along i and j it includes NTG. It refuses a K that is not given. */
  permeability(cell: Triple, axis: number): number;
  /** NaN where the deck gives none. */
  porosity(cell: Triple): number;
  netToGross(cell: Triple): number;
  /** Whether the deck gives PERMX alone, which then holds along every axis. */
  isIsotropic: boolean;
  /** Whether the deck gives the cells' sizes along an axis. */
  statesSize(axis: number): boolean;
  /** In metres. Where the deck gives no size, it is 1 in the deck's unit. */
  size(cell: Triple, axis: number): number;
  /** The sizes in metres along each of `axes`, by default for the whole grid. It refuses cells that are out of line. */
  steps(ranges?: CellRanges, axes?: number[]): number[][];
}

const FOOT = 0.3048;
const BARREL = 0.158987294928;

/** Metres in a length, and cubic metres in a pore volume. K is in mD in every system. */
const UNIT_SYSTEMS = new Map(
  Object.entries({
    METRIC: { length: 1, volume: 1 },
    'PVT-M': { length: 1, volume: 1 },
    FIELD: { length: FOOT, volume: BARREL },
    LAB: { length: 0.01, volume: 1e-6 },
  }),
);
const GRID_UNITS = new Map(Object.entries({ METRES: 1, METERS: 1, FEET: FOOT, CM: 0.01 }));

const lastOf = (keywords: Keyword[], ...names: string[]): Keyword | undefined =>
  keywords.findLast(({ name }) => names.includes(name));

const wordsIn = (keyword?: Keyword): (string | undefined)[] =>
  keyword?.records[0].items.map((item) => item?.toUpperCase()) ?? [];

function unitsOf(keywords: Keyword[]): { length: number; volume: number } {
  const system = lastOf(keywords, ...UNIT_SYSTEMS.keys())?.name ?? wordsIn(lastOf(keywords, 'FILEUNIT'))[0];
  const units = UNIT_SYSTEMS.get(system ?? 'METRIC');
  if (!units) throw new InputError(`FILEUNIT is ${shown(system)}. Give METRIC, FIELD or LAB.`);
  const [gridUnit] = wordsIn(lastOf(keywords, 'GRIDUNIT'));
  const length = gridUnit === undefined ? units.length : GRID_UNITS.get(gridUnit);
  if (!length) throw new InputError(`GRIDUNIT is ${shown(gridUnit)}. Give METRES, FEET or CM.`);
  return { ...units, length };
}

function shapeOf(keywords: Keyword[], { shape: given, shapeOption = '"shape"' }: DeckOptions): Triple {
  const stated = keywords
    .filter(({ name }) => name === 'DIMENS' || name === 'SPECGRID')
    .map(({ records }) => [0, 1, 2].map((axis) => numberAt(records[0], axis)));
  const shape = stated.at(0) ?? given ?? (lastOf(keywords, 'PERMX')?.values?.length === 1 ? [1, 1, 1] : undefined);
  if (!shape)
    throw new InputError(
      `it has no SPECGRID or DIMENS. Add one, or give ${shapeOption}, with its cells along i, j and k.`,
    );
  if (shape.length !== 3 || !shape.every((count) => Number.isInteger(count) && count > 0))
    throw new InputError(`the grid's size is "${shape.join(' ')}", and must be three positive whole numbers.`);
  const other = stated.find((sizes) => String(sizes) !== String(shape));
  if (other) throw new InputError(`its grid is both ${shape.join(' × ')} and ${other.join(' × ')}. Keep one size.`);
  if (given && String(given) !== String(shape))
    throw new InputError(
      `its grid is ${shape.join(' × ')}, and ${shapeOption} says otherwise. Leave ${shapeOption} out.`,
    );
  checkLimit('values', shape[0] * shape[1] * shape[2]);
  return [shape[0], shape[1], shape[2]];
}

/** Refuses a grid that is not one Cartesian reservoir, with its values in the usual order. */
function checkLayout(keywords: Keyword[]): void {
  const specification = lastOf(keywords, 'SPECGRID');
  const [reservoirs = '1', radial = 'F'] = wordsIn(specification).slice(3);
  if (specification && (Number(reservoirs) > 1 || radial.startsWith('T')))
    throw deckError(specification.place, 'SPECGRID gives a radial grid or several reservoirs. Give one Cartesian grid');
  const orientation = lastOf(keywords, 'GDORIENT');
  if (orientation && wordsIn(orientation).some((word) => word === 'DEC' || word === 'UP'))
    throw deckError(orientation.place, 'GDORIENT reverses an axis, and is not read. Export it as INC INC INC DOWN');
}

/** A multiplier belongs to a face, so no K of the cells can stand for it. On the grid's own boundary it is idle. */
function checkMultipliers(properties: DeckProperties): void {
  const { shape } = properties;
  const strides = [1, shape[0], shape[0] * shape[1]];
  for (const name of ['MULTX', 'MULTY', 'MULTZ', 'MULTX-', 'MULTY-', 'MULTZ-'].filter((array) =>
    properties.has(array),
  )) {
    const axis = 'XYZ'.indexOf(name[4]);
    const multiplier = properties.reader(name);
    for (let index = 0; index < strides[2] * shape[2]; index++) {
      if (multiplier(index) === 1) continue;
      const cell = strides.map((stride, along) => Math.floor(index / stride) % shape[along]);
      if (cell[axis] === (name.endsWith('-') ? 0 : shape[axis] - 1)) continue;
      throw new InputError(
        `${name} is ${multiplier(index)} at the cell ${cellText(cell)}, and a multiplier of a face is not read. ` +
          'Give the barrier as a thin layer with its own K.',
      );
    }
  }
}

export function readDeckGrid(text: string, options: DeckOptions = {}): DeckGrid {
  const { keywords } = parseDeck(text, options.path);
  const shape = shapeOf(keywords, options);
  checkLayout(keywords);
  const units = unitsOf(keywords);
  const properties = new DeckProperties(shape, keywords);
  if (!properties.has('PERMX')) throw new InputError('it has no PERMX. Give a GRDECL file with permeabilities.');
  checkMultipliers(properties);
  const geometry = new DeckGeometry(properties);

  const valuesOf = (name: string): ((cell: Triple) => number) => {
    const valueAt = properties.reader(name);
    return ([i, j, k]) => valueAt(i + shape[0] * (j + shape[1] * k));
  };
  const size = (cell: Triple, axis: number): number => units.length * geometry.size(cell, axis);
  const [flag, porosity, netToGross] = ['ACTNUM', 'PORO', 'NTG'].map(valuesOf);
  const [givenVolume, volumeFactor, ownMinimum] = ['PORV', 'MULTPV', 'MINPVV'].map(valuesOf);
  const minimumKeyword = lastOf(keywords, 'MINPV', 'MINPORV');
  const sharedMinimum = minimumKeyword ? numberAt(minimumKeyword.records[0], 0, 0) : 0;
  const pinch = lastOf(keywords, 'PINCH', 'PINCHOUT');
  const pinchThickness = pinch?.records.length ? numberAt(pinch.records[0], 0, 1e-3) : 1e-3;

  /** In the deck's unit; NaN if the deck gives no porosity. */
  function poreVolume(cell: Triple): number {
    if (!Number.isNaN(givenVolume(cell))) return givenVolume(cell) * volumeFactor(cell);
    const fraction = porosity(cell) * netToGross(cell) * volumeFactor(cell);
    return fraction && (fraction * size(cell, 0) * size(cell, 1) * size(cell, 2)) / units.volume;
  }

  function isActive(cell: Triple): boolean {
    const hasPores = flag(cell) !== 0 && netToGross(cell) !== 0 && poreVolume(cell) !== 0;
    const isTooSmall = hasPores && poreVolume(cell) < Math.max(sharedMinimum, ownMinimum(cell));
    if (hasPores && !isTooSmall) return true;
    const isBetweenLayers = cell[2] > 0 && cell[2] < shape[2] - 1;
    if (pinch && isBetweenLayers && (isTooSmall || geometry.size(cell, 2) <= pinchThickness)) {
      const cause = `${pinch.name} joins the cells above and below ${cellText(cell)}, and is not read`;
      throw deckError(pinch.place, `${cause}. Make that cell active, or take ${pinch.name} out`);
    }
    return false;
  }

  const isIsotropic = !properties.has('PERMY') && !properties.has('PERMZ');
  const names = ['PERMX', 'PERMY', 'PERMZ'].map((name) => (isIsotropic ? 'PERMX' : name));
  const components = names.map(valuesOf);

  function permeability(cell: Triple, axis: number): number {
    const value = components[axis](cell);
    if (!Number.isNaN(value)) return axis === 2 ? value : value * netToGross(cell);
    const where = properties.has(names[axis]) ? ` for the cell ${cellText(cell)}` : '';
    throw new InputError(`it has no ${names[axis]}${where}, which is needed here. Add it.`);
  }

  return {
    shape,
    isActive,
    permeability,
    porosity,
    netToGross,
    isIsotropic,
    statesSize: (axis) => ['COORD', `D${'XYZ'[axis]}`, `D${'XYZ'[axis]}V`].some((name) => properties.has(name)),
    size,
    steps: (ranges = shape.map((count) => [0, count]), axes = [0, 1, 2]) =>
      geometry.steps(ranges, axes).map((steps) => steps.map((step) => step * units.length)),
  };
}
