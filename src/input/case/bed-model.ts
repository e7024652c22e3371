import { pointText, uniform, type BedModel, type Field, type Fluid, type RockMatrix } from '../../model/case.js';
import type { CaseDescription } from './schema.js';
import type { Given, Path, Values } from './values.js';

type Bed = NonNullable<CaseDescription['bed']>;

/** The model that takes each key. */
const OWNERS = { effectiveViscosity: 'brinkman', matrix: 'dual-porosity' } as const;

function positiveField(given: Given, path: Path, values: Values): Field {
  const field = values.field(given, path, 'permeability');
  if (field.constant !== undefined) return uniform(values.positive(given, path, 'permeability'));
  const checked: Field = (point) => {
    const value = field(point);
    if (value > 0) return value;
    throw values.error(path, `is not positive at ${pointText(point)}. Mend the formula`);
  };
  return Object.assign(checked, { formulas: field.formulas?.map((formula) => ({ ...formula, isPositive: true })) });
}

function readMatrix({ matrix }: Bed, values: Values, data: Values): RockMatrix {
  const path = ['bed', 'matrix'];
  if (!matrix) throw values.error(path, 'is missing. Give its permeability and shapeFactor');
  return {
    permeability: positiveField(matrix.permeability, [...path, 'permeability'], values),
    shapeFactor: values.notNegative(matrix.shapeFactor, [...path, 'shapeFactor'], 'inverse area'),
    storage: values.notNegative(matrix.storage ?? 0, [...path, 'storage'], 'compressibility'),
    source: matrix.source === undefined ? undefined : data.field(matrix.source, [...path, 'source'], 'rate'),
  };
}

function readForchheimer(
  { forchheimer: given, cell }: Bed,
  { density }: Fluid,
  values: Values,
): BedModel['forchheimer'] {
  if (given === undefined) return undefined;
  if (density === undefined) throw values.error(['fluid', 'density'], "is missing, and Forchheimer's law needs it");
  if (given === 'cell' && cell === undefined)
    throw values.error(['bed', 'forchheimer'], 'the bed has no cell. Give β, in 1/m');
  return given === 'cell' ? given : values.notNegative(given, ['bed', 'forchheimer'], 'inverse length');
}

/** `data` reads what may change in time. */
export function readBedModel(bed: Bed, fluid: Fluid, values: Values, data: Values): BedModel {
  for (const [key, model] of Object.entries(OWNERS) as [keyof typeof OWNERS, string][]) {
    if (bed[key] !== undefined && bed.model !== model)
      throw values.error(
        ['bed', key],
        `only a ${model} bed takes it. Set ${values.keyOf(['bed', 'model'])}, or leave it out`,
      );
  }

  const { model, storage = 0, effectiveViscosity = fluid.viscosity } = bed;
  return {
    storage: values.notNegative(storage, ['bed', 'storage'], 'compressibility'),
    effectiveViscosity:
      model === 'brinkman'
        ? values.notNegative(effectiveViscosity, ['bed', 'effectiveViscosity'], 'viscosity')
        : undefined,
    forchheimer: readForchheimer(bed, fluid, values),
    matrix: model === 'dual-porosity' ? readMatrix(bed, values, data) : undefined,
  };
}
