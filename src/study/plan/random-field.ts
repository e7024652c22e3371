import { normalDistribution, uniformDistribution, type Distribution } from '../sampling/distributions.js';
import { fieldFormula, karhunenLoeve } from '../sampling/karhunen-loeve.js';
import type { Study } from './read.js';
import { regionOf } from './region.js';
import type { RandomField } from './schema.js';

/** An expansion that holds less of the variance than this draws a warning. */
const LEAST_VARIANCE_FRACTION = 0.9;

/** minimum + median · exp(sigma Σ √λₙ vₙ Yₙ), as a formula for the case file. Each Yₙ has mean 0 and variance 1. */
export async function readRandomField(
  study: Study,
  path: string,
  field: RandomField,
): Promise<{ value: RandomValue; warnings: string[] }> {
  const { median, sigma, correlationLength, terms, covariance = 'exponential', minimum = 0, along } = field;
  const region = await regionOf(study, field, path.startsWith('bed.') ? 'bed' : 'domain');
  const lengths = Array.isArray(correlationLength) ? correlationLength : [correlationLength, correlationLength];
  const axes = (['x', 'y'] as const)
    .map((name, axis) => ({ name, range: region[name], correlationLength: lengths[axis] }))
    .filter(({ name }) => name === (along ?? name));
  const expansion = karhunenLoeve(covariance, axes, terms);
  const distribution =
    field.coefficients === 'uniform' ? uniformDistribution([-Math.sqrt(3), Math.sqrt(3)]) : normalDistribution(0, 1);

  const percent = Number((100 * expansion.fraction).toPrecision(2));
  const warning = `${path}: its ${terms} terms hold ${percent}% of the variance sigma², so the field varies less than that. Raise "terms".`;
  return {
    value: {
      path,
      inputs: expansion.terms.map((_, n) => ({ name: `${path}:${n + 1}`, distribution })),
      valueOf: (drawn) => `${minimum} + ${median}*exp(${sigma}*(${fieldFormula(expansion, axes, drawn)}))`,
    },
    warnings: expansion.fraction < LEAST_VARIANCE_FRACTION ? [warning] : [],
  };
}

export interface RandomInput {
  name: string;
  distribution: Distribution;
  /** Inputs from one file keep their rows together. */
  column?: { file: string; values: number[] };
  /** The study file does not name it. */
  isImplied?: boolean;
}

/** A place in the input whose value follows from random ones. */
export interface RandomValue {
  path: string;
  inputs: RandomInput[];
  valueOf(drawn: number[]): unknown;
}
