import { pointText, uniform, type Field, type PermeableBed } from '../../model/case.js';
import type { Given, Values } from './values.js';

const PATH = ['bed', 'permeability'];

/** The quantity in which a bed's K is given, and the K that one SI unit of it stands for. */
export interface MeasureOfK {
  quantity: 'permeability' | 'hydraulic conductivity';
  factor: number;
}

/** Why a tensor, given row by row, is no permeability. */
function tensorError(K: readonly number[], size: number): string | undefined {
  const at = (i: number, j: number): number => K[i * size + j];
  for (let i = 0; i < size; i++) {
    if (at(i, i) <= 0) return `is not positive (K${i + 1}${i + 1} = ${at(i, i)})`;
    for (let j = 0; j < i; j++) {
      if (Math.abs(at(i, j) - at(j, i)) > 1e-9 * Math.sqrt(at(i, i) * at(j, j))) return 'is not symmetric';
    }
  }
  // Sylvester's criterion, on the tensor scaled to a unit diagonal.
  const scaled = (i: number, j: number): number => (j < size ? at(i, j) / Math.sqrt(at(i, i) * at(j, j)) : 0);
  const [a, b, c] = [scaled(0, 1), scaled(0, 2), scaled(1, 2)];
  return a * a < 1 && 1 + 2 * a * b * c > a * a + b * b + c * c ? undefined : 'is not positive definite';
}

export function readPermeability(
  given: Given | Given[][],
  { quantity, factor }: MeasureOfK,
  values: Values,
): Pick<PermeableBed, 'permeability' | 'content'> {
  const size = values.dimension;
  let tensorAt: (point: ArrayLike<number>) => number[];
  let fields: Field[];
  if (Array.isArray(given)) {
    fields = values.perAxis(given, PATH).flatMap((row, i) => values.vectorField(row, [...PATH, i], quantity));
    tensorAt = (point) => fields.map((field) => field(point));
  } else {
    const identity = Array.from({ length: size * size }, (_, k) => (k % (size + 1) === 0 ? 1 : 0));
    fields = [values.field(given, PATH, quantity)];
    tensorAt = (point) => {
      const value = fields[0](point);
      return identity.map((entry) => entry * value);
    };
  }

  const checked = (point: ArrayLike<number>): number[] => {
    const tensor = tensorAt(point);
    const cause = tensorError(tensor, size);
    if (!cause) return factor === 1 ? tensor : tensor.map((entry) => factor * entry);
    const place = point.length > 0 ? ` at ${pointText(point)}` : '';
    throw values.error(PATH, `${cause}${place}. Give a positive number, or a symmetric, positive definite tensor`);
  };
  const formulas = fields.flatMap(
    (field, k) => field.formulas?.map((one) => ({ ...one, isPositive: k % (size + 1) === 0 })) ?? [],
  );
  return {
    permeability: formulas.length === 0 ? uniform(checked([])) : Object.assign(checked, { formulas }),
    content: [given, ...(factor === 1 ? [] : [factor])]
      .flat(2)
      .map((entry) => JSON.stringify(values.expression(entry, PATH, quantity))),
  };
}
