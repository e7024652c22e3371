import { type GridValue, ZERO, times } from './grid-value.js';

/** The grid's axis that is normal to the interface. */
export const NORMAL = 2;
const AXES = [0, 1, 2];

/**
 * The coefficients that a grid gives, and the power of length in each. N, Ns and Q are the interface constants at the
 * crest of the bed, with a row for each direction of shear. Ns has only the column `NORMAL`. Q is the flux below the
 * crest, per unit area. `dimensionless` is any other tensor, such as a diffusivity.
 */
const LENGTH_POWERS = { permeability: 2, N: 1, Ns: 0, Q: 2, dimensionless: 0 };
type CoefficientName = keyof typeof LENGTH_POWERS;

/** Rows first, on the axes of the grid. An entry is undefined where it is not determined. */
export type GridTensor = (GridValue | undefined)[][];
export type GridValues = Partial<Record<CoefficientName, GridTensor>>;

/** Why a grid gave no value. A finer grid may give one, unless that is final. */
export interface Failure {
  cause: string;
  isFinal?: boolean;
}
export type Outcome = GridTensor | Failure;

export function isFailure(outcome: unknown): outcome is Failure {
  return typeof outcome === 'object' && outcome !== null && 'cause' in outcome;
}

/** Where an entry stands among the coefficients. */
export interface Place {
  name: CoefficientName;
  row: number;
  column: number;
}

export function emptyTensor(): GridTensor {
  return AXES.map(() => AXES.map(() => undefined));
}

/**
 * The means over a sample of the integrals for each pair of `axes`. They are exactly zero unless both are `open`, and only
 * a periodic sample defines those off the diagonal.
 */
export function effectiveTensor(
  { axes, open, isPeriodic, volume }: { axes: number[]; open: number[]; isPeriodic: boolean; volume: number },
  integral: (i: number, j: number) => GridValue,
): GridTensor {
  const tensor = emptyTensor();
  for (const i of axes) {
    for (const j of isPeriodic ? axes.filter((axis) => axis <= i) : [i])
      tensor[i][j] = tensor[j][i] = open.includes(i) && open.includes(j) ? times(integral(i, j), 1 / volume) : ZERO;
  }
  return tensor;
}

export function diagonalOf(tensor: GridTensor = emptyTensor()): GridValue[] {
  return AXES.flatMap((axis) => tensor[axis][axis] ?? []);
}

export function entryAt(values: GridValues, { name, row, column }: Place): GridValue | undefined {
  return values[name]?.[row][column];
}

export function entriesOf(values: GridValues): [GridValue, Place][] {
  const names = Object.keys(values) as CoefficientName[];
  const places = names.flatMap((name) => AXES.flatMap((row) => AXES.map((column) => ({ name, row, column }))));
  return places.flatMap((place): [GridValue, Place][] => {
    const entry = entryAt(values, place);
    return entry ? [[entry, place]] : [];
  });
}

export function mapEntries(values: GridValues, change: (entry: GridValue, place: Place) => GridValue): GridValues {
  const changed: GridValues = {};
  for (const [entry, place] of entriesOf(values)) {
    const tensor = (changed[place.name] ??= emptyTensor());
    tensor[place.row][place.column] = change(entry, place);
  }
  return changed;
}

export function lengthPower({ name }: Place): number {
  return LENGTH_POWERS[name];
}

/** Converts from voxels to units in which a voxel's edge is `voxel`. */
export function inUnits(values: GridValues, voxel: number): GridValues {
  return mapEntries(values, (entry, place) => times(entry, voxel ** lengthPower(place)));
}
